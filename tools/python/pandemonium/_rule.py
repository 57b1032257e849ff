"""One rule, and the parts of a Match that are seldom used."""

from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._template import parse_template


@dataclass(frozen=True)
class Rule:
    """What `Match.re` gives: re.Pattern's attributes, and the rule's name or index."""

    name: Any
    pattern: str | bytes
    flags: int
    # For each group from 1: its name or "", and the library's type of field.
    _groups: tuple[tuple[str, int], ...] = field(default=(), repr=False)
    # The groups as their closing parentheses come; empty if that is unknown.
    _closing_order: tuple[int, ...] = field(default=(), repr=False)

    @property
    def groups(self) -> int:
        return len(self._groups)

    @property
    def groupindex(self) -> dict[str, int]:
        return {name: numbers[0] for name, numbers in self._named_groups().items()}

    def _named_groups(self) -> dict[str, tuple[int, ...]]:
        named: dict[str, tuple[int, ...]] = {}
        for number, (name, _) in enumerate(self._groups, 1):
            if name:
                named[name] = (*named.get(name, ()), number)
        return named

    def _lastindex(self, match: _native.Match[Any]) -> int | None:
        order = self._closing_order[::-1] or range(1, self.groups + 1)
        took_part = [group for group in order if match.end(group) >= 0]
        return max(took_part, key=match.end) if took_part else None

    def _lastgroup(self, match: _native.Match[Any]) -> str | None:
        group = self._lastindex(match)
        return None if group is None else self._groups[group - 1][0] or None

    def _expand(self, match: _native.Match[Any], template: str | bytes) -> Any:
        return parse_template(template).fill(match)

    def _fields(self, match: _native.Match[Any]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for (name, kind), text in zip(self._groups, match.groups()):
            if name and text is not None and name not in fields:
                fields[name] = number_or_text(kind, text) if kind else text
        return fields

    def _describe(self, match: _native.Match[Any]) -> str:
        return (f"<pandemonium.Match object; rule={self.name!r}, span={match.span()}, "
                f"match={match[0]!r:.50}>")


def number_or_text(kind: int, text: str | bytes) -> int | float | str | bytes:
    encoded = text.encode(errors="replace") if isinstance(text, str) else text
    number = _native.field_number(kind, encoded)
    try:
        return int(number) if kind == _native.FIELD_INT else float(number)
    except ValueError:  # it is no number, or has more digits than Python converts
        return text
