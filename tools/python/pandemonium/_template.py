"""Templates of replacement, as re.sub reads them."""

import re
from functools import lru_cache
from typing import Any

# A reference to a group, or another escape, so that its backslash is not misread.
ESCAPE = re.compile(r"\\(?:g<(?P<name>[^>]+)>|[0-7]{3}|(?P<number>[1-9][0-9]?)|.)", re.DOTALL)


class Template:
    """Constant pieces, and the number or name of a group between each two."""

    def __init__(self, template: str | bytes) -> None:
        text = template if isinstance(template, str) else template.decode("latin-1")
        self.groups: list[int | str] = []
        self.pieces: list[Any] = []
        start = 0
        for escape in ESCAPE.finditer(text):
            if key := escape["name"] or escape["number"]:
                self.groups.append(int(key) if key.isascii() and key.isdigit() else key)
                self.pieces.append(unescape(template[start:escape.start()]))
                start = escape.end()
        self.pieces.append(unescape(template[start:]))

    def fill(self, match: Any) -> Any:
        if not self.groups:
            return self.pieces[0]
        empty = self.pieces[0][:0]
        parts = [self.pieces[0]]
        for group, piece in zip(self.groups, self.pieces[1:]):
            try:
                parts += match[group] or empty, piece
            except IndexError:
                raise IndexError(f"rule {match.rule!r} has no group {group!r}") from None
        return empty.join(parts)


def unescape(piece: Any) -> Any:
    return re.sub(piece[:0], piece, piece[:0])


@lru_cache(maxsize=256)
def parse_template(template: str | bytes) -> Template:
    return Template(template)
