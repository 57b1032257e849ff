"""Turns docs/figures/*.tsv into charts, and into the tables between the marks
<!-- figures: NAME --> and <!-- end --> in the README and the benchmark pages."""

import argparse
import re
from pathlib import Path
from typing import Callable

import literal_tables
import machine
import regex_tables
from chart import dot_chart
from results import Results, Row, by_job, read_rows, starting_with
from tables import large_sets, summary

ROOT = Path(__file__).resolve().parents[3]
FIGURES = ROOT / "docs" / "figures"
PAGES = ["README.md", "docs/benchmarks.md", "docs/benchmarks-literal.md",
         "docs/benchmarks-regex.md"]
MARKED = re.compile(r"(<!-- figures: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)

LITERAL_ENGINES = {"bouma2": "Bouma2", "vectorscan": "Vectorscan", "aho-corasick": "Aho-Corasick"}
REGEX_ENGINES = {"pandemonium": "Pandemonium", "vectorscan": "Vectorscan", "re2-set": "RE2::Set",
                 "pcre2-loop": "PCRE2 loop", "filtered-re2": "FilteredRE2"}

Blocks = dict[str, str]


def draw(name: str, title: str, results: Results, engines: dict[str, str]) -> None:
    (FIGURES / f"{name}.svg").write_text(dot_chart(title, results, engines))


def regex_section(rows: list[Row]) -> Blocks:
    jobs = by_job(rows)
    draw("regex", "Every pattern that matches each line of a buffer", jobs["buffer"], REGEX_ENGINES)
    draw("calls", "Every pattern that matches, with a call for each line", jobs["call"],
         REGEX_ENGINES)
    return {f"regex-{job}": regex_tables.speeds(results) for job, results in jobs.items()} | {
        "regex-summary": regex_tables.overview(jobs),
        "regex-ways": regex_tables.ways_to_call(jobs),
        "regex-shortfalls": regex_tables.shortfalls(jobs["call"]),
        "regex-starts": regex_tables.starts(jobs["call"]),
        "regex-sizes": regex_tables.sizes(jobs["call"]),
        "regex-tuning": regex_tables.tuning(jobs["buffer"]),
    }


def literal_section(rows: list[Row]) -> Blocks:
    jobs = by_job(rows)
    whole = jobs["words-whole"]
    draw("literal", "Every occurrence of a set of words", whole, LITERAL_ENGINES)
    return {job: literal_tables.speeds(results) for job, results in jobs.items()} | {
        "literal-summary": literal_tables.overview(jobs),
        "literal-builds": literal_tables.builds(whole),
        "literal-variants": literal_tables.variants(whole),
        "paper-claim": literal_tables.papers_claim(whole),
        "paper": literal_tables.papers_table(whole),
    }


def stress_section(rows: list[Row]) -> Blocks:
    results = by_job(rows)["words-whole"]
    floods = starting_with(results, "flood-")
    draw("floods", "Input made to defeat filters, with no match", floods, LITERAL_ENGINES)
    return {"floods": literal_tables.speeds(floods),
            "dna": literal_tables.speeds(starting_with(results, "dna-"))}


def scale_section(rows: list[Row]) -> Blocks:
    jobs = by_job(rows)
    return {"many-words": large_sets(jobs["words-whole"]),
            "many-rules": large_sets(starting_with(jobs["buffer"], "rules-")),
            "dead-rules": regex_tables.dead_rules(jobs["buffer"])}


SECTIONS: dict[str, Callable[[list[Row]], Blocks]] = {
    "regex": regex_section,
    "literal": literal_section,
    "stalls": lambda rows: {"stalls": regex_tables.stalls(rows)},
    "rules": lambda rows: {"worst-rules": regex_tables.worst_rules(rows)},
    "growth": lambda rows: {"growth": regex_tables.growth(rows)},
    "stress": stress_section,
    "scale": scale_section,
}


def make_blocks() -> Blocks:
    measured = {section: rows for section in SECTIONS
                if (path := FIGURES / f"{section}.tsv").exists() and (rows := read_rows(path))}
    headline = []
    if "regex" in measured:
        headline += regex_tables.headline(by_job(measured["regex"]))
    if "literal" in measured:
        headline += literal_tables.headline(by_job(measured["literal"]))
    blocks = {"headline": summary(headline), "machine": machine.table(FIGURES / "machine.tsv")}
    for section, rows in measured.items():
        blocks |= SECTIONS[section](rows)
    return blocks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--measured", nargs=2, metavar=("SECTION", "SECONDS"),
                        help="first record that this machine has just measured the section")
    if measured := parser.parse_args().measured:
        machine.record(FIGURES / "machine.tsv", *measured)
    blocks = make_blocks()
    for page in (ROOT / name for name in PAGES):
        page.write_text(MARKED.sub(
            lambda mark: mark[1] + blocks.get(mark[2], "Not measured.\n") + mark[3],
            page.read_text()))


if __name__ == "__main__":
    main()
