"""pan-bench counts rightly with every engine, and says so when a count is wrong."""

import csv
import unittest
from random import Random

from program import ProgramTest

HEADER = "name\tkind\tmode\tpatterns\tinput\ttotal\n"


class Bench(ProgramTest):
    def manifest(self, kind: str, patterns: bytes, data: bytes, expected: list[int]) -> str:
        self.write("set/patterns", patterns)
        self.write("set/input", data)
        self.write("set/expected/job.txt", "".join(f"{count}\n" for count in expected).encode())
        row = f"job\t{kind}\tpatterns\tinput\t{sum(expected)}\n"
        return self.write("set/manifest.tsv", (HEADER + row).encode())

    def rows(self, *arguments: str, status: int = 0) -> dict[str, dict[str, str]]:
        lines = self.output("--time", "0", *arguments, status=status).splitlines()
        return {row["engine"]: row for row in csv.DictReader(lines, delimiter="\t")}

    def test_literal_engines_count_overlaps_and_case(self) -> None:
        words, data = b"aa\n\\x00A\nbAa\naa\n", b"aaa \0a BAA \0A baa"
        for mode, expected in (("exact", [3, 1, 0, 3]), ("caseless", [4, 2, 2, 4])):
            rows = self.rows(self.manifest(f"literal\t{mode}", words, data, expected))
            self.assertEqual(list(rows)[:3], ["bouma2", "vectorscan", "aho-corasick"])
            self.assertIn("first third", rows["paper-rare-in-input"]["note"])
            for row in rows.values():
                self.assertEqual((row["count"], row["check"]), (str(sum(expected)), "ok"), row)

    def test_aho_corasick_widens_its_states(self) -> None:
        random = Random(1)
        words = [random.randbytes(35).hex().encode() for _ in range(1000)]
        manifest = self.manifest("literal\texact", b"\n".join(words), b" ".join(words), [1] * 1000)
        row = self.rows("--engines", "aho*", manifest)["aho-corasick"]
        self.assertEqual(row["check"], "ok")
        self.assertIn("32 bits", row["note"])

    def test_regex_engines_count_lines_and_show_what_they_cannot_do(self) -> None:
        rows = self.rows(self.manifest("regex\tbytes", b"^a\\d\n(b)\\1\nc$\n",
                                       b"a1 a2 bb\nxa1 c c\n\na3 c", [2, 1, 2]))
        self.assertEqual({name: (row["check"], row["refused"], row["approximated"])
                          for name, row in rows.items()},
                         {"pandemonium": ("ok", "0", "0"), "vectorscan": ("ok", "0", "1"),
                          "re2-set": ("ok", "1", "0"), "pcre2-loop": ("ok", "0", "0")})
        self.assertEqual(rows["pandemonium"]["count"], "5")

    def test_one_way_of_an_engine_can_be_picked(self) -> None:
        manifest = self.manifest("regex\tbytes", b"a$\nb\n", b"a\nb b\nba", [2, 2])
        for way, note in (("lines", "line by line"), ("buffer", "whole buffer")):
            row = self.rows("-e", f"vectorscan/{way}", manifest)["vectorscan"]
            self.assertEqual((row["check"], row["note"]), ("ok", note))

    def test_a_wrong_count_fails_the_run(self) -> None:
        manifest = self.manifest("literal\texact", b"a\nb\n", b"aab", [1, 2])
        row = self.rows("-e", "bouma2", manifest, status=1)["bouma2"]
        self.assertEqual(row["check"], "2 differ, first pattern 1")

    def test_without_expected_counts_a_plain_engine_is_the_judge(self) -> None:
        self.write("words", b"a\n")
        manifest = self.write("m.tsv", (HEADER + "job\tliteral\texact\twords\twords\t-").encode())
        self.assertEqual(self.rows("-e", "bouma2", manifest)["bouma2"]["check"], "unchecked")
        self.assertEqual(self.rows("-e", "bouma2,aho*", manifest)["bouma2"]["check"], "ok")

    def test_mistakes_are_named(self) -> None:
        manifest = self.manifest("literal\texact", b"a\n\n", b"a", [1, 0])
        self.assert_refused("patterns:2: an empty word", manifest)
        self.assert_refused("no workload called 'other'", manifest, "other")
        self.assert_refused("no engine is called 'grep'", "-e", "grep", manifest)
        self.assert_refused("manifest.tsv:2: kind 'regex' with mode 'exact'",
                            self.manifest("regex\texact", b"a\n", b"a", [1]))
        self.assert_refused("1 counts for 2 patterns",
                            self.manifest("regex\tbytes", b"a\nb\n", b"a", [1]))


if __name__ == "__main__":
    unittest.main()
