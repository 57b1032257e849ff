#!/bin/sh
# Usage: test_log_analyzer_forms.sh PROGRAM. The example takes grok, and each form of rule file.
set -eu
analyzer=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

printf 'from 10.0.0.1\nnothing\n' >log
printf 'FROM from %%{IP:[source][ip]}\n' >defs

# expect NAME FORM LINE
expect() {
    printf '%s\n' "$3" | "$analyzer" -f "$2" -g builtin -g defs - log >out
    printf '%10s  %s\n' 1 "$1" 1 '  [source][ip]=10.0.0.1' 1 '(no class)' 2 '(all lines)' | diff - out
}
expect peer columns 'peer %{FROM}'
expect 'a peer' named 'a peer:/%{FROM}/'
expect 1 list '%{FROM}'
