"""The exceptions. Their details are plain attributes, so that they survive pickling."""

import re
from typing import Any


class PatternError(re.error, ValueError):
    """A rule is refused. `rule` is its name or index; None if a file as a whole is at fault."""

    __module__ = "pandemonium"
    rule: Any = None


class GaveUpError(RuntimeError):
    """A limit was reached, so it is unknown whether `rule` matches.

    `index` is the text's place in a batch, and `line` its number in a file; else they are None.
    """

    __module__ = "pandemonium"
    rule: Any = None
    index: int | None = None
    line: int | None = None


def refusal(rule: Any, reason: str, pattern: str | bytes, pos: int | None = None) -> PatternError:
    error = PatternError(f"rule {rule!r}: {reason}", pattern, pos)
    error.rule = rule
    return error
