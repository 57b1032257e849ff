"""Rules in PCRE2's syntax, from files or not, through the library's reader."""

import os
import re
import warnings
from typing import Any, Iterable

from . import _native
from ._errors import PatternError
from ._files import Path
from ._rule import Rule

FORMS = {"named": _native.FORM_NAMED, "list": _native.FORM_LIST, "columns": _native.FORM_COLUMNS}
OPTIONS = {re.IGNORECASE: _native.CASELESS, re.MULTILINE: _native.MULTILINE,
           re.DOTALL: _native.DOTALL, re.VERBOSE: _native.EXTENDED}

Source = tuple[bytes, int]  # a pattern as the library takes it, and its flags


def with_form(form: int, paths: Path | Iterable[Path] | None) -> list[tuple[int, bytes]]:
    each = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else paths or []
    return [(form, os.fsencode(path)) for path in each]


def options_for(flags: int, as_bytes: bool) -> int:
    options = sum(option for flag, option in OPTIONS.items() if flags & flag)
    if as_bytes:
        return options
    return options | _native.UTF8 | (_native.ASCII_CASE if flags & re.ASCII else _native.UCP)


def as_text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def report(problems: "list[_native._Problem]", names: list[Any]) -> None:
    """Warns of the warnings, and raises one error for all the rest."""
    messages = []
    refused = []
    for message, excerpt, origin, rule, errno, is_warning in problems:
        if errno:
            raise OSError(errno, os.strerror(errno), os.fsdecode(origin))
        text = b"\n".join(filter(None, (message, excerpt))).decode(errors="backslashreplace")
        if is_warning:
            warnings.warn(text, stacklevel=4)
        else:
            messages.append(text)
            refused.append(names[rule] if rule >= 0 else None)
    if messages:
        error = PatternError("\n".join(messages))
        error.rule = refused[0]
        raise error


def read(paths: list[tuple[int, bytes]], patterns: list[tuple[Any, bytes]], flags: int,
         as_bytes: bool, match_limit: int) -> tuple[object, list[Rule], list[Source]]:
    """Builds an engine. The rules come from `paths` or from the named `patterns`, not from both."""
    options = options_for(flags, as_bytes)
    placed = [(f"rule {name!r}".encode(errors="replace"), pattern) for name, pattern in patterns]
    problems: list[_native._Problem] = []
    engine, entries = _native.read_rules(paths, placed, options, match_limit, problems)
    names = ([name for name, _ in patterns]
             or [as_text(entry[0]) or index for index, entry in enumerate(entries)])
    report(problems, names)
    rules = []
    sources = []
    for name, (_, written, expanded, own_options, groups) in zip(names, entries):
        own_flags = sum(flag for flag, option in OPTIONS.items() if own_options & option)
        rules.append(Rule(name, written if as_bytes else as_text(written), flags | own_flags,
                          tuple((as_text(field), kind) for field, kind in groups)))
        sources.append((expanded, options | own_options))
    return engine, rules, sources
