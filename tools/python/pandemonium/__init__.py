"""Matches thousands of regular expressions, or words, in one pass.

>>> rules = Set({"login": r"Accepted \\w+ for (?P<user>\\S+)", "full": "No space left"})
>>> match = rules.search("sshd: Accepted password for amy")
>>> match.rule, match["user"]
('login', 'amy')
"""

from ._errors import GaveUpError, PatternError
from ._native import VERSION, Match
from ._rule import Rule
from ._set import Set
from ._words import Words

__all__ = ["GaveUpError", "Match", "PatternError", "Rule", "Set", "Words"]
__version__ = VERSION
