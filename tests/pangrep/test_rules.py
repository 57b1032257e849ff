"""What pangrep adds for many rules."""

import base64
import json
import os
import random
import subprocess
from typing import Any

from support import Case, Text

LOG = "Failed login for amy\ndisk full\nall well\nfailed disk\n"
RULES = ("# comment\n\nlogin fail:/failed(?: login for (?<user>\\w+))?/i\r\n"
         " 7 : /disk/ \nidle:/z/z/\n")


class NamedRules(Case):
    def setUp(self) -> None:
        super().setUp()
        self.rules = ["--rules", self.write("rules", RULES)]

    def test_which(self) -> None:
        self.expect([*self.rules, "--which", "-n"], LOG, "1:login fail:Failed login for amy\n"
                    "2:7:disk full\n4:login fail,7:failed disk\n")

    def test_which_numbers_plain_rules_and_marks_context(self) -> None:
        self.expect(["--which", "-A1", "-e", "x", "-e", "full"], LOG, "2:disk full\n-all well\n")

    def test_which_names_the_rule_of_each_match(self) -> None:
        self.expect(["--which", "-o", "-e", "b", "-e", "a"], "ab\n", "2:a\n1:b\n")

    def test_first(self) -> None:
        rules = ["--first", "-e", "b", "-e", "a"]
        self.expect([*rules, "--which"], "ab\na\n", "1:ab\n2:a\n")
        self.expect([*rules, "-o"], "abab\n", "b\nb\n")
        self.expect([*rules, "--count-by-pattern"], "ab\na\nb\n", "2\t1\tb\n1\t2\ta\n")

    def test_count_by_pattern_sums_files_and_shows_dead_rules(self) -> None:
        self.write("log", LOG)
        self.expect(["-e", "l", *self.rules, "--count-by-pattern", "log", "log"], "",
                    "8\t1\tl\n4\tlogin fail\tfailed(?: login for (?<user>\\w+))?\n"
                    "4\t7\tdisk\n0\tidle\tz/z\n")
        self.expect(["--count-by-pattern", "x"], "", "0\t1\tx\n", 1)

    def test_count_by_pattern_refuses_other_reports(self) -> None:
        for flag in ("-c", "-l", "-L", "-q", "-v"):
            for flags in ([flag, "--count-by-pattern"], ["--count-by-pattern", flag]):
                self.expect_error(self.pangrep(*flags, "a"), "--count-by-pattern", flag)

    def test_a_file_skipped_as_binary_adds_no_counts(self) -> None:
        self.write("late", "a\n" * 300_000 + "\0")
        self.expect(["-j1", "-I", "--count-by-pattern", "a", "late", "-"], "a\n", "1\t1\ta\n")

    def test_flags(self) -> None:
        self.write("flags", "s:/a.b/s\nm:/^b/m\nx:/a \\s b/xHVLPO\nnone:/a.b|^b/\n")
        self.expect(["-zF", "--which", "--rules", "flags"], "a\nb\0", "s,m,x:a\nb\0")
        self.write("flags", "utf:/^.$/8\nucp:/^\\w$/8W\nbytes:/^.$/\n")
        self.expect(["--bytes", "--which", "--rules", "flags"], "é\n", "utf,ucp:é\n")

    def test_folders_are_read_in_order_of_name(self) -> None:
        for name in ("b", "a", "sub/c", ".hidden", "a~"):
            self.write(f"rules.d/{name}", name + "\n")
        self.expect(["--count-by-pattern", "-f", "rules.d", "-f", "rules.d/a"], "b\n",
                    "0\t1\ta\n1\t2\tb\n0\t3\tsub/c\n0\t4\ta\n")

    def test_rules_from_standard_input(self) -> None:
        self.expect(["-f", "-", self.write("log", LOG)], "well\n", "all well\n")

    def test_all_match_and_not(self) -> None:
        text = "a\nab\nabc\nb\n\n"
        self.expect(["--all-match", "-e", "a", "-e", "b"], text, "ab\nabc\n")
        self.expect(["--all-match", "-e", "a", "-e", "b", "--not", "c"], text, "ab\n")
        self.expect(["--all-match", "-vn", "-e", "a", "-e", "b"], text, "1:a\n4:b\n5:\n")
        self.expect(["-ic", "--not", "C", "--not", "^$", ""], text, "3\n")
        self.expect(["--count-by-pattern", "--not", "b", "a"], text, "1\t1\ta\n")

    def test_explain(self) -> None:
        result = self.pangrep(*self.rules, "--explain", "--not", "veto")
        self.assertEqual(result.status, 0)
        self.assertRegex(result.out, rb"(?s)rule 7 \(rules:4\): disk\n    \S.*rule idle.*veto")

    def test_stats(self) -> None:
        result = self.pangrep(*self.rules, "--stats", "-c", "--not", "full", stdin=LOG)
        self.assertEqual(result[:2], (0, b"2\n"))
        self.assertIn(b"52 bytes, 4 lines", result.err)
        self.assertRegex(result.err, rb"(?s)MB/s.*costliest.*login fail.*--not.*1: full")


