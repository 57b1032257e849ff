"""Whole rule sets with -c, against every peer.

Each way of running a peer is tried on ever larger parts of the input, and drops out if it refuses
the rules or its count differs. A peer too slow for the whole gets an estimate, marked ~.
"""

import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple, Optional, Union

from timing import ENVIRONMENT, Bench, Command, Workload, medians, table

WORKLOADS = "logcheck templates secrets shapes alarms words-15 words-10 addresses".split()
INPUT_BYTES = 50_000_000
BUDGET_SECONDS = 1.5  # for one run of a peer
THINNINGS = [1999, 101, 11]  # a part has every Nth line; primes keep out of step with the copies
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


class Timing(NamedTuple):
    seconds: float
    scaled: bool  # from a part of the input, as the whole would take too long
    command: Command

    def __str__(self) -> str:
        milliseconds = self.seconds * 1000
        return f"~{float(f'{milliseconds:.2g}'):,.0f}" if self.scaled else f"{milliseconds:,.0f}"


Verdict = Union[Timing, str]  # a time, or why there is none


class Part(NamedTuple):
    path: str
    size: int
    lines_selected: str


def fastest(verdicts: list[Verdict]) -> Optional[Timing]:
    return min((verdict for verdict in verdicts if isinstance(verdict, Timing)), default=None)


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


def ours(bench: Bench, work: Workload, *flags: str) -> Command:
    syntax = "-F" if work.kind == "literal" else "-P"
    return [bench.pangrep, *flags, syntax, "-c", "-f", str(work.rules)]


def make_parts(bench: Bench, work: Workload) -> list[Part]:
    """From the smallest to the whole."""
    whole = bench.repeated(work.name, INPUT_BYTES)
    lines = Path(whole).read_bytes().split(b"\n")[:-1]
    paths = [bench.write(f"every-{step}", b"\n".join(lines[::step]) + b"\n") for step in THINNINGS]
    return [Part(path, os.path.getsize(path),
                 count_once([*ours(bench, work, "--bytes"), path], 60)[0])
            for path in (*paths, whole)]


def time_way(way: Command, parts: list[Part]) -> Verdict:
    """Estimates follow the slope between the last two parts, so start-up counts once."""
    size, seconds, slope = 0, 0.0, 0.0
    for part in parts:
        if part in parts[2:] and seconds + slope * (part.size - size) > BUDGET_SECONDS:
            return Timing(seconds + slope * (parts[-1].size - size), True, way)
        found, taken = count_once([*way, part.path], 2 * BUDGET_SECONDS)
        if found != part.lines_selected:
            return "other count" if found.isdigit() else found
        size, seconds, slope = part.size, taken, max(0.0, taken - seconds) / (part.size - size)
    return Timing(seconds, False, [*way, parts[-1].path])


def time_peer(bench: Bench, work: Workload, peer: str, parts: list[Part]) -> Verdict:
    ways = [way.split() for way in PEERS[work.kind].get(peer, [])]
    commands = [[bench.ripgrep if tool == "rg" else tool, *flags, "-c", "-f", str(work.rules)]
                for tool, *flags in ways]
    if not commands or shutil.which(commands[0][0]) is None:
        return "-"
    verdicts = [time_way(command, parts) for command in commands]
    return fastest(verdicts) or verdicts[0]


def row_of(bench: Bench, work: Workload) -> tuple[list[str], Optional[float]]:
    parts = make_parts(bench, work)
    command = [*ours(bench, work, "-j1"), parts[-1].path]
    if count_once(command, 60)[0] != parts[-1].lines_selected:
        raise SystemExit(f"{work.name}: the count depends on --bytes, so peers do another job")
    peers = [time_peer(bench, work, peer, parts) for peer in PEERS["regex"]]
    best = fastest(peers)
    rivals = [best.command] if best and not best.scaled and best.seconds < 1 else []
    one, two, *again = medians([command, [*command, "-j2"], *rivals])
    if best and again:
        peers[peers.index(best)] = best = best._replace(seconds=again[0])
    ratio = best.seconds / one if best else None
    shown = "-" if best is None else f"{'~' if best.scaled else ''}{float(f'{ratio:.2g}'):,g}"
    rules = len(work.rules.read_bytes().splitlines())
    return [work.name, f"{rules:,}", f"{one * 1000:.0f}", f"{two * 1000:.0f}", *map(str, peers),
            shown], ratio


def rule_sets(bench: Bench) -> str:
    rows, found = zip(*(row_of(bench, bench.workloads[name]) for name in WORKLOADS))
    ratios = [ratio for ratio in found if ratio is not None]
    head = ["workload", "rules", "pangrep", "with `-j2`", *PEERS["regex"], "fastest peer / pangrep"]
    return (f"{table(head, rows)}\n\nThe ratios have a median of {statistics.median(ratios):.1f}, "
            f"a geometric mean of {statistics.geometric_mean(ratios):.1f}, and a low of "
            f"{min(ratios):.1f}.")
