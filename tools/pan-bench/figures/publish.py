"""Turns docs/figures/*.tsv into charts, and into the tables between the marks
<!-- figures: NAME --> and <!-- end --> in the README and the benchmark pages."""

import re
from pathlib import Path

import tables
from chart import dot_chart
from results import Results, read_results, starting_with
from tables import compile_lead, lead, summary

ROOT = Path(__file__).resolve().parents[3]
FIGURES = ROOT / "docs" / "figures"
MARKED = re.compile(r"(<!-- figures: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)

LITERAL_ENGINES = {"bouma2": "Bouma2", "vectorscan": "Vectorscan", "aho-corasick": "Aho-Corasick"}
REGEX_ENGINES = {"pandemonium": "Pandemonium", "vectorscan": "Vectorscan", "re2-set": "RE2::Set",
                 "pcre2-loop": "PCRE2 loop"}


def summaries(literal: Results, regex: Results, floods: Results) -> dict[str, str]:
    papers = {name: race for name, race in literal.items() if tables.is_papers(name)}
    others = {name: race for name, race in literal.items() if name not in papers}
    return {
        "headline": summary([
            (f"{len(regex)} regex sets: scanning, over the faster of Vectorscan and RE2::Set",
             regex, lambda race: lead(race, "pandemonium", "vectorscan", "re2-set")),
            ("the same: scanning, over a loop of PCRE2 JIT patterns",
             regex, lambda race: lead(race, "pandemonium", "pcre2-loop")),
            ("the same: compiling, over Vectorscan",
             regex, lambda race: compile_lead(race, "pandemonium")),
            (f"{len(literal)} word sets: scanning, over Vectorscan",
             literal, lambda race: lead(race, "bouma2", "vectorscan")),
            ("the same: scanning, over Aho-Corasick",
             literal, lambda race: lead(race, "bouma2", "aho-corasick")),
        ]),
        "literal-summary": summary([
            ("the paper's sizes (snort-N): speed over Aho-Corasick",
             papers, lambda race: lead(race, "bouma2", "aho-corasick")),
            ("the same: times smaller than Aho-Corasick",
             papers, lambda race: race["aho-corasick"]["bytes"] / race["bouma2"]["bytes"]),
            ("the same: speed over Vectorscan",
             papers, lambda race: lead(race, "bouma2", "vectorscan")),
            ("the other sets: speed over Vectorscan",
             others, lambda race: lead(race, "bouma2", "vectorscan")),
            ("the same, with Bouma2 held to AVX2 and Vectorscan not",
             others, lambda race: lead(race, "bouma2-avx2", "vectorscan")),
            ("all sets: building, over Vectorscan",
             literal, lambda race: compile_lead(race, "bouma2")),
            ("floods: speed over Aho-Corasick",
             floods, lambda race: lead(race, "bouma2", "aho-corasick")),
        ]),
    }


def main() -> None:
    literal, regex, stress, scale = (read_results(FIGURES / f"{part}.tsv")
                                     for part in ("literal", "regex", "stress", "scale"))
    floods = starting_with(stress, "flood-")
    blocks = summaries(literal, regex, floods) | {
        "literal-speeds": tables.literal_speeds(literal),
        "literal-builds": tables.literal_builds(literal),
        "literal-variants": tables.literal_variants(literal),
        "paper": tables.papers_table(literal),
        "floods": tables.literal_speeds(floods),
        "dna": tables.literal_speeds(starting_with(stress, "dna-")),
        "many-words": tables.growth(starting_with(scale, "words-")),
        "regex-speeds": tables.regex_speeds(regex),
        "regex-starts": tables.regex_starts(regex),
        "regex-sizes": tables.regex_sizes(regex),
        "regex-shortfalls": tables.regex_shortfalls(regex),
        "many-rules": tables.growth(starting_with(scale, "rules-")),
        "dead-rules": tables.dead_rules(scale),
    }
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("benchmarks*.md")]:
        page.write_text(MARKED.sub(lambda mark: mark[1] + blocks[mark[2]] + mark[3],
                                   page.read_text()))
    for name, title, results, engines in (
            ("literal", "Every occurrence of a set of words", literal, LITERAL_ENGINES),
            ("floods", "Input made to defeat filters, with no match", floods, LITERAL_ENGINES),
            ("regex", "Every pattern that matches each line", regex, REGEX_ENGINES)):
        (FIGURES / f"{name}.svg").write_text(dot_chart(title, results, engines))


if __name__ == "__main__":
    main()
