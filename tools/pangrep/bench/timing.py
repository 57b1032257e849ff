"""Times whole processes, and makes their inputs from the workloads of a pan-bench manifest."""

import csv
import os
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple, Sequence

Command = list[str]

# Peers run in the C locale, which is their fastest.
ENVIRONMENT = {**os.environ, "LC_ALL": "C"}
LEAST_RUNS = 3
MOST_RUNS = 25
SECONDS_FOR_A_ROW = 1.5


class Workload(NamedTuple):
    name: str
    kind: str
    rules: Path
    text: Path


class Bench(NamedTuple):
    pangrep: str
    ripgrep: str
    workloads: dict[str, Workload]
    tree: Path
    scratch: Path

    def write(self, name: str, content: bytes) -> str:
        path = self.scratch / name
        with open(path, "wb") as out:
            out.write(content)
            os.fsync(out.fileno())
        return str(path)

    def repeated(self, workload: str, size: int) -> str:
        """The workload's input, as often as it takes to come near `size` bytes."""
        text = self.workloads[workload].text
        path = self.scratch / f"{size}-{text.name}"
        if not path.exists():
            once = text.read_bytes().rstrip(b"\n") + b"\n"
            self.write(path.name, once * max(1, round(size / len(once))))
        return str(path)


def read_manifest(manifest: Path) -> dict[str, Workload]:
    rows = csv.DictReader(manifest.read_text("utf-8").splitlines(), delimiter="\t")
    return {row["name"]: Workload(row["name"], row["kind"], manifest.parent / row["patterns"],
                                  manifest.parent / row["input"]) for row in rows}


def time_once(command: Command) -> float:
    """Output goes through a pipe, as some greps stop at the first match when it goes nowhere."""
    room = bytearray(1 << 16)
    with open(os.devnull, "wb") as nowhere:
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=nowhere,
                              env=ENVIRONMENT) as process:
            assert process.stdout is not None
            while os.readv(process.stdout.fileno(), [room]):
                pass
        return time.perf_counter() - started


def medians(commands: Sequence[Command]) -> list[float]:
    """The commands take turns, so that a change in the machine's speed bears on all alike."""
    rounds: list[list[float]] = []
    deadline = time.perf_counter() + SECONDS_FOR_A_ROW
    while len(rounds) < LEAST_RUNS or (len(rounds) < MOST_RUNS and time.perf_counter() < deadline):
        rounds.append([time_once(command) for command in commands])
    return [statistics.median(times) for times in zip(*rounds)]


def table(head: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["---:"] * (len(head) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *rows))
