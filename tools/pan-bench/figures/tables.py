"""The tables of the benchmark pages, as Markdown. Every workload measured gets its row."""

from statistics import geometric_mean
from typing import Callable, Iterable, Sequence

from results import Race, Results, Row, duration, number, ratio, size

Column = tuple[str, Callable[[Race], str]]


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
    return column(title, engine, "mb_per_s")


def whole(title: str, engine: str, name: str) -> Column:
    return column(title, engine, name, "{:,.0f}".format)


def lead(race: Race, engine: str, *peers: str) -> float:
    return race[engine].speed / max(race[peer].speed for peer in peers if peer in race)


def lead_over(title: str, engine: str, *peers: str) -> Column:
    return title, lambda race: ratio(lead(race, engine, *peers)) if race.keys() & peers else "-"


def compile_lead(race: Race, engine: str) -> float:
    return race["vectorscan"]["compile_s"] / race[engine]["compile_s"]


def is_papers(name: str) -> bool:
    return name.removeprefix("snort-").isdigit()


def literal_speeds(results: Results) -> str:
    return by_workload(results, [
        whole("words", "bouma2", "patterns"), whole("matches", "bouma2", "count"),
        speed("Bouma2", "bouma2"), speed("Vectorscan", "vectorscan"),
        speed("Aho-Corasick", "aho-corasick"), lead_over("over Vectorscan", "bouma2", "vectorscan"),
        lead_over("over Aho-Corasick", "bouma2", "aho-corasick")])


def literal_builds(results: Results) -> str:
    engines = {"Bouma2": "bouma2", "Vectorscan": "vectorscan", "Aho-Corasick": "aho-corasick"}
    return by_workload(results, [
        *(column(f"{title} time", engine, "compile_s", duration)
          for title, engine in engines.items()),
        *(column(f"{title} size", engine, "bytes", size) for title, engine in engines.items())])


def literal_variants(results: Results) -> str:
    variants = [engine for engine in next(iter(results.values())) if engine.startswith("bouma2-")]
    return by_workload(results, [speed("default", "bouma2"),
                                 *(speed(name.removeprefix("bouma2-"), name) for name in variants)])


def papers_table(results: Results) -> str:
    def cells(row: Row) -> list[str]:
        motifs = ["", "", ""] if row.columns["motifs"] == "-" else [
            f"{row['motifs']:,.0f}", f"{row['motif_rate_estimated']:.4f}",
            f"{row['motif_rate_actual']:.4f}"]
        return [number(row.speed), size(row["bytes"]), *motifs]

    engines = {"aho-corasick": "Aho-Corasick", "paper-fewest": "fewest motifs",
               "paper-rare-in-words": "rare in the words",
               "paper-rare-in-input": "rare in the input"}
    return markdown(
        ["workload", "engine", "MB/s", "memory", "motifs", "estimated rate", "actual rate"],
        ([name if engine == "aho-corasick" else "", title, *cells(race[engine])]
         for name, race in results.items() if is_papers(name) for engine, title in engines.items()),
        words=2)


def regex_speeds(results: Results) -> str:
    return by_workload(results, [
        whole("patterns", "pandemonium", "patterns"), whole("matches", "pandemonium", "count"),
        speed("Pandemonium", "pandemonium"), speed("Vectorscan", "vectorscan"),
        speed("RE2::Set", "re2-set"), speed("PCRE2 loop", "pcre2-loop"),
        lead_over("over the faster peer", "pandemonium", "vectorscan", "re2-set")])


def regex_starts(results: Results) -> str:
    engines = {"Pandemonium": "pandemonium", "Vectorscan": "vectorscan", "RE2::Set": "re2-set"}
    return by_workload(results, [
        *(column(f"{title} compile", engine, "compile_s", duration)
          for title, engine in engines.items()),
        *(column(f"{title} first pass", engine, "cold_mb_per_s")
          for title, engine in engines.items())])


def regex_sizes(results: Results) -> str:
    return by_workload(results, [column("Pandemonium", "pandemonium", "bytes", size),
                                 column("Vectorscan", "vectorscan", "bytes", size),
                                 column("RE2::Set", "re2-set", "bytes", size),
                                 column("PCRE2 loop", "pcre2-loop", "bytes", size)])


def regex_shortfalls(results: Results) -> str:
    def shortfall(engine: str) -> Callable[[Race], str]:
        def cell(race: Race) -> str:
            row = race[engine]
            notes = [f"{row[name]:,.0f} {name}" for name in ("refused", "approximated")
                     if row[name] > 0]
            if row.columns["check"] != "ok":
                notes.append(row.columns["check"].split(",")[0])
            return ", ".join(notes) or "all exact"
        return cell

    return by_workload(results, [
        ("Pandemonium", shortfall("pandemonium")), ("Vectorscan", shortfall("vectorscan")),
        ("its faster way", lambda race: race["vectorscan"].columns["note"]),
        ("RE2::Set", shortfall("re2-set"))])


def growth(results: Results) -> str:
    return markdown(["workload", "patterns", "build time", "peak memory", "size", "MB/s"],
                    ([name, f"{row['patterns']:,.0f}", duration(row["compile_s"]),
                      size(row["compile_peak_bytes"]), size(row["bytes"]), number(row.speed)]
                     for name, race in results.items() for row in race.values()))


def dead_rules(results: Results) -> str:
    pairs = {name.removesuffix("-x1"): (name, name + "0") for name in results
             if name.endswith("-x1")}
    pairs["rules-1k"] = ("rules-1k", "rules-10k")
    speeds = {name: [results[each]["pandemonium"].speed for each in pair]
              for name, pair in pairs.items()}
    return markdown(["workload", "MB/s", "with ten times the rules", "speed kept"],
                    ([name, number(few), number(many), f"{many / few:.0%}"]
                     for name, (few, many) in speeds.items()))


def summary(rows: Iterable[tuple[str, Results, Callable[[Race], float]]]) -> str:
    def cells(results: Results, measure: Callable[[Race], float]) -> list[str]:
        values = {name: measure(race) for name, race in results.items()}
        worst = min(values, key=values.__getitem__)
        return [ratio(geometric_mean(values.values())), f"{ratio(values[worst])} ({worst})"]

    return markdown(["", "geometric mean", "worst"],
                    ([title, *cells(results, measure)] for title, results, measure in rows))
