"""Set and Match, call by call."""

import copy
import gc
import mmap
import pickle
import re
import sys
import tracemalloc
import unittest

import pandemonium
from pandemonium import GaveUpError, PatternError, Set, Words
from support import need_module, seen

RULES = {"login": r"(?P<how>\w+) for (?P<user>\S+)( again)?", "number": r"\d+", "never": "zzz"}
HARD = {"easy": "easy", "hard": r"^(\w+\s?)+\1!$"}
HARD_TEXT = "a" * 40 + " b!"


class Calls(unittest.TestCase):
    def test_search_goes_by_rule_order_and_not_by_place(self):
        self.assertEqual(Set(RULES).search("12 key for amy").rule, "login")
        self.assertEqual(Set(RULES.values()).search("12").rule, 1)
        self.assertIsNone(Set(RULES).search("nothing"))

    def test_which(self):
        self.assertEqual(Set(RULES).which("zzz 12 key for amy"), ["login", "number", "never"])

    def test_no_rules(self):
        for rules in (Set([]), Set({}), Words([])):
            self.assertEqual((len(rules), rules.search("a"), rules.which(b"a")), (0, None, []))
            self.assertEqual(rules.sub("x", "a"), "a")

    def test_match_is_as_that_of_re(self):
        text = "é😀\udc80 clé for zoë"
        ours, theirs = Set(RULES).search(text), re.search(RULES["login"], text)
        for expression in (
                "m[0], m[3], m['user'], m.group(1, 'user', 3), m[True]", "m.groups(default=1)",
                "m.groupdict('')", "m.span('user'), m.span(3), m.start(), m.end(1), m.regs",
                "m.lastindex, m.lastgroup, m.pos, m.endpos, m.string, bool(m)",
                "m.re.pattern, m.re.flags, m.re.groups, dict(m.re.groupindex)",
                r"m.expand(r'\2\n\g<how>\g<0>\3\\1\101\0\-')"):
            self.assertEqual(eval(expression, {"m": ours}), eval(expression, {"m": theirs}))
        for group in (4, -1, "nobody", 1.0, 10**30):
            self.assertRaises(IndexError, ours.group, group)
        self.assertIs(copy.deepcopy(ours), ours)
        self.assertEqual(repr(ours), "<pandemonium.Match object; rule='login', span=(4, 15), "
                                     "match='clé for zoë'>")
        self.assertRaises(TypeError, pandemonium.Match)

    def test_bytes_have_byte_offsets(self):
        data = "é 12".encode()
        with mmap.mmap(-1, len(data)) as mapped:
            mapped.write(data)
            for text in (data, bytearray(data), memoryview(data), mapped):
                for rules in (Set([rb"\d+"]), Set([r"\d+"])):
                    self.assertEqual(seen(rules.search(text)), seen(re.search(rb"\d+", data)))
                    self.assertEqual(rules.sub(b"#", text), "é #".encode())

    def test_a_bytearray_that_shrinks_after_the_match(self):
        text = bytearray(b"abc 123")
        match = Set([rb"\d+"]).search(text)
        del text[5:]
        self.assertEqual(match[0], b"1")

    def test_finditer(self):
        rules = Set(["ab", "abc", "bcd", "e", "[e]"])
        self.assertEqual([(m.rule, m.span()) for m in rules.finditer("éabcde")],
                         [(1, (1, 4)), (3, (5, 6))])
        self.assertEqual([m.rule for m in rules.finditer("éabcde", overlapping=True)],
                         [0, 1, 2, 3, 4])

    def test_empty_matches_are_as_in_an_alternation(self):
        for text in ("", "abxxc", "xab"):
            self.assertEqual(Set(["ab", "x*"]).subn("-", text), re.subn("ab|x*", "-", text))

    def test_sub(self):
        rules = Set({"mail": r"\S+@(?P<host>\S+)", "card": r"\d{12}(\d{4})"})
        text = "\udc80é a@b.c 1234567812345678."
        self.assertEqual(rules.sub(lambda m: f"<{m.rule}>", text), "\udc80é <mail> <card>.")
        self.assertEqual(rules.subn(r"*\1", text), ("\udc80é *b.c *5678.", 2))
        self.assertEqual(rules.sub("", text, count=1), "\udc80é  1234567812345678.")
        self.assertRaisesRegex(IndexError, "'card'.*'host'", rules.sub, r"\g<host>", text)
        self.assertRaises(re.error, rules.sub, r"\q", text)

    def test_batches(self):
        texts = ["é 1", None, "", "a for b\n2", float("nan")] * 4000
        rules = Set(RULES)
        self.assertEqual(rules.classify(iter(texts)), ["number", None, None, "login", None] * 4000)
        self.assertEqual(rules.which_many(texts),
                         [["number"], [], [], ["login", "number"], []] * 4000)
        self.assertEqual([match and match.span() for match in rules.search_many(texts)],
                         [(2, 3), None, None, (0, 7), None] * 4000)
        self.assertEqual(rules.classify([None]), [None])
        self.assertRaisesRegex(TypeError, "item 20000.*int", rules.classify, texts + [7])

    def test_pandas_columns(self):
        pandas, numpy = need_module("pandas"), need_module("numpy")
        for dtype in (object, "string", "category"):
            frame = pandas.DataFrame({"text": ["1", None, "x"]}, index=[9, 4, 4], dtype=dtype)
            frame["rule"] = Set(RULES).classify(frame["text"])
            self.assertEqual(list(frame["rule"]), ["number", None, None])
        self.assertEqual(Set(["1"]).classify(numpy.array([numpy.nan])), [None])
        self.assertEqual(Set([b"1"]).classify(numpy.array([b"1"])), [0])
        self.assertRaises(TypeError, Set(RULES).classify, frame)

    def test_pickle(self):
        rules = Set({"a": re.compile("é", re.ASCII), ("b", 1): "(?P<x>É)"}, re.IGNORECASE)
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            again = pickle.loads(pickle.dumps(rules, protocol))
            self.assertEqual(again.rules, rules.rules)
            self.assertEqual((again.which("É"), again.search("É")["x"]), ([("b", 1)], "É"))

    def test_stored_pickles(self):
        state = {"version": 1, "bytes": False, "match_limit": 1000, "pcre2": None,
                 "rules": [("a", "(?P<x>b)", 34, (("x", 0),))]}
        self.assertEqual(Set({"a": "(?P<x>b)"}, re.I, match_limit=1000).__getstate__(), state)
        with self.assertRaisesRegex(ValueError, "later release"):
            Set.__new__(Set).__setstate__(state | {"version": 2})

    def test_nothing_leaks(self):
        def use():
            for rules in (Set(RULES), Words(["for"], re.I), Set.from_pcre2(RULES)):
                for _ in range(20):
                    for match in rules.search_many([text, "\udc80 a for b", None])[:2]:
                        match.groupdict(), match.groups(), match.regs, match.fields(), repr(match)
                    rules.which(text), rules.sub(r"\g<0>", text)
                    self.assertRaises(TypeError, rules.classify, ["\udc80", 1])

        text = "é for b"
        use()
        references = sys.getrefcount(text)
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        sizes = []
        for _ in range(2):
            for _ in range(10):
                use()
            gc.collect()
            sys._clear_type_cache()
            sizes.append(tracemalloc.get_traced_memory()[0])
        self.assertLess(sizes[1] - sizes[0], 5000)
        self.assertEqual(sys.getrefcount(text), references)


