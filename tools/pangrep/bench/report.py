#!/usr/bin/env python3
"""Measures pangrep and its peers, and rewrites the figures of docs/benchmarks-pangrep.md."""

import argparse
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

from growth import growth
from one_pattern import everyday, hard
from rule_sets import WORKLOADS, rule_sets
from timing import Bench, read_manifest

PROJECT = Path(__file__).resolve().parents[3]


def peers(bench: Bench) -> str:
    tools = {"ripgrep": bench.ripgrep, "ugrep": "ugrep", "GNU grep": "grep",
             "pcre2grep": "pcre2grep"}
    versions = []
    for name, tool in tools.items():
        if shutil.which(tool) is not None:
            text = subprocess.run([tool, "--version"], capture_output=True, text=True, check=True)
            versions.append(name + " " + re.findall(r"\d+\.[\d.]+", text.stdout)[0])
    return f"The peers are {', '.join(versions)}."


# Each fills the part of the page between <!-- NAME --> and <!-- end -->.
SECTIONS: dict[str, Callable[[Bench], str]] = {
    "peers": peers, "rule-sets": rule_sets, "everyday": everyday, "hard": hard, "growth": growth,
}


def rewrite(page: Path, section: str, text: str) -> None:
    before, opening, rest = page.read_text("utf-8").partition(f"<!-- {section} -->\n")
    if not opening:
        raise SystemExit(f"{page} has no section {section}")
    page.write_text(f"{before}{opening}\n{text}\n\n{rest[rest.index('<!-- end -->'):]}", "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manifest", type=Path, help="of pan-bench's workloads")
    parser.add_argument("--only", choices=SECTIONS, action="append", help="measure this section")
    parser.add_argument("--pangrep", default=str(PROJECT / "build/bin/pangrep"))
    parser.add_argument("--ripgrep", default="rg")
    parser.add_argument("--tree", type=Path, default=Path("/usr/lib/python3.11"))
    parser.add_argument("--page", type=Path, default=PROJECT / "docs/benchmarks-pangrep.md")
    arguments = parser.parse_args()
    workloads = read_manifest(arguments.manifest)
    missing = [name for name in (*WORKLOADS, "pii", "russian") if name not in workloads]
    if missing:
        parser.error(f"{arguments.manifest} has no workload {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.pangrep, arguments.ripgrep, workloads, arguments.tree,
                      Path(scratch))
        for section in arguments.only or SECTIONS:
            text = SECTIONS[section](bench)
            print(text, end="\n\n", flush=True)
            rewrite(arguments.page, section, text)


if __name__ == "__main__":
    main()
