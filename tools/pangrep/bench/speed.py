#!/usr/bin/env python3
"""Times whole runs of pangrep and its peers with hyperfine, and prints Markdown tables.

Each workload of a pan-bench manifest is repeated to about 100 MB and searched with -c on one
thread. Every way of running a peer is tried on ever larger parts of the input, and drops out if it
refuses the rules or its count differs. A peer too slow for the whole gets an estimate, marked ~.
"""

import argparse
import csv
import json
import os
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, Optional, Union

TARGET_BYTES = 100_000_000
# Peers run in the C locale, which is their fastest.
ENVIRONMENT = {**os.environ, "LC_ALL": "C"}
AMPLE = "--dfa-size-limit 2G --regex-size-limit 2G"
PEERS = {
    "regex": {
        "ripgrep": ["rg -j1", f"rg -j1 --no-unicode {AMPLE}", "rg -j1 -P --no-unicode"],
        "ugrep": ["ugrep -J1 -U", "ugrep -J1 -U -P"],
        "GNU grep": ["grep -E"],
        "pcre2grep": ["pcre2grep"],
    },
    "literal": {
        "ripgrep": ["rg -j1 -F --no-unicode"],
        "ugrep": ["ugrep -J1 -U -F"],
        "GNU grep": ["grep -F"],
    },
}
THINNINGS = [997, 101, 11]  # a part has every Nth line; primes keep out of step with the copies
SINGLE_PATTERNS = ["segfault", "Exception", r"session \w+ for user", r"\d+\.\d+\.\d+\.\d+"]

Command = list[str]


class Workload(NamedTuple):
    name: str
    kind: str
    rules: Path
    one_copy: Path


class Timing(NamedTuple):
    seconds: float
    scaled: bool  # from a part of the input, as the whole would take too long

    def __str__(self) -> str:
        return f"{'~' if self.scaled else ''}{self.seconds * 1000:,.0f}"


Verdict = Union[Timing, str]  # a time, or why there is none


def fastest(verdicts: list[Verdict]) -> Optional[Timing]:
    return min((verdict for verdict in verdicts if isinstance(verdict, Timing)), default=None)


class Part(NamedTuple):
    path: str
    size: int
    lines_selected: str


def read_manifest(manifest: Path) -> dict[str, Workload]:
    rows = csv.DictReader(manifest.read_text("utf-8").splitlines(), delimiter="\t")
    return {row["name"]: Workload(row["name"], row["kind"], manifest.parent / row["patterns"],
                                  manifest.parent / row["input"]) for row in rows}


def count_once(command: Command, patience: float) -> tuple[str, float]:
    """The count that the command prints, or why it prints none; and its time."""
    started = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, env=ENVIRONMENT, timeout=patience,
                              check=False)
    except subprocess.TimeoutExpired:
        return "too slow", patience
    count = done.stdout.decode().strip() or "0"
    return count if done.returncode in (0, 1) else "refuses", time.perf_counter() - started


def hyperfine(commands: list[Command], runs: int, warmup: int = 1) -> list[float]:
    """Medians. Output goes to a pipe, as greps stop at the first match when it goes nowhere."""
    with tempfile.NamedTemporaryFile() as report:
        subprocess.run(["hyperfine", "-N", "-i", "--output=pipe", f"--warmup={warmup}",
                        f"--runs={runs}", "--export-json", report.name, *map(shlex.join, commands)],
                       env=ENVIRONMENT, capture_output=True, check=True)
        return [result["median"] for result in json.load(report)["results"]]


