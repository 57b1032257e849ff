"""The parser module, in a real syslog-ng that reads and writes files."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from foreground import SyslogNg  # type: ignore  # it is beside the module's sources

ROOT = Path(os.environ["SYSLOG_NG_ROOT"])
MODULE = Path(os.environ["MODULE"])
RULES = r"""# classes
login:/Failed password for (?<user>\w+)(?: from (?<address>\S+))?/
any failure:/fail/i
"""
JSON = "$(format-json --key .pan.* --rekey .pan.* --shift 5)"


def source(name: str = "in") -> str:
    return f'file("{name}" flags(no-parse) follow-freq(0.01));'


def path(options: str, template: str = JSON) -> str:
    """A message that the parser fails comes out as null."""
    return f"""log {{ source {{ {source()} }};
        if {{ parser {{ pandemonium({options}); }};
              rewrite {{ set("{template}" value("result")); }}; }};
        destination {{ file("out" template("${{result:-null}}\\n")); }}; }};"""


class Module(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.write("rules", RULES)
        self.write("in", "")

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def daemon(self, configuration: str) -> SyslogNg:
        return SyslogNg(ROOT, MODULE, self.folder, configuration)

    def results(self, configuration: str, *lines: str) -> list[object]:
        self.write("in", "".join(line + "\n" for line in lines))
        with self.daemon(configuration) as daemon:
            results = daemon.wait_for_lines("out", len(lines))
        self.errors = daemon.errors()
        return [json.loads(result) for result in results]

    def assert_refused(self, options: str, *messages: str) -> None:
        result = self.daemon(path(options)).check()
        self.assertEqual(result.returncode, 1, options)
        for message in messages:
            self.assertIn(message, result.stderr)

    def test_the_first_matching_rule_sets_its_name_and_captures(self) -> None:
        self.assertEqual(
            self.results(path('rules("rules") prefix(".pan.")'), "Failed password for amy from ::1",
                         "all well", "Failed password for José", "disk FAILURE"),
            [{"rule": "login", "user": "amy", "address": "::1"}, None,
             {"rule": "login", "user": "José"}, {"rule": "any failure"}])

    def test_grok_fields_nest_and_have_types(self) -> None:
        self.write("rules", "hit:/%{PEER} in %{NUMBER:took:float}|#%{INT:n:int}/\n")
        self.write("defs", "PEER %{IP:[source][ip]}:%{INT:[source][port]:int}\n")
        self.assertEqual(
            self.results(path('rules("rules") grok("builtin" "defs")',
                              JSON.replace("format-json", "format-json --no-cast")),
                         "10.0.0.1:080 in .5", "#" + "9" * 20),
            [{"rule": "hit", "source": {"ip": "10.0.0.1", "port": 80}, "took": 0.5},
             {"rule": "hit", "n": "9" * 20}])

    def test_other_forms_flags_and_a_template(self) -> None:
        self.write("list", "^x\n^<(?<w>\\w+)\n")
        options = ('rules("list") form(list) patterns("A>$") flags(ignore_case, bytes) '
                   'template("<$MESSAGE>")')
        self.assertEqual(self.results(path(options), "xé", "-a", "-"),
                         [{"rule": "2", "w": "x"}, {"rule": "3"}, None])

    def test_a_capture_may_replace_the_message(self) -> None:
        options = r"""patterns('^(?<a>\w+) (?<MESSAGE>\w+) (?<b>\w+)(?<c>.*)') prefix("")"""
        self.assertEqual(
            self.results(path(options, "$(format-json a b MESSAGE)"), "x a_longer_word z"),
            [{"a": "x", "MESSAGE": "a_longer_word", "b": "z"}])

    def test_giving_up_is_logged_and_loses_no_message(self) -> None:
        self.write("rules", "slow:/^(a+)+\\1$/\nnext:/b/\n")
        self.assertEqual(
            self.results(path('rules("rules") match-limit(100)'),
                         "a" * 40 + "b", "a" * 40 + "c", "c"),
            [{"gave_up": "slow", "rule": "next"}, {"gave_up": "slow"}, None])
        self.assertEqual(self.errors.count("which is passed on; rule='slow'"), 2)

    def test_faults_are_found_with_the_syntax(self) -> None:
        self.write("bad", "a:/(/\nno rule\n")
        self.write("empty", "# nothing\n")
        self.assert_refused('rules("bad")', "bad:1:5: missing closing", "bad:2:1: expected NAME:/")
        self.assert_refused('rules("missing")', "missing: No such file")
        self.assert_refused('rules("empty")', "no rules")
        self.assert_refused('patterns("a" "%{NOPE}") grok(builtin)', ":2:3: unknown grok name")
        self.assert_refused('patterns("(?<rule>a)")', ":1: the name .pan.rule is reserved")
        self.assert_refused('patterns("(?<DATE>a)") prefix("")', "the name DATE is reserved")
        self.assert_refused("", "rules() or patterns() is needed")
        self.assert_refused('rule("rules")', "expected rules,", "syslog-ng.conf:4:")
        self.assert_refused('rules("rules") form(other)', "the forms are")
        self.assert_refused('rules("rules") prefix("a" "b")', "expected ')'")
        self.assert_refused('rules("rules") match-limit(0)', "expected a number")
        self.assert_refused('rules("rules") template("$(nope)")', "cannot be compiled")

    def test_a_reload_reads_the_rules_again_and_bad_ones_leave_the_old(self) -> None:
        self.write("rules", "old:/x/\n")
        with self.daemon(path('rules("rules")', "${.pan.rule}")) as daemon:
            daemon.append("in", b"x\n")
            daemon.wait_for_lines("out", 1)
            self.write("rules", "new:/x/\n")
            daemon.reload()
            daemon.wait_for_error("Configuration reload finished")
            daemon.append("in", b"x\n")
            daemon.wait_for_lines("out", 2)
            self.write("rules", "newer:/x/\nbad:/[/\n")
            daemon.reload()
            daemon.wait_for_error("rules:2:7: missing terminating ]")
            daemon.append("in", b"x\n")
            self.assertEqual(daemon.wait_for_lines("out", 3), [b"old", b"new", b"new"])

    def test_threads_and_paths_share_a_parser_across_reloads(self) -> None:
        count = 5000
        self.write("rules", "".join(f"r{i}:/^job {i} (?<id>\\S+)$/\n" for i in range(50)))
        lines = {name: [f"{i % 50} {name}{i}" for i in range(count)] for name in "abcd"}
        configuration = """parser classes { pandemonium(rules("rules")); };
            destination out { file("out" template("${.pan.rule} ${.pan.id}\\n")); };"""
        for names in ("abc", "d"):
            configuration += f"""log {{ source {{ {"".join(map(source, names))} }};
                parser(classes); destination(out); flags(flow-control); }};"""
        for name in lines:
            self.write(name, "")
        with self.daemon(configuration) as daemon:
            for turn in range(2):
                for name, own in lines.items():
                    half = "".join(f"job {line}\nno\n" for line in own[turn::2])
                    daemon.append(name, half.encode())
                daemon.reload()
                daemon.wait_for_error("Configuration reload finished", turn + 1)
            results = daemon.wait_for_lines("out", count * len(lines))
        self.assertEqual(sorted(results),
                         sorted(f"r{line}".encode() for own in lines.values() for line in own))

    def test_the_benchmark_finds_that_regexp_parser_agrees(self) -> None:
        self.write("list", 'a"b\n`\\d+`\n')
        self.write("log", 'a"b\nnone\n`12`\n')
        bench = Path(__file__).parents[2] / "tools/syslog-ng/bench.py"
        output = subprocess.check_output(
            [sys.executable, "-B", bench, "--turns=1", f"--root={ROOT}", f"--module={MODULE}",
             self.folder / "list", self.folder / "log"], text=True)
        self.assertIn("2 of 3 lines match", output)


if __name__ == "__main__":
    unittest.main()
