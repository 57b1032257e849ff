"""-E and -G find the lines and matches that GNU grep finds, and refuse what it refuses."""

import itertools
import os
import random

from support import Case

ROUNDS = int(os.environ.get("PANGREP_ROUNDS", "1"))

SUBJECTS = "\n".join(
    ["".join(word) for size in range(4) for word in itertools.product("ab *", repeat=size)]
    + list("\\[]^$.-:{}()|+?dn1_") + ["a{1}", "a{", "{1}a", "a|b", "(a)", "a+", "a^b", "a$b"]
    + ["abab"]
) + "\n"

CORNERS = r"""
    * *a a** a*+ a+? a{1}{2} a{,1}b a{,} a{ a{1 a{1,x} a{} a{2,1} a{99999} {1}a ^* ^*a a|*b (*a) ()
    (|a) ) ( a) a^b a$b ^^a a$$ \(^a\) \(a$\) a\|^b a$\|b \(*a\) \(a \) a\{2\} a\{,1\}b a\{1 \{1\}a
    a\+ a\? \+ \(ab\)\1 (ab)\1 (a)\10 \1 \<a a\> \ba\b a\B \`a a\' \w\W \s\S \d \n \. \\ a\ [\] [\n]
    [a\]b] []] [^]] []a] [a-] [-a] [--.] [a-c-e] [b-a] [[] [[:alpha:]] [^[:space:][:digit:]]
    [[:punct:]] [[:word:]] [:alpha:] [[:alpha:] [[.a.]] [[.-.]] [[=a=]b] [[.a.]-b] [[.ab.]] [a [^ []
    [.] [.a.] [=a=] [:] [$^] [a^] [[:alpha:]-] [[:alpha:]-z] (?i)A (*ACCEPT) \Qa\E \x61 a#b
""".split()

ITEMS = ["a", "b", " ", ".", "[ab]", "[^a]", r"\*", r"\w", "[[:space:]]"]
REPEATS = ["", "", "", "*", "+", "?", "{2}", "{,2}", "{1,}", "+?", "*{2}"]
ANCHORS = [r"\<", r"\>", r"\b"]


def random_pattern(chance: random.Random, depth: int) -> str:
    """In -E's syntax."""
    def piece() -> str:
        if depth > 0 and chance.random() < 0.3:
            return f"({random_pattern(chance, depth - 1)}){chance.choice(REPEATS)}"
        return chance.choice(ITEMS) + chance.choice(REPEATS)

    def branch() -> str:
        opening, closing = (chance.choice(["", "", edge, chance.choice(ANCHORS)]) for edge in "^$")
        body = "".join(piece() for _ in range(chance.randint(1, 3)))
        return opening + body + closing if depth == 2 else body

    return "|".join(branch() for _ in range(chance.choice([1, 1, 2])))


class Syntax(Case):
    def test_corners(self) -> None:
        for syntax, pattern in itertools.product(("-E", "-G"), CORNERS):
            with self.subTest(syntax=syntax, pattern=pattern):
                self.expect_as_gnu([syntax, "-n", "-e", pattern], SUBJECTS, messages=False)

    def test_random_patterns(self) -> None:
        chance = random.Random(11)
        escapes = {ord(symbol): "\\" + symbol for symbol in "()|{}+?"}
        for _ in range(60 * ROUNDS):
            pattern = random_pattern(chance, 2)
            flag = chance.choice(["-n", "-nx"])
            self.expect_as_gnu(["-E", flag, "-e", pattern], SUBJECTS)
            self.expect_as_gnu(["-G", flag, "-e", pattern.translate(escapes)], SUBJECTS)

    def test_longest_matches(self) -> None:
        chance = random.Random(12)
        lines = ("".join(chance.choices("aab *", k=chance.randrange(12))) for _ in range(60))
        self.write("lines", "\n".join(lines) + "\n")
        for _ in range(150 * ROUNDS):
            patterns = [random_pattern(chance, chance.choice([0, 1, 1, 2]))
                        for _ in range(chance.choice([1, 1, 2]))]
            flags = chance.choice(["-nob", "-nobi", "--color=always"])
            self.expect_as_gnu(["-E", flags, "-e", "\n".join(patterns), "lines"])

    def test_longest_matches_at_word_edges(self) -> None:
        for pattern in (r"\<(a|ab|ab a)", r"(a|a b|a ba)\>", r"\b(a|ab)", r"\`(a|ab)"):
            self.expect_as_gnu(["-Eob", pattern], "ab a ba aab\n")
        self.expect_as_gnu(["-Ewo", "a|a-b|a-bc"], "a-b\na-bcd\n")
        self.expect_as_gnu(["-Go", r"a\|ab"], "abc\n")

    def test_classes_on_all_of_ascii(self) -> None:
        subjects = b"".join(bytes([byte, 10]) for byte in range(1, 128))
        names = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split()
        for pattern in [*(f"[[:{name}:]]" for name in names), "[^[:upper:]]", r"\s", r"\w"]:
            for flags in ("-UnE", "-UniE"):
                self.expect_as_gnu([flags, pattern], subjects)

    def test_digits_are_ascii(self) -> None:
        self.expect(["-E", "[[:xdigit:][:digit:]]"], "\uff21\n\uff11\nf\n", "f\n")

    def test_line_feeds_are_ordinary_under_z(self) -> None:
        for pattern in ("a.b", "a$", "^b", "a[^x]b"):
            self.expect_as_gnu(["-zE", pattern], "a\nb\0a\n\0")

    def test_quantifiers_take_whole_characters(self) -> None:
        self.expect(["-Ex", "é+?[à-ü]"], "ééü\nü\néx\n", "ééü\nü\n")

    def test_errors_point_into_the_pattern_as_written(self) -> None:
        self.expect_error(self.pangrep("-G", r"\<a\(b"), "-e:1:4: unmatched \\(")
        self.expect_error(self.pangrep("-E", "(" * 1000), "limit of 250")
