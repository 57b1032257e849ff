#!/usr/bin/env python3
"""Measures how pangrep's time and memory grow when a job is ten times as large.

Each run is on one thread, under a cap of 2 GiB on address space, and its count is checked. Needs
GNU time. Prints a Markdown table.
"""

import argparse
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

RUNS = 3


class Job(NamedTuple):
    flags: list[str]
    rules: str
    text: bytes
    lines_selected: int


def words(size: int) -> Job:
    digits = random.Random(1).randbytes(8 * size).hex()
    listed = "".join(digits[at:at + 16] + "\n" for at in range(0, len(digits), 16))
    return Job(["-F"], listed, listed.encode(), size)


def regexes(size: int) -> Job:
    rules = "".join(rf"svc{n}\[\d+\]: (?:lost|found) \w+$" "\n" for n in range(size))
    text = "".join(f"svc{n}[1]: lost it\nsvc{n}[]: lost it\n" for n in range(size))
    return Job([], rules, text.encode(), size)


def near_misses(size: int) -> Job:
    return Job([], r"user=\w+ code=\d{3};", b"user=carol code=12x " * (size // 20), 0)


def flood(size: int) -> Job:
    return Job([], "aaaaaaab\nbaaaaaaa\naaaa\\d\n", b"a" * size, 0)


def deep_repeat(size: int) -> Job:
    return Job([], "^(a|b)*c", b"ab" * (size // 2) + b"c", 1)


def short_lines(size: int) -> Job:
    return Job([], r"code=\d+$", b"user=carol code=123\n" * (size // 20), size // 20)


KINDS: list[tuple[str, Callable[[int], Job], int]] = [
    ("`-F` words", words, 100_000),
    ("regexes", regexes, 10_000),
    ("bytes in a line of near misses", near_misses, 10_000_000),
    ("bytes in a flood of one byte", flood, 10_000_000),
    ("bytes in a line for `^(a\\|b)*c`", deep_repeat, 200_000),
    ("bytes in short lines", short_lines, 100_000_000),
]


def measure(pangrep: str, job: Job) -> tuple[float, float]:
    """The least time in seconds, and the peak of resident memory in MB."""
    with tempfile.TemporaryDirectory() as scratch:
        rules, text = Path(scratch, "rules"), Path(scratch, "text")
        rules.write_text(job.rules)
        text.write_bytes(job.text)
        command = ["prlimit", f"--as={2 << 30}", "/usr/bin/time", "-q", "-f%M",
                   pangrep, "-j1", "-c", *job.flags, "-f", str(rules), str(text)]
        times = []
        for _ in range(RUNS):
            started = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            times.append(time.perf_counter() - started)
            if done.returncode > 1 or done.stdout != f"{job.lines_selected}\n":
                raise SystemExit(f"wrong result: {done.stdout}{done.stderr}")
        return min(times), int(done.stderr) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pangrep", default="build/bin/pangrep")
    pangrep = parser.parse_args().pangrep
    print(f"| what grows | from | seconds | at ten times | MB | at ten times |\n"
          f"| --- {'| ---: ' * 5}|")
    for name, make_job, size in KINDS:
        small, large = (measure(pangrep, make_job(scaled)) for scaled in (size, 10 * size))
        print(f"| {name} | {size:,} | {small[0]:.3f} | {large[0]:.3f} | {small[1]:.0f} | "
              f"{large[1]:.0f} |", flush=True)


if __name__ == "__main__":
    main()
