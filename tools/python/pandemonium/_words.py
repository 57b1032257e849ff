"""A set of plain words, matched by Bouma2."""

import re
from functools import cached_property
from typing import Any, AnyStr, Iterable, Mapping, NoReturn

from . import _native
from ._characters import encode, fold
from ._errors import refusal
from ._matcher import PICKLE_VERSION, Matcher, check_pickle_version, is_bytes, split_names
from ._native import Match
from ._rule import Rule

KNOWN_FLAGS = int(re.IGNORECASE | re.ASCII | re.UNICODE)


class Words(Matcher):
    """Plain words, as a list or as a dict of name to word, with the calls of Set.

    The flags are re.IGNORECASE and re.ASCII. Words never change, and threads may share them.
    """

    __module__ = "pandemonium"

    def __init__(self, words: Iterable[AnyStr] | Mapping[Any, AnyStr], flags: int = 0) -> None:
        if flags & ~KNOWN_FLAGS:
            raise ValueError(f"{re.RegexFlag(int(flags) & ~KNOWN_FLAGS)!r} is not supported")
        self._build(*split_names(words), int(flags), longest=False)

    def __len__(self) -> int:
        return len(self._words)

    def __repr__(self) -> str:
        return f"<pandemonium.Words of {len(self)} words>"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "names": self._names, "words": self._words,
                "flags": self._flags}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle_version(state["version"])
        self._build(state["names"], state["words"], state["flags"], longest=False)

    def _build(self, names: tuple[Any, ...] | None, words: list[Any], flags: int,
               longest: bool) -> None:
        def refuse(index: int, reason: bytes) -> NoReturn:
            raise refusal(names[index] if names else index, reason.decode(), words[index])

        as_bytes = is_bytes(names, words)
        caseless = bool(flags & re.IGNORECASE)
        # Bouma2 folds ASCII. Other letters are folded beforehand, in the words and in each text.
        folds = caseless and not as_bytes and not flags & re.ASCII
        encoded = words if as_bytes else map(encode, map(fold, words) if folds else words)
        engine = _native.build_words(((word, caseless) for word in encoded), refuse, longest)
        self._load(engine, names, None, not as_bytes, not folds or not words, folds)
        self._names = names
        self._words = words
        self._flags = flags
        self._folds = folds
        self._takes_str = not as_bytes

    @cached_property
    def _leftmost_longest(self) -> "Words":
        """Bouma2 is told when it builds whether matches may overlap."""
        twin = Words.__new__(Words)
        twin._build(self._names, self._words, self._flags, longest=True)
        return twin

    def _disjoint_matches(self, text: AnyStr) -> list[Match[AnyStr]]:
        return self._leftmost_longest._longest_matches(text)

    def _rule(self, index: int) -> Rule:
        return Rule(self._names[index] if self._names else index, self._words[index], self._flags)

    def _encode(self, text: str) -> bytes:
        return encode(fold(text) if self._folds else text)
