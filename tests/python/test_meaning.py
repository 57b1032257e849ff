"""Patterns mean what they mean in re."""

import os
import random
import re
import unicodedata
import unittest
import warnings

from pandemonium import PatternError, Set
from support import first_in_order, seen, with_rule

ROUNDS = int(os.environ.get("ROUNDS", 1500))
CASES = [
    (r"a\Z", "a\n", "a"), (r"a$", "a\n", "a\n\n"), (r"a{,2}b", "aaab", "a{,2}b"), (r"a{,}", "aa"),
    (r"a{1, 2}", "a{1, 2}"), (r"\u00e9\U0001F600", "é😀"), (r"\N{EM DASH}", "a—b"),
    (r"\v", "\n\v"), (r"[\v]", "\n\v"), (r"(?a)\w+\b", "éaé"), (r"(?a:\w+\b)\w", "aé"),
    (r"(?a)x(?u:\w)\w", "xééxéa"), (r"(?ai)k+é", "\u212akKÉ", "kKé"),
    (r"(?i)(?a:k)k", "\u212aK\u212a"),
    (r"(?ai)(a)\1", "aA"), (r"(?i)(é)\1", "éÉ"), (r"(?i)kit", "KİT kıt"), (r"(?i)[^a-z]", "İıſ1"),
    (r"(?m)^", "a\n", ""), (r"(?m)^$", "a\n\n"), (r"(?m)^a", "b\na\ra"), (r"\B", "", " ", "ab"),
    (r"[[:alpha:]]", "a]", ":]", "x"), (r"(?x) a\ b [ #] # c", "a b#"), ("(?x)a\x85", "a\x85"),
    (r"\101\0\08", "A\0\08"), (r"(a)(b)?(?(2)c|d)", "abc ad"), (r"a*+a", "aa"),
    (r"(?>a|ab)c", "abc ac"), (r"(?P<größe>a)(?P=größe)", "aa"), (f"(?P<{'n' * 40}>a)", "a"),
    (r"[^\s\S]|a", "a"), (r"a.b", "a\rb a\nb a\ud800b a\udc80\udc81b"), (r"(?=a)b?a", "a"),
    ("\udc80(.)", "é\udc81\udc80\ud83d\ude00"), (r"[\ud800-\udbff]", "\udc00\ud801"),
    (r"[\U00010000-\U0010ffff]+", "\udc80😀"), (r"[^\udc80]", "\udc80\udc81"),
    (r"[\x80-\uffff]+", "é\udfff\ud800😀"), (r"(?<=\udc80.)a", "\udc80\udc80a"),
    (r"(?<=(é))a(?=(.😀))", "xéaü😀"), (r"|a", "aa"), (r"x*", "éxé"), ("\0", "a\0"),
    (rb"(?i)\xe9\w", b"\xc9a\xe9\xe9\xe9A"), (rb"\s\S", b"\x85a\x1ca\va"),
    (rb"[^a].", "é".encode()),
]


def random_pattern(rng, depth=0):
    """No group under {,2} can match nothing: docs/python.md lists that difference."""
    def item():
        roll = rng.random()
        if roll < 0.15:
            return rng.choice(["^", "$", r"\A", r"\Z", r"\b", r"\B", "(?<=a)", r"(?<!\s)"])
        repeat = rng.choice(["", "", "", "*", "+", "?", "{,2}", "{2}", "+?", "??"])
        if roll < 0.35 and depth < 2:
            opening = rng.choice(["(", "(", "(?:", "(?i:", "(?-i:", "(?s:", "(?m:", "(?=", "(?>"])
            body = random_pattern(rng, depth + 1)
            if repeat == "{,2}" and (opening == "(?=" or not re._parser.parse(body).getwidth()[0]):
                repeat = ""
            return f"{opening}{body}){repeat}"
        return rng.choice(["a", "b", "i", "K", "é", " ", r"\n", "\udc80", ".", r"\w", r"\W", r"\s",
                           r"\S", r"\d", "[a-k]", "[^a]", r"[^\W\d]", r"[\Sé]", r"[^\sA]"]) + repeat

    return "|".join("".join(item() for _ in range(rng.randint(1, 3)))
                    for _ in range(rng.choice([1, 1, 2])))


def random_text(rng):
    return "".join(rng.choices("aaabbAiIkK  \n\n1_éÉİ\u212a\x1c٣\udc80😀", k=rng.randrange(9)))


class Meaning(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings(action="ignore", category=FutureWarning))

    def check(self, pattern, texts, flags=0):
        ours, theirs = Set([pattern], flags), re.compile(pattern, flags)
        for text in texts:
            with self.subTest(pattern=pattern, flags=flags, text=text[:40]):
                self.assertEqual(list(map(seen, ours.finditer(text))),
                                 list(map(seen, theirs.finditer(text))))
                self.assertEqual(ours.which(text), [0] if theirs.search(text) else [])

    def test_where_pcre2_differs(self):
        for pattern, *texts in CASES:
            self.check(pattern, texts)

    def test_classes_on_every_character(self):
        # Those of Unicode 3.2: Python and PCRE2 may know different later ones.
        text = "".join(character for character in map(chr, range(0x20000))
                       if unicodedata.ucd_3_2_0.category(character) != "Cn")
        for pattern in (r"\w+", r"\W+", r"\d+", r"\s+", r"\S+", r"\b", r"[^\w\s]+", r"[\D1]+"):
            for flags in (0, re.ASCII):
                self.check(pattern, [text], flags)

    def test_cases_of_every_letter(self):
        letters = [letter for letter in map(chr, range(0x20000))
                   if letter.lower() != letter.upper()
                   and unicodedata.ucd_3_2_0.category(letter) != "Cn"]
        text = "".join(letters)
        expected = [(index, match.start()) for index, letter in enumerate(letters)
                    for match in re.finditer(letter, text, re.IGNORECASE)]
        matches = Set(letters, re.IGNORECASE).finditer(text, overlapping=True)
        self.assertEqual(sorted((match.rule, match.start()) for match in matches), expected)

    def test_random_patterns(self):
        rng = random.Random(1)
        for _ in range(ROUNDS):
            flags = sum(flag for flag in (re.I, re.M, re.S, re.A) if rng.random() < 0.25)
            self.check(random_pattern(rng), [random_text(rng) for _ in range(8)], flags)

    def test_random_sets(self):
        rng = random.Random(2)
        for _ in range(ROUNDS // 15):
            patterns = [re.compile(random_pattern(rng, 1) + random_pattern(rng, 2))
                        for _ in range(6)]
            texts = [random_text(rng) for _ in range(20)]
            rules = Set(patterns)
            with self.subTest(patterns=patterns):
                expected = [first_in_order(patterns, text) for text in texts]
                self.assertEqual([with_rule(rules.search(text)) for text in texts], expected)
                self.assertEqual(list(map(with_rule, rules.search_many(texts))), expected)
                self.assertEqual(rules.classify(texts), [each and each[0] for each in expected])

    def test_what_cannot_be_mapped_is_refused(self):
        for pattern in (rb"(?L)a", rb"a(?L:b)", "(a)(?<=a{65536})", "(" * 2000 + ")" * 2000):
            with self.subTest(pattern=pattern[:20]), self.assertRaisesRegex(PatternError, "'x'"):
                Set({"x": pattern})
        self.assertRaisesRegex(ValueError, "LOCALE", Set, [b"a"], re.LOCALE)
