"""What Set and Words have in common, on top of the extension's calls."""

import copyreg
import sys
from itertools import islice
from typing import IO, Any, AnyStr, Callable, Iterable, Iterator, Mapping, NoReturn

from . import _native
from ._characters import encode
from ._errors import GaveUpError
from ._files import Path, name_of, read_blocks
from ._native import Match
from ._rule import Rule
from ._template import parse_template

BATCH_SIZE = 1 << 14  # texts in one call of the library, which bounds its working memory
PICKLE_VERSION = 1


def split_names(rules: Iterable[Any] | Mapping[Any, Any]) -> tuple[tuple[Any, ...] | None,
                                                                   list[Any]]:
    """The names, or None if rules go by index, and the patterns."""
    if isinstance(rules, (str, bytes)):
        raise TypeError("expected a list or dict of rules, not a single one")
    if isinstance(rules, Mapping):
        return tuple(rules), list(rules.values())
    return None, list(rules)


def is_bytes(names: tuple[Any, ...] | None, patterns: list[Any]) -> bool:
    """Checks that the patterns are all str or all bytes."""
    kind = bytes if patterns and isinstance(patterns[0], bytes) else str
    for index, pattern in enumerate(patterns):
        if not isinstance(pattern, kind):
            raise TypeError(f"rule {names[index] if names else index!r}: expected "
                            f"{kind.__name__}, not {type(pattern).__name__}")
    return kind is bytes


def check_pickle_version(version: int) -> None:
    if version > PICKLE_VERSION:
        raise ValueError("this pickle is from a later release of pandemonium")


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return (value is None or isinstance(value, float) and value != value
            or pandas is not None and pandas.isna(value) is True)


class Matcher(_native.Matcher):
    _takes_str: bool

    def finditer(self, text: AnyStr, *, overlapping: bool = False) -> Iterator[Match[AnyStr]]:
        """The matches from left to right: at each step the leftmost, longest, and first in order.

        With `overlapping`, every match that each rule has by itself, by start and then by rule.
        """
        return iter(self._every_match(text) if overlapping else self._disjoint_matches(text))

    def sub(self, repl: AnyStr | Callable[[Match[AnyStr]], AnyStr], text: AnyStr,
            count: int = 0) -> AnyStr:
        """Replaces what `finditer` finds, by a template or a function as in re.sub."""
        return self.subn(repl, text, count)[0]

    def subn(self, repl: AnyStr | Callable[[Match[AnyStr]], AnyStr], text: AnyStr,
             count: int = 0) -> tuple[AnyStr, int]:
        """As `sub`, with the number of replacements."""
        replacement = repl if callable(repl) else parse_template(repl).fill
        matches = self._disjoint_matches(text)
        if count:
            del matches[max(count, 0):]
        whole: Any = text
        if not isinstance(whole, (str, bytes)):
            whole = bytes(whole)
        empty = whole[:0]
        parts = []
        done = 0
        for match in matches:
            start, end = match.span()
            new = replacement(match)
            parts += [whole[done:start], empty if new is None else new]
            done = end
        parts.append(whole[done:])
        return empty.join(parts), len(matches)

    def search_many(self, texts: Iterable[AnyStr | None]) -> list[Match[AnyStr] | None]:
        """`search` for each text. Missing values, such as None and NaN, match nothing."""
        return self._in_batches(texts, _native.MODE_CLASSIFY)

    def which_many(self, texts: Iterable[AnyStr | None]) -> list[list[Any]]:
        """`which` for each text. Missing values match nothing."""
        return self._in_batches(texts, _native.MODE_WHICH)

    def classify(self, texts: Iterable[AnyStr | None]) -> list[Any]:
        """For each text, the name or index of the first rule that matches, or None."""
        return self._in_batches(texts, _native.MODE_FIRST)

    def scan(self, file: Path | IO[Any], *, encoding: str | None = None,
             errors: str | None = None) -> Iterator[tuple[int, Match[Any]]]:
        """`search` for each line of a file, given by path or open: (line number, match) pairs.

        The file may be compressed. A match's `string` is its line, without LF or CR LF.
        """
        for first_line, block in read_blocks(file, self._takes_str, encoding, errors):
            pairs: list[tuple[int, Match[Any]]] = []
            try:
                self._scan_block(block, first_line, pairs)
            except GaveUpError as error:
                error.line, error.index = error.index, None
                error.args = (f"{name_of(file)}:{error.line}: {error}",)
                yield from pairs
                raise
            yield from pairs

    def _in_batches(self, texts: Iterable[Any], mode: int) -> list[Any]:
        if isinstance(texts, (str, bytes)) or getattr(texts, "ndim", 1) != 1:
            raise TypeError(f"expected a list or column of texts, not {type(texts).__name__}")
        rest = iter(texts)
        answers: list[Any] = []
        while batch := tuple(islice(rest, BATCH_SIZE)):
            try:
                answers += self._batch(batch, len(answers), mode)
            except GaveUpError as error:
                error.args = (f"item {error.index}: {error}",)
                raise
        return answers

    def _disjoint_matches(self, text: AnyStr) -> list[Match[AnyStr]]:
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: object) -> Any:
        return self

    # The extension calls the rest.

    def _rule(self, index: int) -> Rule:
        raise NotImplementedError

    def _encode(self, text: str) -> bytes:
        return encode(text)

    def _give_up(self, rule: int, reason: str, place: int) -> NoReturn:
        name = self._rule(rule).name
        error = GaveUpError(f"gave up on rule {name!r}: {reason}")
        error.rule = name
        error.index = place if place >= 0 else None
        raise error

    def _refuse_text(self, value: object, index: int) -> None:
        """Returns only for a missing value in a batch."""
        if index < 0 or not is_missing(value):
            item = f"item {index}: " if index >= 0 else ""
            expected = "str" if self._takes_str else "bytes"
            raise TypeError(f"{item}these rules match {expected}, not {type(value).__name__}")
