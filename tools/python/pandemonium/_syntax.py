"""From re's syntax to PCRE2's.

re's own parser reads the pattern, so its syntax and its errors are re's by construction. The tree
is written out in PCRE2's plainest spelling that has the same meaning. Groups lose their names,
which PCRE2 restricts, and keep their numbers.
"""

import re
from dataclasses import dataclass
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from . import _native
from ._characters import LAST_CHARACTER, Range, complement, stand_in, with_stand_ins

# Plain integers: arithmetic on re's enumeration is slow.
IGNORECASE, MULTILINE, DOTALL, ASCII, UNICODE, LOCALE = map(
    int, (re.IGNORECASE, re.MULTILINE, re.DOTALL, re.ASCII, re.UNICODE, re.LOCALE))

ASCII_CLASSES: dict[str, list[Range]] = {
    "DIGIT": [(0x30, 0x39)],
    "SPACE": [(0x09, 0x0D), (0x20, 0x20)],
    "WORD": [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)],
}
UNICODE_ESCAPES = {"DIGIT": r"\d", "NOT_DIGIT": r"\D", "WORD": r"\w", "NOT_WORD": r"\W"}
# PCRE2's \s lacks U+001C to U+001F, and has U+180E.
UNICODE_SPACES: list[Range] = [
    (0x09, 0x0D), (0x1C, 0x20), (0x85, 0x85), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A),
    (0x2028, 0x2029), (0x202F, 0x202F), (0x205F, 0x205F), (0x3000, 0x3000)]
# Cases of one letter to re, but not to PCRE2.
WIDER_CASES = [(0x49, 0x69, 0x130, 0x131), (0x390, 0x1FD3), (0x3B0, 0x1FE3), (0xFB05, 0xFB06)]
HAS_WIDER_CASES = frozenset(code for cases in WIDER_CASES for code in cases)

ASCII_BOUNDARY = "(?:(?<={0})(?!{0})|(?<!{0})(?={0}))".format("[0-9A-Za-z_]")
EMPTY_TEXT_HAS_NO_BOUNDARY = re.search(r"\B", "") is not None  # from Python 3.14
REPEAT_SUFFIXES = {"MAX_REPEAT": "", "MIN_REPEAT": "?", "POSSESSIVE_REPEAT": "+"}
ATOMS = {"LITERAL", "NOT_LITERAL", "ANY", "IN", "SUBPATTERN", "ATOMIC_GROUP"}
MAY_TURN_UNICODE_ON = re.compile(r"\(\?[a-zA-Z]*u")


@dataclass(frozen=True)
class Translation:
    source: bytes
    options: int  # the library's flags
    flags: int  # re's, with those that the pattern sets
    groupindex: dict[str, int]
    closing_order: tuple[int, ...]  # every group, as the closing parentheses come
    may_be_empty: bool


def spell(code: int) -> str:
    if code < 0x20 or code >= 0x7F:
        return f"\\x{{{code:x}}}"
    character = chr(code)
    return character if character.isalnum() or character in " _" else "\\" + character


def other_ascii_case(ranges: list[Range]) -> list[Range]:
    return [(max(low, first) ^ 0x20, min(high, last) ^ 0x20)
            for first, last in ((0x41, 0x5A), (0x61, 0x7A))
            for low, high in ranges if low <= last and high >= first]


