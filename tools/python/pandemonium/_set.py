"""A set of regular expressions."""

import re
from functools import lru_cache
from typing import Any, AnyStr, Iterable, Literal, Mapping, NoReturn, Sequence, TypeVar

from . import _native, _pcre2_rules
from ._characters import encode
from ._errors import refusal
from ._files import Path
from ._matcher import PICKLE_VERSION, Matcher, check_pickle_version, is_bytes, split_names
from ._native import Match
from ._pcre2_rules import FORMS, Source, with_form
from ._rule import Rule
from ._syntax import Translation, translate

Pattern = str | bytes | re.Pattern[str] | re.Pattern[bytes]
SomeSet = TypeVar("SomeSet", bound="Set")

KNOWN_FLAGS = int(re.IGNORECASE | re.MULTILINE | re.DOTALL | re.VERBOSE | re.ASCII | re.UNICODE)
DEFAULT_MATCH_LIMIT = 10_000_000
UNPICKLED_SETS_KEPT = 4


class Set(Matcher):
    """Regular expressions in re's syntax, as a list or as a dict of name to pattern.

    A compiled pattern brings its own flags. `match_limit` bounds the work on one match; past it,
    a call raises GaveUpError. A Set never changes, and threads may share it.
    """

    __module__ = "pandemonium"

    def __init__(self, patterns: Iterable[Pattern] | Mapping[Any, Pattern], flags: int = 0, *,
                 match_limit: int = DEFAULT_MATCH_LIMIT) -> None:
        check_settings(flags, match_limit)
        names, given = split_names(patterns)
        texts = [each.pattern if isinstance(each, re.Pattern) else each for each in given]
        as_bytes = is_bytes(names, texts)
        rules = [Rule(name, text, flags_for(each, int(flags)))
                 for name, text, each in zip(names or range(len(given)), texts, given)]
        self._adopt_from_re(*build_from_re(rules, match_limit), rules, as_bytes, match_limit)

    @classmethod
    def from_files(cls: type[SomeSet], paths: Path | Iterable[Path], flags: int = 0, *,
                   form: Literal["named", "list", "columns"] = "named",
                   grok: Path | Iterable[Path] | None = None,
                   match_limit: int = DEFAULT_MATCH_LIMIT) -> SomeSet:
        """Reads rules in PCRE2's syntax from files or folders, as pangrep does.

        A line is `NAME:/pattern/flags`; in the form "list" a pattern, and in "columns" a name,
        blanks and a pattern. `grok` names files or folders of definitions, or "builtin".
        """
        check_settings(flags, match_limit)
        if form not in FORMS:
            raise ValueError(f"form must be one of {', '.join(FORMS)}, not {form!r}")
        files = with_form(_native.FORM_GROK, grok) + with_form(FORMS[form], paths)
        self = cls.__new__(cls)
        self._adopt(*_pcre2_rules.read(files, [], int(flags), False, match_limit), False,
                    match_limit)
        return self

    @classmethod
    def from_pcre2(cls: type[SomeSet], patterns: Iterable[AnyStr] | Mapping[Any, AnyStr],
                   flags: int = 0, *, grok: Path | Iterable[Path] | None = None,
                   match_limit: int = DEFAULT_MATCH_LIMIT) -> SomeSet:
        """As Set(), for patterns in PCRE2's syntax, with `grok` as in `from_files`."""
        check_settings(flags, match_limit)
        names, texts = split_names(patterns)
        as_bytes = is_bytes(names, texts)
        named = list(zip(names or range(len(texts)), texts if as_bytes else map(encode, texts)))
        files = with_form(_native.FORM_GROK, grok)
        self = cls.__new__(cls)
        self._adopt(*_pcre2_rules.read(files, named, int(flags), as_bytes, match_limit), as_bytes,
                    match_limit)
        return self

    @property
    def rules(self) -> tuple[Rule, ...]:
        return self._rules

    def __len__(self) -> int:
        return len(self._rules)

    def __repr__(self) -> str:
        return f"<pandemonium.Set of {len(self)} rules>"

    def __getstate__(self) -> dict[str, Any]:
        """Plain values only. Rules from files go as they were expanded, and need no file again."""
        return {"version": PICKLE_VERSION, "bytes": not self._takes_str,
                "match_limit": self._match_limit, "pcre2": self._pcre2_sources,
                "rules": [(rule.name, rule.pattern, rule.flags, rule._groups)
                          for rule in self._rules]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle_version(state["version"])
        rules = [Rule(*rule) for rule in state["rules"]]
        sources, match_limit = state["pcre2"], state["match_limit"]
        if sources is None:
            built = build_from_re_cached(tuple(rules), match_limit)
            self._adopt_from_re(*built, rules, state["bytes"], match_limit)
        else:
            engine = build_cached(tuple(rules), tuple(sources), match_limit)
            self._adopt(engine, rules, sources, state["bytes"], match_limit)

    def _adopt_from_re(self, engine: object, translations: list[Translation], rules: list[Rule],
                       as_bytes: bool, match_limit: int) -> None:
        self._adopt(engine, list(map(with_groups, rules, translations)), None, as_bytes,
                    match_limit)
        self._may_be_empty = any(each.may_be_empty for each in translations)

    def _adopt(self, engine: object, rules: list[Rule], pcre2_sources: list[Source] | None,
               as_bytes: bool, match_limit: int) -> None:
        self._load(engine, tuple(rule.name for rule in rules),
                   tuple(rule._named_groups() for rule in rules), not as_bytes, True, False)
        self._rules = tuple(rules)
        self._pcre2_sources = pcre2_sources
        self._takes_str = not as_bytes
        self._match_limit = match_limit
        self._may_be_empty = True

    def _rule(self, index: int) -> Rule:
        return self._rules[index]

    def _disjoint_matches(self, text: AnyStr) -> list[Match[AnyStr]]:
        if len(self._rules) == 1:
            return self._every_match(text)
        longest = self._longest_matches(text)
        if not longest or not self._may_be_empty:
            return longest
        return with_empty_matches(longest, self._every_match(text))


def with_empty_matches(longest: list[Match[AnyStr]],
                       every: list[Match[AnyStr]]) -> list[Match[AnyStr]]:
    """The library leaves empty matches out, as grep does. re has them where no other match is."""
    candidates = [match for match in longest if match.start() < match.end()]
    candidates += (match for match in every if match.start() == match.end())
    matches = []
    free = 0
    for match in sorted(candidates, key=Match.start):
        start, end = match.span()
        if start >= free:
            matches.append(match)
            free = max(end, start + 1)
    return matches


def check_settings(flags: int, match_limit: int) -> None:
    if flags & ~KNOWN_FLAGS:
        raise ValueError(f"{re.RegexFlag(int(flags) & ~KNOWN_FLAGS)!r} is not supported")
    if not 0 < match_limit < 1 << 32:
        raise ValueError("match_limit must be from 1 to 4,294,967,295")


def flags_for(pattern: Pattern, flags: int) -> int:
    if not isinstance(pattern, re.Pattern):
        return flags
    return flags | pattern.flags & ~int(re.UNICODE)  # which re sets by itself, unless ASCII is


def translate_rule(rule: Rule) -> Translation:
    try:
        return translate(rule.pattern, rule.flags)
    except re.error as error:
        refused = refusal(rule.name, error.msg, rule.pattern, error.pos)
    except (ValueError, OverflowError) as error:
        refused = refusal(rule.name, str(error), rule.pattern)
    except RecursionError:
        refused = refusal(rule.name, "parentheses are too deeply nested", rule.pattern)
    if pcre2_accepts(rule.pattern):
        refused.add_note("If this is PCRE2's syntax, use Set.from_pcre2.")
    raise refused


def pcre2_accepts(pattern: str | bytes) -> bool:
    source = pattern if isinstance(pattern, bytes) else encode(pattern)
    return _native.read_rules([], [(b"", source)], _native.UTF8, DEFAULT_MATCH_LIMIT,
                              [])[0] is not None


def with_groups(rule: Rule, translation: Translation) -> Rule:
    names = {number: name for name, number in translation.groupindex.items()}
    groups = tuple((names.get(number, ""), 0) for number in sorted(translation.closing_order))
    return Rule(rule.name, rule.pattern, translation.flags, groups, translation.closing_order)


def build(rules: Sequence[Rule], sources: Iterable[Source], match_limit: int) -> object:
    def refuse(index: int, reason: bytes) -> NoReturn:
        raise refusal(rules[index].name, reason.decode(errors="replace"), rules[index].pattern)

    return _native.build_patterns(sources, refuse, match_limit)


def build_from_re(rules: Sequence[Rule], match_limit: int) -> tuple[object, list[Translation]]:
    translations = [translate_rule(rule) for rule in rules]
    sources = [(each.source, each.options) for each in translations]
    return build(rules, sources, match_limit), translations


# Pools of processes unpickle the same Set for every task. The copies share one engine.
build_cached = lru_cache(UNPICKLED_SETS_KEPT)(build)
build_from_re_cached = lru_cache(UNPICKLED_SETS_KEPT)(build_from_re)