class BadRules(Case):
    def test_all_are_reported_with_a_caret(self) -> None:
        self.write("plain", "good\n\né(b\n")
        self.write("named", "no slashes\nx:/a/q\ny:/a[/\nz:/open\n")
        result = self.pangrep("-f", "plain", "--rules", "named", "--not", "*", stdin="good\n")
        self.expect_error(result, "plain:3:4: missing closing parenthesis\n    é(b\n       ^\n",
                          "named:1:1: expected NAME:/pattern/flags", "named:2:6: unknown flag",
                          "named:3:6: missing terminating ]", "named:4:8: missing /", "--not:1:1:")
        self.assertEqual(result.out, b"")

    def test_skip_invalid_keeps_the_numbers(self) -> None:
        result = self.pangrep("--skip-invalid", "--count-by-pattern", "-e(", "-ea", stdin="a\n")
        self.assertEqual(result[:2], (0, b"1\t2\ta\n"))
        self.assertIn(b"-e:1:2:", result.err)

    def test_a_long_rule_is_shown_in_part(self) -> None:
        result = self.pangrep("-f", self.write("long", "a" * 3_000_000))
        self.expect_error(result, "long:1:1:", "limit")
        self.assertLess(len(result.err), 400)


class Dialects(Case):
    def test_bytes_that_cannot_match_get_a_warning(self) -> None:
        result = self.pangrep("-f", self.write("rules", "a\n\\x89PNG\n"), stdin="a\n")
        self.assertEqual(result[:2], (0, b"a\n"))
        self.assertRegex(result.err, rb"^pangrep: rules:2:1: warning: .*--bytes")
        for flag in ("-s", "--bytes", "-F"):
            self.expect([flag, "-f", "rules"], "a\n", "a\n")

    def test_warnings_do_not_bury_the_results(self) -> None:
        result = self.pangrep("-f", self.write("rules", "\\x89PNG\n" * 25))
        self.assertEqual(result.err.count(b"--bytes"), 10)
        self.assertIn(b"15 more", result.err)

    def test_an_extended_pattern_may_have_several_lines(self) -> None:
        self.expect(["--count-by-pattern", "(?x) a # first\n b\n"], "ab\nb\n",
                    "1\t1\t(?x) a # first  b \n")
        self.expect(["-F", "(?x)\nb"], "a\nb\n", "b\n")

    def test_y_is_i(self) -> None:
        self.expect(["-y", "a"], "A\n", "A\n")


class Grok(Case):
    def captures(self, *arguments: str, stdin: str) -> Any:
        result = self.pangrep("--json", *arguments, stdin=stdin)
        self.assertEqual(result.err, b"")
        return [json.loads(row)["spans"][0]["captures"] for row in result.out.splitlines()]

    def test_fields_keep_their_names_and_types(self) -> None:
        rule = "%{IP:[source][address]} %{INT:port:int} %{NUMBER:t:float} (?<[a][b]>%{WORD})"
        self.assertEqual(self.captures("--grok", "builtin", rule, stdin="10.0.0.1 007 .5 x\n"),
                         [{"[source][address]": "10.0.0.1", "port": 7, "t": 0.5, "[a][b]": "x"}])

    def test_a_field_in_several_branches_and_one_that_is_no_number(self) -> None:
        self.write("grok/a", "EITHER (?:n=%{INT:v:int}|w=%{WORD:v:int})\n")
        self.assertEqual(self.captures("--grok", "grok", "--grok", "builtin", "%{EITHER}|z",
                                       stdin="n=1\nw=x\nz\n"), [{"v": 1}, {"v": "x"}, {"v": None}])

    def test_it_holds_for_every_kind_of_rule(self) -> None:
        self.write("rules", "count:/n=%{INT}/\n")
        self.expect(["--grok=builtin", "--rules=rules", "--not=%{IP}", "--record-start=^%{INT}"],
                    "1\n n=2\n2 n=3\n 10.0.0.1\n", "1\n n=2\n")
        self.expect(["%{INT}"], "1\n%{INT}\n", "%{INT}\n")

    def test_faults_point_into_the_definition(self) -> None:
        self.write("grok", "A %{B}\nB x[\nLOOP %{LOOP}\n")
        self.expect_error(self.pangrep("--grok", "grok", "-e%{A}", "-e%{LOOP}", "-e%{NONE}"),
                          "grok:2:", "A -> B", "grok:3:", "-e:3:", "NONE")
        self.expect_error(self.pangrep("--grok", "missing", "a"), "missing: No such file")
        self.expect_error(self.pangrep("--grok", "builtin", "-E", "a"), "--grok", "-E")


