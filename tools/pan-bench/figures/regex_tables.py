"""The tables of benchmarks-regex.md. Every workload measured gets its row."""

from typing import Callable, Optional

from results import Jobs, Race, Results, Row, duration, number, size, times
from tables import (Column, Measure, SummaryRow, by_workload, column, compile_time, lead, markdown,
                    ratios, speed, summary, thrift, whole)

OURS = "pandemonium"
PEERS = {"vectorscan": "Vectorscan", "vectorscan-avx2": "Vectorscan, AVX2", "re2-set": "RE2::Set",
         "filtered-re2": "FilteredRE2", "pcre2-loop": "PCRE2 loop"}
JOBS = {"buffer": "which rules match each line of a buffer",
        "call": "the same, with a call for each line",
        "classify": "a call for each line: the first rule, with captures",
        "spans": "every match in a buffer, with captures"}
WORST_RULES = 10


def headline(jobs: Jobs) -> list[SummaryRow]:
    return [*((f"regexes, {job}: {meaning}", jobs[job], lead(OURS, *PEERS))
              for job, meaning in JOBS.items()),
            ("regexes: compiling, over Vectorscan", jobs["call"],
             thrift(OURS, "vectorscan", "compile_s"))]


def lead_with_avx2(race: Race) -> Optional[float]:
    """Where Vectorscan has no AVX2 row, it races as it is."""
    peers = [peer for peer in PEERS if peer != "vectorscan" or "vectorscan-avx2" not in race]
    return lead("pandemonium-avx2", *peers)(race)


def overview(jobs: Jobs) -> str:
    def for_calls(title: str, measure: Measure) -> list[SummaryRow]:
        return [(f"{job}, {title}", jobs[job], measure) for job in ("call", "classify")]

    return summary([*headline(jobs),
                    *for_calls("with AVX2 only", lead_with_avx2),
                    *for_calls("through `PAN_MODE_ALL`", lead("pandemonium-mode-all", *PEERS)),
                    *for_calls("through `pan_match_many`", lead("pandemonium-many", *PEERS))])


def speeds(results: Results) -> str:
    limit = [speed("limit", "limit")] if any("limit" in race for race in results.values()) else []
    return by_workload(results, [
        whole("matches", OURS, "count"), speed("Pandemonium", OURS),
        *(speed(title, peer) for peer, title in PEERS.items()), *limit,
        ratios("over the best peer", lead(OURS, *PEERS))])


def ways_to_call(jobs: Jobs) -> str:
    ways = [("buffer", "", OURS), ("call", "", OURS), ("call", ", many", "pandemonium-many"),
            ("call", ", AVX2", "pandemonium-avx2"), ("classify", "", OURS),
            ("classify", ", many", "pandemonium-many"), ("classify", ", AVX2", "pandemonium-avx2"),
            ("classify", ", mode all", "pandemonium-mode-all")]
    races = {name: {job + way: jobs[job][name][engine]
                    for job, way, engine in ways if engine in jobs[job][name]}
             for name in jobs["call"]}
    return by_workload(races, [speed(job + way, job + way) for job, way, _ in ways])


def shortfalls(results: Results) -> str:
    def cell(row: Row) -> str:
        notes = [f"{row[name]:,.0f} {name}" for name in ("refused", "approximated")
                 if row[name] > 0]
        if row.columns["check"] != "ok":
            notes.append(row.columns["check"].split(",")[0])
        if row["agreement"] < 1:
            notes.append(f"agreement {min(row['agreement'], 0.999):.1%}")
        return ", ".join(notes) or "all exact"

    def shortfall(engine: str) -> Callable[[Race], str]:
        return lambda race: cell(race[engine]) if engine in race else "-"

    engines = {OURS: "Pandemonium"} | {peer: title for peer, title in PEERS.items()
                                       if peer != "vectorscan-avx2"}
    return by_workload(results, [(title, shortfall(engine)) for engine, title in engines.items()])


def starts(results: Results) -> str:
    engines = {OURS: "Pandemonium", "vectorscan": "Vectorscan", "re2-set": "RE2::Set"}
    return by_workload(results, [
        whole("patterns", OURS, "patterns"),
        *(compile_time(f"{title} compile", engine) for engine, title in engines.items()),
        ratios("over Vectorscan", thrift(OURS, "vectorscan", "compile_s")),
        column("Pandemonium cold, MB/s", OURS, "cold_mb_per_s")])


def sizes(results: Results) -> str:
    engines = {OURS: "Pandemonium", "vectorscan": "Vectorscan", "re2-set": "RE2::Set",
               "pcre2-loop": "PCRE2 loop"}
    return by_workload(results, [column(title, engine, "bytes", size)
                                 for engine, title in engines.items()])


def tuning(results: Results) -> str:
    tuned, solved = "pandemonium-tuned", "pandemonium-solved"
    columns: list[Column] = [
        speed("not tuned", OURS), speed("effort 0", tuned), speed("effort 100", solved),
        compile_time("time to tune, effort 0", tuned), compile_time("effort 100", solved)]
    return by_workload(results, columns) + "\n" + summary([
        ("effort 0, over a scratch that learns by itself", results, lead(tuned, OURS)),
        ("effort 100, over effort 0", results, lead(solved, tuned))])


def dead_rules(results: Results) -> str:
    pairs = {name.removesuffix("-x1"): (name, name + "0") for name in results
             if name.endswith("-x1")}
    pairs["rules-1k"] = ("rules-1k", "rules-10k")
    both = {name: [results[each][OURS].speed for each in pair] for name, pair in pairs.items()}
    return markdown(["workload", "MB/s", "with ten times the rules", "speed kept"],
                    ([name, number(few), number(many), f"{many / few:.0%}"]
                     for name, (few, many) in both.items()))


def worst_rules(rows: list[Row]) -> str:
    worst = sorted(rows, key=lambda row: -row["ratio"])[:WORST_RULES]
    return markdown(["workload", "rule", "Pandemonium", "PCRE2 JIT", "our time over PCRE2's"],
                    ([row.columns["workload"], row.columns["rule"], duration(row["pandemonium_s"]),
                      duration(row["pcre2_s"]), times(row["ratio"])] for row in worst))


def stalls(rows: list[Row]) -> str:
    races: Results = {}
    for row in rows:
        style = f"{row.columns['job']}, retuning {row.columns['retuning']}"
        races.setdefault(row.columns["workload"], {})[style] = row
    styles = dict.fromkeys(style for race in races.values() for style in race)
    return by_workload(races, [column(style, style, "slowest_s", duration) for style in styles])


def growth(rows: list[Row]) -> str:
    worst: dict[str, Row] = {}
    for row in rows:
        name = row.columns["workload"]
        worst[name] = max(worst.get(name, row), row, key=lambda each: each["ratio"])
    return markdown(["rules", "their worst input", "once", "ten times", "ratio"],
                    ([name, row.columns["input"].rpartition("/")[2], duration(row["once_s"]),
                      duration(row["tenfold_s"]), f"{row['ratio']:.1f}"]
                     for name, row in worst.items()), words=2)
