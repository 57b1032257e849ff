"""Words, against re on the escaped words."""

import io
import pickle
import random
import re
import unittest

from pandemonium import PatternError, Words
from support import first_in_order, with_rule

LETTERS = "aaAbbkK\u212aİiéÉ.\udc80😀\n"


def occurrences(patterns, text):
    return [(start, rule, match.end()) for start in range(len(text))
            for rule, pattern in enumerate(patterns) if (match := pattern.match(text, start))]


def leftmost_longest(every):
    chosen = []
    for start, rule, end in sorted(every, key=lambda each: (each[0], -each[2], each[1])):
        if not chosen or start >= chosen[-1][2]:
            chosen.append((start, rule, end))
    return chosen


def places(matches):
    return [(match.start(), match.rule, match.end()) for match in matches]


class WordsTest(unittest.TestCase):
    def check(self, words, texts, flags):
        ours = pickle.loads(pickle.dumps(Words(words, flags)))
        patterns = [re.compile(re.escape(word), flags) for word in words]
        first = [first_in_order(patterns, text) for text in texts]
        self.assertEqual([with_rule(ours.search(text)) for text in texts], first)
        self.assertEqual(list(map(with_rule, ours.search_many(texts))), first)
        self.assertEqual(ours.classify(texts), [each and each[0] for each in first])
        for text, which in zip(texts, ours.which_many(texts)):
            every = occurrences(patterns, text)
            self.assertEqual(which, sorted({rule for _, rule, _ in every}))
            self.assertEqual(places(ours.finditer(text, overlapping=True)), every)
            self.assertEqual(places(ours.finditer(text)), leftmost_longest(every))
        whole = texts[0][:0].join(texts)
        file, lf = (io.StringIO, "\n") if isinstance(whole, str) else (io.BytesIO, b"\n")
        self.assertEqual([(number, match.string, with_rule(match))
                          for number, match in ours.scan(file(whole))],
                         [(number, line, found) for number, line in enumerate(whole.split(lf), 1)
                          if (found := first_in_order(patterns, line))])

    def test_random_words(self):
        rng = random.Random(3)
        for flags in (0, re.IGNORECASE, re.IGNORECASE | re.ASCII) * 15:
            words = ["".join(rng.choices(LETTERS, k=rng.randint(1, 3))) for _ in range(12)]
            texts = ["".join(rng.choices(LETTERS, k=rng.randrange(30))) for _ in range(10)]
            with self.subTest(words=words, flags=flags):
                self.check(words, texts, flags)
                self.check(*([text.encode(errors="replace") for text in each]
                             for each in (words, texts)), flags)

    def test_names(self):
        words = Words({"city": "New York", "adjective": "new"}, re.IGNORECASE)
        self.assertEqual(words.sub(lambda match: match.rule, "NEW new york"), "adjective city")
        self.assertEqual(words.search("new").re.pattern, "new")

    def test_refusals(self):
        self.assertRaisesRegex(PatternError, "rule 1: empty word", Words, ["a", ""])
        self.assertRaises(ValueError, Words, ["a"], re.DOTALL)
        self.assertRaises(TypeError, Words(["é"], re.IGNORECASE).search, "É".encode())
