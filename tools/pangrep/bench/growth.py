"""Measures how pangrep's time and memory grow when a job is ten times as large.

Each run is on one thread, under a cap of 2 GiB on address space, and its count is checked. Needs
GNU time.
"""

import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

from timing import Bench, table

RUNS = 3
LONG_SECONDS = 0.5  # such a run is not repeated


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
    ("bytes in short lines", short_lines, 20_000_000),
]


def measure(pangrep: str, job: Job) -> tuple[float, float]:
    """The least time in seconds, and the peak of resident memory in MB."""
    with tempfile.TemporaryDirectory() as scratch:
        rules, text = Path(scratch, "rules"), Path(scratch, "text")
        rules.write_text(job.rules)
        text.write_bytes(job.text)
        command = ["prlimit", f"--as={2 << 30}", "/usr/bin/time", "-q", "-f%M",
                   pangrep, "-j1", "-c", *job.flags, "-f", str(rules), str(text)]
        times: list[float] = []
        while len(times) < RUNS and sum(times) < LONG_SECONDS:
            started = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            times.append(time.perf_counter() - started)
            if done.returncode > 1 or done.stdout != f"{job.lines_selected}\n":
                raise SystemExit(f"wrong result: {done.stdout}{done.stderr}")
        return min(times), int(done.stderr) * 1024 / 1e6


def growth(bench: Bench) -> str:
    rows = []
    for name, make_job, size in KINDS:
        small, large = (measure(bench.pangrep, make_job(scaled)) for scaled in (size, 10 * size))
        rows.append([name, f"{size:,}", f"{small[0]:.3f}", f"{large[0]:.3f}", f"{small[1]:.0f}",
                     f"{large[1]:.0f}"])
    return table(["what grows", "from", "seconds", "at ten times", "MB", "at ten times"], rows)
