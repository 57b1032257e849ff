"""The rows that pan-bench printed, and how their numbers are shown."""

import csv
from dataclasses import dataclass
from pathlib import Path

LEAST_AGREEMENT = 0.9  # as in race.h


@dataclass
class Row:
    columns: dict[str, str]

    def __getitem__(self, column: str) -> float:
        return float(self.columns[column])

    @property
    def speed(self) -> float:
        return self["mb_per_s"]

    @property
    def does_the_job(self) -> bool:
        return self["agreement"] >= LEAST_AGREEMENT

    @property
    def shown_speed(self) -> str:
        """An estimate is marked, and a peer that did not do the job has brackets."""
        text = ("≈" if self.columns["estimate"] == "yes" else "") + number(self.speed)
        return text if self.does_the_job else f"({text})"


Race = dict[str, Row]  # by engine
Results = dict[str, Race]  # by workload
Jobs = dict[str, Results]  # by job


def read_rows(path: Path) -> list[Row]:
    lines = path.read_text().splitlines()
    return [Row(columns)
            for columns in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)]


def by_job(rows: list[Row]) -> Jobs:
    jobs: Jobs = {}
    for row in rows:
        results = jobs.setdefault(row.columns["job"], {})
        results.setdefault(row.columns["workload"], {})[row.columns["engine"]] = row
    return jobs


def starting_with(results: Results, prefix: str) -> Results:
    return {name: race for name, race in results.items() if name.startswith(prefix)}


def number(value: float) -> str:
    """Two significant digits below 10, and whole numbers from there."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def times(value: float) -> str:
    return f"{value:,.{2 if value < 10 else 0}f}×"


def ratio(value: float) -> str:
    """A loss is in bold, and never rounds up to 1."""
    return times(value) if value >= 1 else f"**{times(min(value, 0.99))}**"


def size(count: float) -> str:
    return f"{number(count / 1e6)} MB" if count >= 1e6 else f"{number(count / 1e3)} kB"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1e3)} ms"