class Writer:
    """Writes one tree. Throughout, `flags` are re's at that place in the pattern.

    If any part of the pattern follows Unicode then PCRE2 does so for all of it, and the parts that
    keep to ASCII are spelled out.
    """

    def __init__(self, is_text: bool, unicode: bool) -> None:
        self.is_text = is_text
        self.unicode = unicode
        self.closing_order: list[int] = []

    def is_spelled_out(self, flags: int) -> bool:
        return self.unicode and not flags & UNICODE

    def pcre2_folds(self, flags: int) -> bool:
        return bool(flags & IGNORECASE) and not self.is_spelled_out(flags)

    def sequence(self, items: Any, flags: int) -> str:
        if flags & LOCALE:
            raise re.error("re.LOCALE is not supported")
        parts = []
        for index, (operation, value) in enumerate(items.data):
            if operation.name == "AT":
                parts.append(self.anchor(value.name, flags, items[index + 1:]))
            else:
                parts.append(self.item(operation.name, value, flags))
        return "".join(parts)

    def item(self, kind: str, value: Any, flags: int) -> str:
        match kind:
            case "LITERAL":
                return self.literal(value, flags)
            case "NOT_LITERAL":
                return self.bracket([(value, value)], [], True, flags)
            case "IN":
                return self.character_class(value, flags)
            case "ANY":
                return "(?s:.)" if flags & DOTALL else "."
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                return self.repeat(flags, *value) + REPEAT_SUFFIXES[kind]
            case "SUBPATTERN":
                return self.group(flags, *value)
            case "BRANCH":
                return "(?:" + "|".join(self.sequence(branch, flags) for branch in value[1]) + ")"
            case "ATOMIC_GROUP":
                return f"(?>{self.sequence(value, flags)})"
            case "ASSERT" | "ASSERT_NOT":
                return self.lookaround(flags, "=" if kind == "ASSERT" else "!", *value)
            case "GROUPREF":
                return f"(?i:\\g{{{value}}})" if flags & IGNORECASE else f"\\g{{{value}}}"
            case "GROUPREF_EXISTS":
                branches = (self.sequence(part, flags) for part in value[1:] if part is not None)
                return f"(?({value[0]}){'|'.join(branches)})"
            case "FAILURE":
                return "(?!)"
        raise re.error(f"re's {kind} is not supported")

    def literal(self, code: int, flags: int) -> str:
        if flags & IGNORECASE and (self.is_spelled_out(flags)
                                   or self.unicode and code in HAS_WIDER_CASES):
            return self.bracket([(code, code)], [], False, flags)
        return spell(stand_in(code))

    def character_class(self, members: Any, flags: int) -> str:
        ranges: list[Range] = []
        categories = []
        negated = False
        for operation, value in members:
            match operation.name:
                case "NEGATE":
                    negated = True
                case "LITERAL":
                    ranges.append((value, value))
                case "RANGE":
                    ranges.append(value)
                case "CATEGORY":
                    categories.append(value.name.removeprefix("CATEGORY_"))
                case unknown:
                    raise re.error(f"re's {unknown} is not supported")
        return self.bracket(ranges, categories, negated, flags)

    def missing_cases(self, ranges: list[Range], flags: int) -> list[Range]:
        """The other cases of these characters that PCRE2 would not add by itself."""
        if not flags & IGNORECASE or not self.unicode:
            return []
        if self.is_spelled_out(flags):
            return other_ascii_case(ranges)
        return [(code, code) for cases in WIDER_CASES
                if any(low <= case <= high for case in cases for low, high in ranges)
                for code in cases]

    def bracket(self, ranges: list[Range], categories: list[str], negated: bool, flags: int) -> str:
        ranges = ranges + self.missing_cases(ranges, flags)
        last = LAST_CHARACTER if self.is_text else 0xFF
        escapes = ""
        for name in categories:
            if flags & UNICODE and name in UNICODE_ESCAPES:
                escapes += UNICODE_ESCAPES[name]
            else:
                kind = name.removeprefix("NOT_")
                members = UNICODE_SPACES if flags & UNICODE else ASCII_CLASSES[kind]
                ranges += members if kind == name else complement(members, last)
        if escapes and not ranges and not negated and len(categories) == 1:
            return escapes
        if not escapes:
            # PCRE2 is slow to fold a range that runs to the last character.
            others = complement(ranges, last)
            if not others:
                return "(?:(?!))" if negated else "(?s:.)"
            if others[-1][1] != last:
                ranges, negated = others, not negated
        if self.is_text:
            ranges = with_stand_ins(ranges)
        listed = "".join(spell(low) if low == high else f"{spell(low)}-{spell(high)}"
                         for low, high in ranges)
        return f"[{'^' * negated}{escapes}{listed}]"

    def repeat(self, flags: int, least: int, most: int, body: Any) -> str:
        text = self.sequence(body, flags)
        if len(body) != 1 or body[0][0].name not in ATOMS:
            text = f"(?:{text})"
        return f"{text}{{{least},{'' if most == _parser.MAXREPEAT else most}}}"

    def group(self, flags: int, number: int | None, added: int, removed: int, body: Any) -> str:
        inner = flags & ~(ASCII | UNICODE) if added & (ASCII | UNICODE) else flags
        inner = (inner | added) & ~removed
        text = self.sequence(body, inner)
        if number is not None:
            self.closing_order.append(number)
            return f"({text})"
        if self.pcre2_folds(inner) == self.pcre2_folds(flags):
            return f"(?:{text})"
        return f"(?i:{text})" if self.pcre2_folds(inner) else f"(?-i:{text})"

    def lookaround(self, flags: int, sign: str, direction: int, body: Any) -> str:
        least, most = body.getwidth()
        if direction < 0 and least != most:
            raise re.error("look-behind requires fixed-width pattern")
        text = f"(?{'<' * (direction < 0)}{sign}{self.sequence(body, flags)})"
        # Before 10.45, PCRE2 finds no (?=a)b?a in "a". An empty group turns that shortcut off.
        return "(?:)" + text if text.startswith("(?=") else text

    def anchor(self, kind: str, flags: int, rest: Any) -> str:
        """Two anchors differ only at the text's end, and so not if the `rest` takes a character."""
        match kind:
            case "AT_BEGINNING" if flags & MULTILINE:
                return "(?m:^)" if rest.getwidth()[0] > 0 else r"(?<![^\n])"
            case "AT_BEGINNING" | "AT_BEGINNING_STRING":
                return "^"
            case "AT_END":
                return "(?m:$)" if flags & MULTILINE else "$"
            case "AT_END_STRING":
                return r"\z"
            case "AT_BOUNDARY":
                return ASCII_BOUNDARY if self.is_spelled_out(flags) else r"\b"
            case "AT_NON_BOUNDARY":
                text = f"(?!{ASCII_BOUNDARY})" if self.is_spelled_out(flags) else r"\B"
                is_alike = EMPTY_TEXT_HAS_NO_BOUNDARY or rest.getwidth()[0] > 0
                return text if is_alike else text + r"(?!\A\z)"
        raise re.error(f"re's {kind} is not supported")


def translate(pattern: str | bytes, flags: int) -> Translation:
    """Raises what re.compile raises, and re.error for what has no spelling in PCRE2."""
    tree = _parser.parse(pattern, flags)
    flags = int(tree.state.flags)
    unicode = isinstance(pattern, str) and bool(flags & UNICODE
                                                or MAY_TURN_UNICODE_ON.search(pattern))
    writer = Writer(isinstance(pattern, str), unicode)
    source = writer.sequence(tree, flags)
    options = _native.CASELESS if writer.pcre2_folds(flags) else 0
    if writer.is_text:
        options |= _native.UTF8 | (_native.UCP if unicode else _native.ASCII_CASE)
    return Translation(source.encode(), options, flags, dict(tree.state.groupdict),
                       tuple(writer.closing_order), tree.getwidth()[0] == 0)