class Json(Case):
    def objects(self, *arguments: Text, stdin: Text = b"") -> list[Any]:
        result = self.pangrep("--json", *arguments, stdin=stdin)
        self.assertEqual(result.err, b"")
        return [json.loads(row.decode()) for row in result.out.split(b"\n")[:-1]]

    def test_a_whole_object(self) -> None:
        rules = ["--rules", self.write("rules", RULES)]
        self.write("log", "-\nfailed login for é disk\r\n")
        self.assertEqual(self.objects(*rules, "log"), [{
            "file": "log", "line": 2, "offset": 2, "text": "failed login for é disk",
            "rules": ["login fail", "7"],
            "spans": [{"rule": "login fail", "start": 0, "end": 19, "text": "failed login for é",
                       "captures": {"user": "é"}},
                      {"rule": "7", "start": 20, "end": 24, "text": "disk", "captures": {}}]}])

    def test_unset_and_shared_names(self) -> None:
        spans = self.objects("(?J)(?<n>a)|(?<n>b)(?<m>c)?", stdin="b\n")[0]["spans"]
        self.assertEqual([span["captures"] for span in spans], [{"n": "b", "m": None}])

    def test_any_bytes_come_back(self) -> None:
        chance = random.Random(3)
        pieces = [bytes([byte]) for byte in range(256) if byte != 10]
        pieces += [b"\xed\xa0\x80", b"\xe0\x80\x80", b"\xf4\x90\x80\x80", "😀é".encode()] * 20
        lines = [b"x" + b"".join(chance.choices(pieces, k=chance.randrange(6))) for _ in range(500)]
        for mode in ("-U", "--bytes"):
            found = self.objects("-U", mode, ".", stdin=b"\n".join(lines))
            self.assertEqual([base64.b64decode(row["text_base64"]) if "text_base64" in row
                              else row["text"].encode() for row in found], lines)

    def test_stray_bytes_read_as_they_match(self) -> None:
        name = self.write(os.fsdecode(b'"\xe9'), b"5\x80\n")
        row = self.objects("€", name)[0]
        self.assertEqual((row["file"], row["text"]), ('"é', "5€"))

    def test_context_and_inverted_lines(self) -> None:
        rows = self.objects("-v", "-A1", "b", stdin="a\nb\nb\nc\n")
        self.assertEqual([(row["line"], row.get("context"), row["rules"]) for row in rows],
                         [(1, None, []), (2, True, []), (4, None, [])])

    def test_summaries(self) -> None:
        self.write("log", LOG)
        self.assertEqual(self.objects("-c", "disk", "log"), [{"file": "log", "count": 2}])
        self.assertEqual(self.objects("-l", "disk", "log"), [{"file": "log"}])
        self.assertEqual(self.objects("--count-by-pattern", "disk", "log"),
                         [{"count": 2, "rule": "1", "pattern": "disk"}])


class Processes(Case):
    def test_finds_a_child_but_not_itself(self) -> None:
        marker = self.folder.name
        with subprocess.Popen([f"{marker}\nx", "-"], executable="cat", stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as child:
            assert child.stdin is not None and child.stdout is not None
            os.write(child.stdin.fileno(), b".")
            child.stdout.read(1)  # its arguments are in place once it runs
            self.expect(["--processes", marker], "", f"{child.pid}:{marker} x -\n")
            self.expect(["--processes", "-l", marker], "", f"{child.pid}\n")
            self.expect(["--processes", "-c", marker], "", "1\n")
        self.expect(["--processes", marker], "", "", 1)
