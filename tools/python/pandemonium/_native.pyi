"""The extension in native/. Of all this, only Match and Matcher's search and which are public."""

from typing import Any, AnyStr, Callable, Generic, Iterable, NoReturn, TypeVar, final, overload

from ._rule import Rule

_T = TypeVar("_T")
_Refuse = Callable[[int, bytes], NoReturn]  # takes the rule's index, and the reason
# message, excerpt, file, the rule's index or -1, errno or 0, whether it is only a warning
_Problem = tuple[bytes, bytes, bytes, int, int, bool]
# name, pattern as written, pattern as expanded, flags, each group's field name and type
_Entry = tuple[bytes, bytes, bytes, int, list[tuple[bytes, int]]]

VERSION: str
# The library's constants, without PAN_.
CASELESS: int
MULTILINE: int
DOTALL: int
EXTENDED: int
UTF8: int
UCP: int
ASCII_CASE: int
MODE_FIRST: int
MODE_WHICH: int
MODE_CLASSIFY: int
FORM_LIST: int
FORM_NAMED: int
FORM_COLUMNS: int
FORM_GROK: int
FIELD_INT: int

def build_patterns(patterns_and_flags: Iterable[tuple[bytes, int]], refuse: _Refuse,
                   match_limit: int, /) -> object:
    """Returns an engine."""

def build_words(words_and_caseless: Iterable[tuple[bytes, bool]], refuse: _Refuse,
                leftmost_longest: bool, /) -> object:
    """Returns an engine."""

def read_rules(forms_and_paths: list[tuple[int, bytes]],
               origins_and_patterns: list[tuple[bytes, bytes]], flags: int, match_limit: int,
               problems: list[_Problem], /) -> tuple[object, list[_Entry]]:
    """Returns an engine, or None if a rule is bad, and all the rules. Appends to `problems`."""

def field_number(type: int, captured: bytes, /) -> bytes:
    """Empty if the text is no number."""

@final
class Match(Generic[AnyStr]):
    @property
    def rule(self) -> Any: ...
    @property
    def re(self) -> Rule: ...
    @property
    def string(self) -> AnyStr: ...
    @property
    def regs(self) -> tuple[tuple[int, int], ...]: ...
    @property
    def pos(self) -> int: ...
    @property
    def endpos(self) -> int: ...
    @property
    def lastindex(self) -> int | None: ...
    @property
    def lastgroup(self) -> str | None: ...
    @overload
    def group(self) -> AnyStr: ...
    @overload
    def group(self, group: int | str, /) -> AnyStr | Any: ...
    @overload
    def group(self, first: int | str, second: int | str, /,
              *more: int | str) -> tuple[AnyStr | Any, ...]: ...
    @overload
    def groups(self) -> tuple[AnyStr | Any, ...]: ...
    @overload
    def groups(self, default: _T) -> tuple[AnyStr | _T, ...]: ...
    @overload
    def groupdict(self) -> dict[str, AnyStr | Any]: ...
    @overload
    def groupdict(self, default: _T) -> dict[str, AnyStr | _T]: ...
    def fields(self) -> dict[str, AnyStr | int | float]: ...
    def span(self, group: int | str = 0, /) -> tuple[int, int]: ...
    def start(self, group: int | str = 0, /) -> int: ...
    def end(self, group: int | str = 0, /) -> int: ...
    def expand(self, template: AnyStr, /) -> AnyStr: ...
    def __getitem__(self, group: int | str, /) -> AnyStr | Any: ...

class Matcher:
    """A subclass gives _rule, _encode, _give_up and _refuse_text, which the extension calls."""

    @overload
    def search(self, text: str, /) -> Match[str] | None: ...
    @overload
    def search(self, text: bytes | bytearray | memoryview, /) -> Match[bytes] | None: ...
    def which(self, text: str | bytes | bytearray | memoryview, /) -> list[Any]: ...
    def _load(self, engine: object, names: tuple[Any, ...] | None,
              named_groups: tuple[dict[str, tuple[int, ...]], ...] | None, takes_str: bool,
              takes_bytes: bool, folds: bool, /) -> None: ...
    def _every_match(self, text: AnyStr, /) -> list[Match[AnyStr]]: ...
    def _longest_matches(self, text: AnyStr, /) -> list[Match[AnyStr]]: ...
    def _scan_block(self, lines: AnyStr, first_line: int,
                    pairs: list[tuple[int, Match[AnyStr]]], /) -> None: ...
    def _batch(self, texts: tuple[Any, ...], first_index: int, mode: int, /) -> list[Any]: ...