class Bench:
    def __init__(self, pangrep: str, scratch: Path, budget: float) -> None:
        self.pangrep = pangrep
        self.scratch = scratch
        self.budget = budget

    def repeated(self, work: Workload, copies: int) -> str:
        path = self.scratch / f"{copies}-{work.one_copy.name}"
        if not path.exists():
            with open(path, "wb") as out:
                out.writelines([work.one_copy.read_bytes().rstrip(b"\n") + b"\n"] * copies)
                os.fsync(out.fileno())
        return str(path)

    def copies(self, work: Workload) -> int:
        return max(1, round(TARGET_BYTES / work.one_copy.stat().st_size))

    def ours(self, work: Workload, *flags: str) -> Command:
        syntax = "-F" if work.kind == "literal" else "-P"
        return [self.pangrep, *flags, syntax, "-c", "-f", str(work.rules)]

    def parts(self, work: Workload) -> list[Part]:
        """From the smallest to the whole."""
        paths = [self.scratch / f"every-{step}" for step in THINNINGS]
        paths.append(Path(self.repeated(work, self.copies(work))))
        lines = paths[-1].read_bytes().split(b"\n")[:-1]
        for path, step in zip(paths, THINNINGS):
            path.write_bytes(b"\n".join(lines[::step]) + b"\n")
        return [Part(str(path), path.stat().st_size,
                     count_once([*self.ours(work, "--bytes"), str(path)], 60)[0]) for path in paths]

    def time_way(self, way: Command, parts: list[Part]) -> Verdict:
        """Estimates follow the slope between the last two parts, so start-up counts once."""
        size, seconds, slope = 0, 0.0, 0.0
        for part in parts:
            if part in parts[2:] and seconds + slope * (part.size - size) > self.budget:
                return Timing(seconds + slope * (parts[-1].size - size), True)
            found, taken = count_once([*way, part.path], 2 * self.budget)
            if found != part.lines_selected:
                return "other count" if found.isdigit() else found
            size, seconds, slope = part.size, taken, (taken - seconds) / (part.size - size)
        if seconds < 1:
            seconds = hyperfine([[*way, parts[-1].path]], 5, warmup=0)[0]
        return Timing(seconds, False)

    def time_peer(self, work: Workload, ways: list[str], parts: list[Part]) -> Verdict:
        commands = [[*way.split(), "-c", "-f", str(work.rules)] for way in ways]
        if not commands or shutil.which(commands[0][0]) is None:
            return "-"
        verdicts = [self.time_way(command, parts) for command in commands]
        return fastest(verdicts) or verdicts[0]

    def rule_set_row(self, work: Workload) -> float:
        parts = self.parts(work)
        unicode = [*self.ours(work, "-j1"), parts[-1].path]
        modes = [unicode, [*unicode, "--bytes"]]
        if count_once(unicode, 60)[0] != parts[-1].lines_selected:
            raise SystemExit(f"{work.name}: the count depends on --bytes, so peers do another job")
        default, in_bytes = hyperfine(modes, 10)
        peers = [self.time_peer(work, PEERS[work.kind].get(name, []), parts)
                 for name in PEERS["regex"]]
        best = fastest(peers)
        if best is None:
            raise SystemExit(f"{work.name}: no peer confirms the count in time; raise --budget")
        ratio = best.seconds / default
        print(f"| {work.name} | {default * 1000:.0f} | {in_bytes * 1000:.0f} | "
              f"{' | '.join(map(str, peers))} | {ratio:.1f} |", flush=True)
        return ratio

    def rule_sets(self, works: list[Workload]) -> None:
        print(f"| workload | pangrep | `--bytes` | {' | '.join(PEERS['regex'])} | "
              f"fastest peer / pangrep |\n| --- {'| ---: ' * 7}|")
        ratios = [self.rule_set_row(work) for work in works]
        mean = statistics.geometric_mean(ratios)
        print(f"\nGeometric mean {mean:.1f}, lowest {min(ratios):.1f}.")

    def threads(self, works: list[Workload]) -> None:
        print(f"| workload | MB | `-j1` | `-j2` | gain |\n| --- {'| ---: ' * 4}|")
        for work in works:
            for copies in (self.copies(work), 10 * self.copies(work)):
                large = self.repeated(work, copies)
                one, two = hyperfine([[*self.ours(work, f"-j{n}"), large] for n in (1, 2)], 10)
                print(f"| {work.name} | {os.path.getsize(large) / 1e6:.0f} | {one * 1000:.0f} | "
                      f"{two * 1000:.0f} | {one / two:.2f} |", flush=True)

    def one_pattern(self, works: list[Workload]) -> None:
        small = self.scratch / "small"
        small.write_bytes(works[0].one_copy.read_bytes()[:10_000])
        large = self.repeated(works[0], self.copies(works[0]))
        print(f"| pattern | input | pangrep | ripgrep | pangrep / ripgrep |\n"
              f"| --- | --- {'| ---: ' * 3}|")
        for pattern in SINGLE_PATTERNS:
            for label, path, runs in (("100 MB", large, 10), ("10 kB", str(small), 100)):
                pair = [[tool, "-j1", "-c", pattern, path] for tool in (self.pangrep, "rg")]
                if len({count_once(command, 60)[0] for command in pair}) != 1:
                    raise SystemExit(f"the counts of {pattern} differ")
                ours, theirs = hyperfine(pair, runs)
                print(f"| `{pattern}` | {label} | {ours * 1000:.1f} | {theirs * 1000:.1f} | "
                      f"{ours / theirs:.2f} |", flush=True)


def main() -> None:
    tables = {"rule-sets": Bench.rule_sets, "threads": Bench.threads,
              "one-pattern": Bench.one_pattern}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("manifest", type=Path)
    parser.add_argument("names", nargs="+", help="workloads; literal ones must have no \\xHH")
    parser.add_argument("--pangrep", default="build/bin/pangrep")
    parser.add_argument("--budget", type=float, default=10,
                        help="seconds for one run of a peer; a longer one is estimated")
    arguments = parser.parse_args()
    workloads = read_manifest(arguments.manifest)
    unknown = [name for name in arguments.names if name not in workloads]
    if unknown:
        parser.error(f"{arguments.manifest} has no workload {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.pangrep, Path(scratch), arguments.budget)
        tables[arguments.table](bench, [workloads[name] for name in arguments.names])


if __name__ == "__main__":
    main()
