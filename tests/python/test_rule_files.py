"""Rules in PCRE2's syntax: files, and grok."""

import pickle
import re

from pandemonium import PatternError, Set
from support import FolderTest


class RuleFiles(FolderTest):
    def test_forms(self):
        named = self.write("named", "\ufeff# note\r\nssh:/for (?<user>\\p{L}+)/i\r\nssh:/^x/\r\n")
        rules = Set.from_files(named)
        self.assertEqual(rules.search("\udc80 FOR zoë").groupdict(), {"user": "zoë"})
        self.assertEqual(rules.search("FOR zoë".encode()).span("user"), (4, 8))
        self.assertEqual(rules.which("x for a"), ["ssh", "ssh"])
        self.assertEqual(rules.rules[0].flags, re.IGNORECASE)
        self.write("lists/a", "a\n")
        self.write("lists/b", "b\n")
        self.assertEqual(Set.from_files([self.folder / "lists"], re.I, form="list").which("B"), [1])
        self.assertEqual(Set.from_files(self.write("c", "n  a b"), form="columns").which("a b"),
                         ["n"])

    def test_grok_and_its_pickle(self):
        definitions = self.write("grok", "PEER %{IP:[source][ip]}:%{INT:[source][port]:int}\n")
        path = self.write("rules", "took:/%{PEER} (?:%{NUMBER:time:float}s|%{WORD:time})( x)?/\n")
        rules = Set.from_files(path, grok=["builtin", definitions])
        stored = pickle.dumps(rules)
        path.unlink()
        definitions.unlink()
        for each in (rules, pickle.loads(stored)):
            match = each.search("é 10.0.0.1:080 .5s")
            self.assertEqual((match["[source][port]"], match.span("time")), ("080", (15, 17)))
            self.assertEqual(match.fields(),
                             {"[source][ip]": "10.0.0.1", "[source][port]": 80, "time": 0.5})
            match = each.search("10.0.0.1:1 long")
            self.assertEqual((match["time"], match.fields()["time"]), ("long", "long"))

    def test_patterns_in_the_program(self):
        rules = Set.from_pcre2({7: r"%{WORD:n:int}\h%{INT:m:int}\Z"}, grok="builtin")
        self.assertEqual((rules.search("x 1\n").rule, rules.search("x 1").fields()),
                         (7, {"n": "x", "m": 1}))
        self.assertEqual(Set.from_pcre2([r"\w+"], re.ASCII).search("éa")[0], "a")
        self.assertEqual(Set.from_pcre2([b"^."]).search("é".encode())[0], b"\xc3")

    def test_all_bad_rules_are_reported(self):
        path = self.write("rules", "good:/a/\nopen:/(/\nunknown:/%{NOTHING}/\n")
        with self.assertRaisesRegex(PatternError, "(?s)rules:2:.*rules:3:.*NOTHING") as caught:
            Set.from_files(path, grok="builtin")
        self.assertEqual(caught.exception.rule, "open")
        self.assertRaisesRegex(PatternError, "rule 'x'", Set.from_pcre2, {"x": "("})

    def test_bad_arguments(self):
        self.assertRaises(FileNotFoundError, Set.from_files, self.folder / "none")
        self.assertRaises(ValueError, Set.from_files, self.folder, form="none")
