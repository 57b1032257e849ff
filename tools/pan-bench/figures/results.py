"""The rows that pan-bench printed, and how their numbers are shown."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Row:
    columns: dict[str, str]

    def __getitem__(self, column: str) -> float:
        return float(self.columns[column])

    @property
    def speed(self) -> float:
        return self["mb_per_s"]


Race = dict[str, Row]  # by engine
Results = dict[str, Race]  # by workload


def read_results(path: Path) -> Results:
    results: Results = {}
    for columns in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
        results.setdefault(columns["workload"], {})[columns["engine"]] = Row(columns)
    return results


def starting_with(results: Results, prefix: str) -> Results:
    return {name: race for name, race in results.items() if name.startswith(prefix)}


def number(value: float) -> str:
    """Two significant digits below 10, and whole numbers from there."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def ratio(value: float) -> str:
    """A loss is in bold, and never rounds up to 1."""
    return f"{value:,.{2 if value < 10 else 0}f}×" if value >= 1 else f"**{min(value, 0.99):.2f}×**"


def size(count: float) -> str:
    return f"{number(count / 1e6)} MB" if count >= 1e6 else f"{number(count / 1e3)} kB"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1e3)} ms"
