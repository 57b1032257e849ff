"""Python's characters as the libraries see them.

UTF-8 has no surrogates. In texts and patterns alike, each is replaced by a stand-in from a plane
that Unicode leaves empty. Like a surrogate, that is one character, with no case and in no class.
"""

import re
from re import _casefix  # type: ignore[attr-defined]
from typing import Iterable

Range = tuple[int, int]  # both ends included

LAST_CHARACTER = 0x10FFFF
SURROGATES = (0xD800, 0xDFFF)
STAND_IN_SHIFT = 0xD0000
STAND_INS = (SURROGATES[0] + STAND_IN_SHIFT, SURROGATES[1] + STAND_IN_SHIFT)

_SURROGATE = re.compile("[\ud800-\udfff]")


def stand_in(code: int) -> int:
    return code + STAND_IN_SHIFT if SURROGATES[0] <= code <= SURROGATES[1] else code


def encode(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub(lambda found: chr(stand_in(ord(found[0]))), text).encode()


def complement(ranges: Iterable[Range], last: int = LAST_CHARACTER) -> list[Range]:
    gaps = []
    start = 0
    for low, high in sorted(ranges):
        if low > start:
            gaps.append((start, low - 1))
        start = max(start, high + 1)
    return gaps + [(start, last)] * (start <= last)


def with_stand_ins(ranges: list[Range]) -> list[Range]:
    """The same characters, with the stand-ins in or out as the surrogates are."""
    moved = [(stand_in(max(low, SURROGATES[0])), stand_in(min(high, SURROGATES[1])))
             for low, high in ranges if low <= SURROGATES[1] and high >= SURROGATES[0]]
    others = complement([*complement(ranges), SURROGATES, STAND_INS])
    return complement(complement(others + moved)) or ranges


class _Folds(dict[int, int]):
    def __missing__(self, code: int) -> int:
        lower = ord(chr(code).lower()[0])
        folded = self[code] = min((lower, *_casefix._EXTRA_CASES.get(lower, ())))
        return folded


_FOLDS = _Folds()


def fold(text: str) -> str:
    """Replaces each character by one that stands for all its cases under re.IGNORECASE."""
    return text.translate(_FOLDS)
