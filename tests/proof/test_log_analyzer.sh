#!/bin/sh
# Usage: test_log_analyzer.sh PROGRAM EXAMPLE_RULES
set -eu
analyzer=$1
rules=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# expect STATUS COMMAND...: runs the command, with its output in out and err.
expect() {
    wanted=$1
    shift
    status=0
    "$@" >out 2>err || status=$?
    if [ "$status" -ne "$wanted" ]; then
        echo "$*: status $status, not $wanted" >&2
        cat err >&2
        exit 1
    fi
}

# Many blocks long, so that threads share it. "Failed" also matches the last rule.
awk 'BEGIN {
    for (i = 0; i < 30000; i++) {
        user = i % 2 ? "root" : "user" i % 10
        print "host sshd[" i "]: Failed password for " user " from 192.0.2." (i % 3 ? 1 : 2)
        print "host kernel: all is well"
    }
}' >big.log
printf '\357\273\277sudo: caf\351 : COMMAND=/bin/\033c\r\n\ndisk ERROR' >odd.log
printf '%s\n' \
    '     30000  ssh-failed' \
    '     20000    address=192.0.2.1' \
    '     10000    address=192.0.2.2' \
    '     15000    user=root' \
    '      3000    user=user0' \
    '     12000    user: 4 more' \
    '         0  ssh-accepted' \
    '         0  ssh-other' \
    '         1  sudo' \
    '         1    command=/bin/\x1Bc' \
    "         1    user=caf$(printf '\351')" \
    '         0  cron' \
    '         0  out-of-memory' \
    '         1  error' \
    '         1    word=ERROR' \
    '     30001  (no class)' \
    '     60003  (all lines)' >summary
for threads in 1 4; do
    expect 0 "$analyzer" -j "$threads" -n 2 "$rules" big.log - <odd.log
    diff summary out
done

expect 2 "$analyzer" -n 2 "$rules" big.log missing.log odd.log
grep -q 'missing.log: ' err
diff summary out

printf 'good a\nopen  (a\n\nbare\n' >bad.rules
expect 2 "$analyzer" bad.rules odd.log
grep -q '^bad.rules:2:9: missing closing parenthesis' err
grep -q '^bad.rules:4:5: a rule is' err

printf '%s\n' 'slow (*LIMIT_MATCH=100)^(a+)+\1$' 'rest a' >slow.rules
printf 'b\naaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab\n' >slow.log
expect 2 "$analyzer" slow.rules slow.log
grep -q '^slow.log:2: rule slow: ' err
grep -q ' 1  rest$' out

printf '\377\376a\000\n\000' >wide.log
expect 2 "$analyzer" "$rules" wide.log
grep -q 'wide.log: this is UTF-16' err

expect 2 "$analyzer" -j 0 "$rules" odd.log
grep -q 'takes a number from 1' err
