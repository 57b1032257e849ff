#!/usr/bin/env python3
"""Writes builtin.c, the built-in statistics, from what a Debian system has installed.

Usage: make_builtin.py > builtin.c

It mixes kinds of data, none of which is a benchmark input. The result depends on the packages
present, so it is committed and not made at build time.
"""
import collections
import glob
import gzip
import math
import os
from typing import Counter, Iterable, List, Tuple

BYTES_PER_KIND = 3_000_000
BYTES_PER_FILE = 30_000
# Compressed and encrypted data, in which all pairs are alike. It also keeps every chance above 0.
UNIFORM_SHARE = 0.08
LOWEST = ord("#")
HIGHEST = ord("~")

KINDS: List[Tuple[float, List[str]]] = [
    (0.20, ["/usr/share/doc/*/README*", "/usr/share/doc/*/NEWS*", "/usr/share/man/man7/*"]),
    (0.08, ["/usr/share/doc/*/changelog.Debian.gz"]),
    (0.18, ["/var/log/dpkg.log*", "/var/log/alternatives.log*", "/var/log/apt/*.log*",
            "/var/log/fontconfig.log"]),
    (0.08, ["/var/lib/dpkg/info/*.md5sums", "/var/lib/dpkg/info/*.list"]),
    (0.12, ["/usr/share/doc/*/*.html", "/usr/share/doc/*/*/*.html", "/usr/share/mime/*/*.xml"]),
    (0.08, ["/usr/include/*.h", "/usr/share/perl/*/*.pm"]),
    (0.08, ["/usr/share/man/[a-z][a-z]/man*/*", "/usr/share/man/zh_CN/man*/*"]),
    (0.10, ["/usr/bin/*"]),
]


def samples(patterns: List[str]) -> Iterable[bytes]:
    paths = sorted(path for pattern in patterns for path in glob.glob(pattern)
                   if os.path.isfile(path) and not os.path.islink(path))
    wanted = BYTES_PER_KIND // BYTES_PER_FILE * 4
    for path in paths[::max(1, len(paths) // wanted)]:
        with gzip.open(path) if path.endswith(".gz") else open(path, "rb") as file:
            yield file.read(max(BYTES_PER_FILE, BYTES_PER_KIND // len(paths)))


def pair_chances() -> List[List[float]]:
    chances = [[UNIFORM_SHARE / 65536] * 256 for _ in range(256)]
    for share, patterns in KINDS:
        counts: Counter[Tuple[int, int]] = collections.Counter()
        for sample in samples(patterns):
            counts.update(zip(sample, sample[1:]))
        total = sum(counts.values())
        for (first, second), count in counts.items():
            chances[first][second] += share * count / total
    return chances


def row_text(weights: List[float]) -> str:
    total = sum(weights)
    letters = [chr(min(HIGHEST, LOWEST + round(-4 * math.log2(weight / total))))
               for weight in weights]
    escaped = ["\\" + letter if letter in "\\?" else letter for letter in letters]
    return "\n".join('    "' + "".join(escaped[at:at + 64]) + '"' for at in range(0, 256, 64))


def main() -> None:
    chances = pair_chances()
    print("/* Data written by make_builtin.py; stats.h gives its meaning. */")
    print('#include "stats/stats.h"\n\n/* clang-format off */')
    print("const char b2_builtin_surprises[257][257] = {")
    for weights in chances + [[sum(row) for row in chances]]:
        print(row_text(weights) + ",")
    print("};")


if __name__ == "__main__":
    main()