class Errors(unittest.TestCase):
    def test_a_bad_pattern_names_its_rule(self):
        with self.assertRaisesRegex(re.error, "rule 'bad': missing \\).* position 1") as caught:
            Set({"good": "a", "bad": "é("})
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertIsInstance(error, PatternError)
        self.assertEqual((error.rule, error.pattern, error.pos), ("bad", "é(", 1))

    def test_the_syntax_of_pcre2_gets_a_hint(self):
        with self.assertRaises(PatternError) as caught:
            Set([r"\p{L}"])
        self.assertIn("from_pcre2", caught.exception.__notes__[0])

    def test_giving_up_names_its_rule(self):
        rules = pickle.loads(pickle.dumps(Set(HARD, match_limit=1000)))
        for call in (rules.search, rules.which, rules.finditer, lambda text: rules.sub("", text)):
            self.assertRaisesRegex(GaveUpError, "rule 'hard'", call, HARD_TEXT)
        with self.assertRaisesRegex(GaveUpError, "item 2: .*'hard'") as caught:
            rules.classify([None, "easy", HARD_TEXT])
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.rule, error.index, error.line), ("hard", 2, None))
        self.assertEqual(rules.search("easy").rule, "easy")

    def test_wrong_types(self):
        for call in (lambda: Set("abc"), lambda: Set(["a", b"b"]), lambda: Set([None]),
                     lambda: Set([b"a"]).search("a"), lambda: Set(["a"]).search(None),
                     lambda: Set(["a"]).classify("abc"), lambda: Set.__new__(Set).search("a"),
                     lambda: Set(["a"]).__init__(["b"]), lambda: Set(["a"]).sub(b"", "a")):
            self.assertRaises(TypeError, call)
        self.assertRaises(ValueError, Set, ["a"], match_limit=0)
