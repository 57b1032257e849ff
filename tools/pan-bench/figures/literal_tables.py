"""The tables of benchmarks-literal.md. Every workload measured gets its row."""

from results import Jobs, Results, Row, number, size
from tables import (SummaryRow, by_workload, column, compile_time, lead, markdown, ratios, speed,
                    summary, thrift, whole)

OURS = "bouma2"
PAPERS_FORM = "paper-rare-in-input"
OVER_VECTORSCAN = lead(OURS, "vectorscan", "vectorscan-avx2")
JOBS = {"words-64": "64 bytes a call", "words-256": "256 bytes a call",
        "words-1500": "1,500 bytes a call", "words-whole": "long buffers"}


def papers_sets(results: Results) -> Results:
    return {name: race for name, race in results.items() if name.removeprefix("snort-").isdigit()}


def headline(jobs: Jobs) -> list[SummaryRow]:
    return [(f"words, {meaning}, over Vectorscan", jobs[job], OVER_VECTORSCAN)
            for job, meaning in JOBS.items()]


def overview(jobs: Jobs) -> str:
    results = jobs["words-whole"]
    return summary([
        *headline(jobs),
        *((f"{JOBS[job]}, both held to AVX2", jobs[job], lead("bouma2-avx2", "vectorscan-avx2"))
          for job in ("words-64", "words-whole")),
        ("long buffers, over Aho-Corasick", results, lead(OURS, "aho-corasick")),
        ("building, over Vectorscan", results, thrift(OURS, "vectorscan", "compile_s"))])


def speeds(results: Results) -> str:
    held = any("vectorscan-avx2" in race for race in results.values())
    return by_workload(results, [
        whole("words", OURS, "patterns"), whole("matches", OURS, "count"), speed("Bouma2", OURS),
        speed("Vectorscan", "vectorscan"),
        *([speed("Vectorscan, AVX2", "vectorscan-avx2")] if held else []),
        speed("Aho-Corasick", "aho-corasick"), ratios("over Vectorscan", OVER_VECTORSCAN),
        ratios("over Aho-Corasick", lead(OURS, "aho-corasick"))])


def builds(results: Results) -> str:
    engines = {"Bouma2": OURS, "Vectorscan": "vectorscan", "Aho-Corasick": "aho-corasick"}
    return by_workload(results, [
        *(compile_time(f"{title} time", engine) for title, engine in engines.items()),
        *(column(f"{title} size", engine, "bytes", size) for title, engine in engines.items())])


def variants(results: Results) -> str:
    names = [engine for engine in next(iter(results.values())) if engine.startswith("bouma2-")]
    return by_workload(results, [speed("default", OURS),
                                 *(speed(name.removeprefix("bouma2-"), name) for name in names)])


def papers_claim(results: Results) -> str:
    return by_workload(papers_sets(results), [
        ratios("speed over Aho-Corasick", lead(PAPERS_FORM, "aho-corasick")),
        ratios("times less memory", thrift(PAPERS_FORM, "aho-corasick", "bytes"))])


def papers_table(results: Results) -> str:
    def cells(row: Row) -> list[str]:
        motifs = ["", "", ""] if row.columns["motifs"] == "-" else [
            f"{row['motifs']:,.0f}", f"{row['motif_rate_estimated']:.4f}",
            f"{row['motif_rate_actual']:.4f}"]
        return [number(row.speed), size(row["bytes"]), *motifs]

    engines = {"aho-corasick": "Aho-Corasick", "paper-fewest": "fewest motifs",
               "paper-rare-in-words": "rare in the words", PAPERS_FORM: "rare in the input"}
    return markdown(
        ["workload", "engine", "MB/s", "memory", "motifs", "estimated rate", "actual rate"],
        ([name if engine == "aho-corasick" else "", title, *cells(race[engine])]
         for name, race in papers_sets(results).items() for engine, title in engines.items()),
        words=2)
