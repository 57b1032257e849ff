#!/usr/bin/env python3
"""Makes seeded workloads for pan-bench that probe scale and the worst case.

flood-*  input made to pass filters, with no match
dna-*    a four-letter alphabet
words-*  100,000 and 1,000,000 words of 32 bytes
rules-*  1,000 rules that match a log; then with 9,000 and 99,000 more that do not
*-x1, *-x10  with --pad: each regex workload, alone and with nine dead rules for each of its own
"""

import argparse
import csv
import re
from pathlib import Path
from random import Random

from manifest import Manifest

LETTERS = b"abcdefghijklmnopqrstuvwxyz"
INPUT_SIZE = 4_000_000
PLANTED = 1000


def text(random: Random, alphabet: bytes, length: int) -> bytes:
    table = bytes(alphabet[i % len(alphabet)] for i in range(256))
    return random.randbytes(length).translate(table)


def spoil(word: bytes, index: int, byte: bytes) -> bytes:
    return word[:index] + byte + word[index + 1:]


def fill(random: Random, pieces: list[bytes]) -> bytes:
    mean_length = sum(map(len, pieces)) // len(pieces)
    return b"".join(random.choices(pieces, k=INPUT_SIZE // mean_length))


def add_flood(manifest: Manifest, name: str, words: list[bytes], data: bytes) -> None:
    manifest.add_words(f"flood-{name}", words, manifest.add_input(f"flood-{name}", data), 0)


def add_near_misses(manifest: Manifest, random: Random) -> None:
    """No word holds a space, and the input has no stretch without one that spells a word."""
    words = [text(random, LETTERS, random.randint(10, 24)) for _ in range(2000)]
    pairs = [word[at:at + 2] for word in words for at in range(len(word) - 1)]
    add_flood(manifest, "motifs", words, fill(random, pairs))
    spoilt = [spoil(word, at, b" ") for word in words for at in range(len(word))]
    add_flood(manifest, "near-misses", words, fill(random, spoilt))
    add_flood(manifest, "one-near-miss", words, fill(random, [words[0][:-1] + b" "]))
    short = [text(random, LETTERS, 4) for _ in range(2000)]
    add_flood(manifest, "short-words", short, fill(random, [word[:3] + b" " for word in short]))
    head, tail = text(random, LETTERS, 12), text(random, LETTERS, 12)
    alike = [head + text(random, LETTERS, 6) + tail for _ in range(2000)]
    add_flood(manifest, "shared-ends", alike,
              fill(random, [spoil(word, random.randint(12, 17), b" ") for word in alike]))


def add_repeats(manifest: Manifest, random: Random) -> None:
    """Each word is a piece of the input with one byte changed to an e. The input has no e, and
    its own letters are rare in text, so that statistics lead a matcher to the wrong motifs."""

    def pieces_of(data: bytes) -> list[bytes]:
        starts_and_lengths = [(random.randrange(1000), random.randint(8, 64)) for _ in range(1000)]
        return sorted({spoil(data[start:start + length], random.randrange(length), b"e")
                       for start, length in starts_and_lengths})

    inputs = {
        "run": b"q" * INPUT_SIZE,
        "broken-runs": fill(random, [b"q" * length + b"z" for length in range(8, 64)]),
        "period-2": b"qz" * (INPUT_SIZE // 2),
        "period-7": b"qzxjqqz" * (INPUT_SIZE // 7),
        "two-letters": text(random, b"qz", INPUT_SIZE),
    }
    for name, data in inputs.items():
        add_flood(manifest, name, pieces_of(data), data)


def add_deep_walks(manifest: Manifest, random: Random) -> None:
    """Made with knowledge of Bouma2: long walks that fail at the last byte, a "!" that the input
    lacks. They come alone, among text that fills the cache of its fallback automaton, and in
    bursts or thinly, so that it turns to that fallback too early or too late."""
    deep = [b"a" * length + b"!" for length in range(150, 400)]
    runs = [b"a" * length + b"b" for length in range(150, 450)]
    add_flood(manifest, "deep", deep, fill(random, runs))
    every_byte = bytes(set(range(256)) - set(b"a!"))
    for name, count, alphabet in (("100", 100, every_byte), ("600", 600, every_byte),
                                  ("3000", 3000, every_byte), ("text", 3000, LETTERS[1:])):
        stems = [text(random, alphabet, 24) for _ in range(count)]
        walks = [random.choice(runs) + b"".join(random.choices(stems, k=4)) for _ in range(9000)]
        add_flood(manifest, f"wander-{name}", deep + [stem + b"!" for stem in stems],
                  fill(random, walks))
    for gap in (4000, 20_000):
        bursts = [b"".join(random.choices(runs, k=gap // 600)) + b"c" * gap for _ in range(100)]
        add_flood(manifest, f"burst-{gap}", deep, fill(random, bursts))
    add_flood(manifest, "thin", deep,
              fill(random, [run + b"c" * random.randint(1, 2000) for run in runs]))
    add_flood(manifest, "long-word", [b"ab" * 20_000 + b"!"],
              fill(random, [b"ab" * random.randint(20_000, 60_000) + b"c" for _ in range(20)]))


def plant(random: Random, alphabet: bytes, words: list[bytes]) -> bytes:
    return b"".join(text(random, alphabet, INPUT_SIZE // PLANTED) + random.choice(words)
                    for _ in range(PLANTED))


def add_dna(manifest: Manifest, random: Random) -> None:
    for count, length in ((100, 12), (1000, 20), (10_000, 32)):
        words = [text(random, b"ACGT", length) for _ in range(count)]
        name = f"dna-{length}"
        manifest.add_words(name, words, manifest.add_input(name, plant(random, b"ACGT", words)))


def add_many_words(manifest: Manifest, random: Random) -> None:
    """Like lists of MD5 sums, in input made of the same digits."""
    digits = b"0123456789abcdef"
    words = [text(random, digits, 32) for _ in range(1_000_000)]
    data = manifest.add_input("digits", plant(random, digits, words[:100_000]))
    manifest.add_words("words-100k", words[:100_000], data, PLANTED)
    manifest.add_words("words-1m", words, data, PLANTED)


# A rule and a line that it matches. Four words fill both, and no two rules have the same four.
RULE_FORMS = [
    (r"^\w{3} [ :0-9]{11} [._[:alnum:]-]+ %s\[[0-9]+\]: %s %s [0-9.]+ %s$",
     "Mar  3 10:15:42 web-1 %s[4821]: %s %s 192.0.2.17 %s"),
    (r" %s: %s (?:user|group)=\S+ %s .* %s$",
     "Mar  3 10:15:43 db-2 %s: %s user=backup %s after 3 tries %s"),
    (r"(?i) %s\[\d+\]: %s-%s code 0x[0-9a-f]{4,8} %s\b",
     "Mar  3 10:15:44 mail-1 %s[77]: %s-%s code 0x3fa2c %s (queue 12)"),
]


def add_many_rules(manifest: Manifest, random: Random) -> None:
    """All rules draw on one vocabulary, so the log is full of the dead rules' fragments."""
    vocabulary = sorted({text(random, LETTERS, random.randint(4, 10)).decode()
                         for _ in range(3000)})
    daemons = random.sample(vocabulary, 100)
    fillings: dict[tuple[str, ...], None] = {}
    while len(fillings) < 100_000:
        fillings[(random.choice(daemons), *random.sample(vocabulary, 3))] = None
    forms = [(random.choice(RULE_FORMS), filling) for filling in fillings]
    expected = [0] * len(forms)
    lines = []
    for index in random.choices(range(1000), k=INPUT_SIZE // 80):
        (_, line), filling = forms[index]
        lines.append(line % filling + "\n")
        expected[index] += 1
    log = manifest.add_input("rules.log", "".join(lines).encode())
    rules = [(rule % filling).encode() for (rule, _), filling in forms]
    for name, count in (("rules-1k", 1000), ("rules-10k", 10_000), ("rules-100k", 100_000)):
        manifest.add_regexes(name, rules[:count], log, expected[:count])


# Steps over escapes, classes and the heads of groups; the group is a plain word.
PLAIN_WORD = re.compile(r"\\x[0-9a-fA-F]{2}|\\[pPkgx]\{[^}]*\}|\\."
                        r"|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|\(\?P?[<'=]\w+|\(\?[a-z-]+"
                        r"|([^\W\d_]{5,})")


def dead_variants(random: Random, dead_rules: list[str], count: int) -> list[str]:
    """Copies of rules that match nothing, each with one word misspelt and all else kept."""
    with_words = [(rule, words) for rule in dead_rules
                  if (words := [word for word in PLAIN_WORD.finditer(rule) if word[1]])]
    variants = []
    for rule, words in random.choices(with_words, k=count if with_words else 0):
        word = random.choice(words)
        misspelt = "".join(random.choices(word[1], k=len(word[1]) + 1))
        variants.append(rule[:word.start()] + misspelt + rule[word.end():])
    return variants


def add_padded(manifest: Manifest, random: Random, source: Path) -> None:
    for row in csv.DictReader(source.read_text().splitlines(), delimiter="\t"):
        counts = source.parent / "expected" / f"{row['name']}.txt"
        if row["kind"] != "regex" or not counts.exists():
            continue
        rules = (source.parent / row["patterns"]).read_bytes().splitlines()
        expected = [int(count) for count in counts.read_text().split()]
        dead = [rule.decode(errors="surrogateescape")
                for rule, count in zip(rules, expected) if count == 0]
        padding = [rule.encode(errors="surrogateescape")
                   for rule in dead_variants(random, dead, 9 * len(rules))]
        if padding:
            data = str((source.parent / row["input"]).resolve())
            manifest.add_regexes(f"{row['name']}-x1", rules, data, expected, row["mode"])
            manifest.add_regexes(f"{row['name']}-x10", rules + padding, data,
                                 expected + [0] * len(padding), row["mode"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write manifest.tsv and its files")
    parser.add_argument("--pad", type=Path, metavar="MANIFEST", help="one with expected counts")
    arguments = parser.parse_args()
    manifest = Manifest(arguments.folder)
    for add in (add_near_misses, add_repeats, add_deep_walks, add_dna, add_many_words,
                add_many_rules):
        add(manifest, Random(add.__name__))
    if arguments.pad:
        add_padded(manifest, Random("padding"), arguments.pad)


if __name__ == "__main__":
    main()
