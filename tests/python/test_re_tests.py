"""CPython's table of regular expressions, from Debian's libpython3.11-testsuite."""

import re
import runpy
import unittest

from pandemonium import PatternError, Set
from support import debian_path, seen


def variables(match):
    """What the table's expressions may name."""
    names = {f"g{number}": "Error" for number in range(1, 100)}
    names |= {f"g{number}": text for number, text in enumerate(match.groups("None"), 1)}
    return names | match.groupdict("None") | {"found": match[0], "groups": match[0]}


class ReTests(unittest.TestCase):
    def test_every_row(self):
        table = runpy.run_path(debian_path("libpython3.11-testsuite",
                                           "usr/lib/python3.11/test/re_tests.py"))
        self.assertGreater(len(table["tests"]), 400)
        for pattern, text, outcome, *value in table["tests"]:
            with self.subTest(pattern=pattern, text=text):
                if outcome == table["SYNTAX_ERROR"]:
                    self.assertRaises(PatternError, Set, [pattern])
                    continue
                match = Set([pattern]).search(text)
                if outcome == table["FAIL"]:
                    self.assertIsNone(match)
                else:
                    self.assertEqual(eval(value[0], variables(match)), value[1])
                    self.assertEqual(match.lastindex, re.search(pattern, text).lastindex)
                self.check_as_re(pattern, text, 0)
                self.check_as_re(pattern, text, re.IGNORECASE)
                if (pattern + text).isascii():
                    self.check_as_re(pattern.encode(), text.encode(), 0)

    def check_as_re(self, pattern, text, flags):
        self.assertEqual(list(map(seen, Set([pattern], flags).finditer(text))),
                         list(map(seen, re.finditer(pattern, text, flags))))
