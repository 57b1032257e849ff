#!/usr/bin/env python3
"""Reads user agents, one a line, and writes each one's browser, system and device as JSON.

The rules are the ua-parser project's regexes.yaml, from Debian's package uap-core.
"""

import argparse
import json
import re
import sys
from pathlib import Path

import yaml

import pandemonium

# For each field: the key of its replacement, and the group that it is without one.
FIELDS: dict[str, dict[str, tuple[str, int | None]]] = {
    "user_agent": {"family": ("family", 1), "major": ("v1", 2), "minor": ("v2", 3),
                   "patch": ("v3", 4)},
    "os": {"family": ("os", 1), "major": ("os_v1", 2), "minor": ("os_v2", 3),
           "patch": ("os_v3", 4), "patch_minor": ("os_v4", 5)},
    "device": {"family": ("device", 1), "brand": ("brand", None), "model": ("model", 1)},
}


class Parser:
    """Finds one part of an agent: a key of FIELDS."""

    def __init__(self, entries: list[dict[str, str]], part: str) -> None:
        self.entries = entries
        self.fields = FIELDS[part]
        self.rules = pandemonium.Set(
            ("(?i)" if entry.get("regex_flag") == "i" else "") + entry["regex"]
            for entry in entries)

    def parse(self, agent: str) -> dict[str, str | None]:
        match = self.rules.search(agent)
        if match is None:
            return dict.fromkeys(self.fields) | {"family": "Other"}
        groups = dict(enumerate(match.groups(""), 1))
        result = {}
        for field, (key, group) in self.fields.items():
            template = self.entries[match.rule].get(f"{key}_replacement",
                                                    f"${group}" if group else "")
            value = re.sub(r"\$(\d)", lambda dollar: groups.get(int(dollar[1]), ""), template)
            result[field] = value.strip() or None
        return result


def load_parsers(path: Path) -> dict[str, Parser]:
    lists = yaml.safe_load(path.read_bytes())
    return {part: Parser(lists[f"{part}_parsers"], part) for part in FIELDS}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--rules", type=Path, default=Path("/usr/share/uap-core/regexes.yaml"))
    parsers = load_parsers(options.parse_args().rules)
    for line in sys.stdin:
        agent = line.rstrip("\r\n")
        print(json.dumps({part: parser.parse(agent) for part, parser in parsers.items()}))


if __name__ == "__main__":
    main()
