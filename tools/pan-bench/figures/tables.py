"""Markdown tables, and the columns that several of them share."""

from statistics import geometric_mean
from typing import Callable, Iterable, Optional, Sequence

from results import Race, Results, duration, number, ratio, size

Column = tuple[str, Callable[[Race], str]]
Measure = Callable[[Race], Optional[float]]  # None where an engine has no row
SummaryRow = tuple[str, Results, Measure]


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """The first `words` columns are text, and the rest numbers."""
    alignment = ["---"] * words + ["---:"] * (len(header) - words)
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, alignment, *rows])


def by_workload(results: Results, columns: Sequence[Column]) -> str:
    return markdown(["workload", *(title for title, _ in columns)],
                    ([name, *(cell(race) for _, cell in columns)]
                     for name, race in results.items()))


def column(title: str, engine: str, name: str, show: Callable[[float], str] = number) -> Column:
    return title, lambda race: show(race[engine][name]) if engine in race else "-"


def speed(title: str, engine: str) -> Column:
    return title, lambda race: race[engine].shown_speed if engine in race else "-"


def whole(title: str, engine: str, name: str) -> Column:
    return column(title, engine, name, "{:,.0f}".format)


def compile_time(title: str, engine: str) -> Column:
    def cell(race: Race) -> str:
        row = race[engine]
        return duration(row["compile_s"]) + ("†" if row.columns["compile_stored"] == "yes" else "")

    return title, lambda race: cell(race) if engine in race else "-"


def lead(engine: str, *peers: str) -> Measure:
    """Speed over the fastest of the peers that did the job."""
    def measure(race: Race) -> Optional[float]:
        speeds = [race[peer].speed for peer in peers if peer in race and race[peer].does_the_job]
        return race[engine].speed / max(speeds) if speeds and engine in race else None

    return measure


def thrift(engine: str, peer: str, name: str) -> Measure:
    """How many times less the engine takes than the peer, by the column `name`."""
    return lambda race: (race[peer][name] / race[engine][name]
                         if engine in race and peer in race else None)


def ratios(title: str, measure: Measure) -> Column:
    return title, lambda race: "-" if (value := measure(race)) is None else ratio(value)


def summary(rows: Iterable[SummaryRow]) -> str:
    """A row that was measured on no workload is left out."""
    lines = []
    for title, results, measure in rows:
        values = {name: value for name, race in results.items()
                  if (value := measure(race)) is not None}
        if values:
            worst = min(values, key=values.__getitem__)
            lost = sum(value < 1 for value in values.values())
            lines.append([title, ratio(geometric_mean(values.values())),
                          f"{ratio(values[worst])} ({worst})", f"{lost} of {len(values)}"])
    return markdown(["", "geometric mean", "worst", "sets lost"], lines)


def large_sets(results: Results) -> str:
    return markdown(["workload", "patterns", "build time", "peak memory", "size", "MB/s"],
                    ([name, f"{row['patterns']:,.0f}", duration(row["compile_s"]),
                      size(row["compile_peak_bytes"]), size(row["bytes"]), number(row.speed)]
                     for name, race in results.items() for row in race.values()))
