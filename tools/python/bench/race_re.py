#!/usr/bin/env python3
"""Times pandemonium against a loop over compiled re patterns, on workloads of pan-bench.

The job is to find each line's first matching rule, with its captures. Each engine warms up on the
even lines and is timed once on the odd ones, best of three with a new Set each time. The loop is
slow, so it gets an evenly spread sample of the odd lines, on which all answers are compared.
"""

import argparse
import csv
import io
import re
import time
import warnings
from pathlib import Path
from typing import Any, Callable

import pandemonium

Job = Callable[[pandemonium.Set, list[str]], object]


def loop(patterns: list[re.Pattern[str]], lines: list[str]) -> list[Any]:
    searches = [pattern.search for pattern in patterns]
    matches = []
    for line in lines:
        match = None
        for search in searches:
            if match := search(line):
                break
        matches.append(match)
    return matches


def seconds_a_line(job: Callable[[list[str]], object], lines: list[str]) -> float:
    # New objects, as a str remembers its UTF-8.
    lines = "\n".join(lines).split("\n")
    start = time.perf_counter()
    job(lines)
    return (time.perf_counter() - start) / len(lines)


def best_of_three(job: Job, patterns: list[str], lines: list[str]) -> float:
    times = []
    for _ in range(3):
        rules = pandemonium.Set(patterns)
        job(rules, lines[0::2])
        times.append(seconds_a_line(lambda unseen: job(rules, unseen), lines[1::2]))
    return min(times)


JOBS: dict[str, Job] = {
    "search": lambda rules, lines: [rules.search(line) for line in lines],
    "search_many": lambda rules, lines: rules.search_many(lines),
    "classify": lambda rules, lines: rules.classify(lines),
    "scan": lambda rules, lines: list(rules.scan(io.BytesIO("\n".join(lines).encode()))),
}


def read_lines(path: Path) -> list[str]:
    return path.read_bytes().decode(errors="replace").removesuffix("\n").split("\n")


def compile_those_of_re(patterns: list[str]) -> list[re.Pattern[str]]:
    compiled = []
    for pattern in patterns:
        try:
            compiled.append(re.compile(pattern))
        except re.error:
            pass
    return compiled


def race(name: str, given: list[str], lines: list[str], sample_size: int) -> None:
    compiled = compile_those_of_re(given)
    patterns = [pattern.pattern for pattern in compiled]
    sample = lines[1::2][::max(1, len(lines) // 2 // sample_size)]
    rules = pandemonium.Set(patterns)
    for line, theirs in zip(sample, loop(compiled, sample)):
        ours = rules.search(line)
        if (ours and (ours.re.pattern, ours.regs)) != (theirs and (theirs.re.pattern, theirs.regs)):
            raise SystemExit(f"{name}: {ours} is not {theirs}, on {line!r}")
    slow = min(seconds_a_line(lambda some: loop(compiled, some), sample) for _ in range(3))
    times = [best_of_three(job, patterns, lines) for job in JOBS.values()]
    left_out = f" of {len(given):,}" if len(patterns) < len(given) else ""
    cells = " | ".join(f"{seconds * 1e6:.2f} ({slow / seconds:,.0f}x)" for seconds in times)
    print(f"| {name} | {len(patterns):,}{left_out} | {slow * 1e6:.1f} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("manifest", type=Path)
    parser.add_argument("names", nargs="*", metavar="workload", help="default: all with regexes")
    parser.add_argument("--sample", type=int, default=2000, help="lines for the loop over re")
    arguments = parser.parse_args()
    with arguments.manifest.open() as file:
        rows = {row["name"]: row for row in csv.DictReader(file, delimiter="\t")
                if row["kind"] == "regex"}
    if unknown := set(arguments.names) - set(rows):
        parser.error(f"no workload of regexes is called {', '.join(sorted(unknown))}")
    warnings.simplefilter("ignore", FutureWarning)
    print("Microseconds a line, and the speed over the loop's\n")
    print(f"| workload | rules | loop over re | {' | '.join(JOBS)} |")
    print("| --- |" + " ---: |" * (2 + len(JOBS)))
    folder = arguments.manifest.parent
    for name in arguments.names or rows:
        race(name, read_lines(folder / rows[name]["patterns"]),
             read_lines(folder / rows[name]["input"]), arguments.sample)


if __name__ == "__main__":
    main()
