"""pan-bench counts rightly with every engine, and says so when a count is wrong."""

import csv
import os
import unittest
from random import Random

from program import ProgramTest

HEADER = "name\tkind\tmode\tpatterns\tinput\ttotal\n"
Row = dict[str, str]

os.environ.pop("PAN_BENCH_CACHE", None)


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

    def table(self, *arguments: str, status: int = 0) -> list[Row]:
        lines = self.output(*arguments, status=status).splitlines()
        return list(csv.DictReader(lines, delimiter="\t"))

    def assert_counts(self, rows: list[Row], counts: dict[str, int]) -> None:
        self.assertEqual({(row["job"], int(row["count"]), row["check"]) for row in rows},
                         {(job, count, "ok") for job, count in counts.items()}, rows)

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
                          for name, row in rows.items()
                          if not name.startswith(("pandemonium-", "vectorscan-"))},
                         {"pandemonium": ("ok", "0", "0"), "vectorscan": ("ok", "0", "1"),
                          "re2-set": ("ok", "1", "0"), "filtered-re2": ("ok", "1", "0"),
                          "pcre2-loop": ("ok", "0", "0")})
        self.assertEqual(rows["pandemonium"]["count"], "5")

    def test_jobs_add_columns_only_at_the_end(self) -> None:
        manifest = self.manifest("literal\texact", b"a\n", b"a", [1])
        released = ("workload engine compile_s mb_per_s bytes count check patterns refused "
                    "approximated cold_mb_per_s compile_peak_bytes motifs motif_rate_estimated "
                    "motif_rate_actual note").split()
        self.assertEqual(list(self.table("-e", "bouma2", manifest)[0]), released)
        self.assertEqual(list(self.table("-e", "bouma2", "-j", "*", manifest)[0]),
                         released + ["job", "agreement", "estimate", "compile_stored"])

    def test_every_engine_does_every_regex_job(self) -> None:
        patterns = b"(?J)(?<name>user)=(?P<name>\\w+)(!)?\n[:[:digit:]]+\nx*\n"
        data = b"user=a user=b 7\n12 34\n\nuser=c!\nxx\n"
        rows = self.table("-j", "*", self.manifest("regex\tbytes", patterns, data, [2, 2, 5]))
        empty_or_xx = 16 + 6 + 1 + 8 + 2
        self.assert_counts(rows, {"buffer": 9, "call": 9, "classify": 5,
                                  "spans": 3 + 3 + empty_or_xx})
        self.assertEqual({row["refused"] for row in rows}, {"0"})
        self.assertLessEqual({"vectorscan", "re2-set", "filtered-re2", "pcre2-loop", "limit",
                              "pandemonium", "pandemonium-many", "pandemonium-mode-all"},
                             {row["engine"] for row in rows if row["job"] == "classify"})

    def test_a_word_across_two_pieces_counts_only_in_the_whole_input(self) -> None:
        data = bytearray(b"." * 4000)
        for start in (10, 63, 255, 1499, 500):  # the last lies across an eighth of the input
            data[start:start + 2] = b"ab"
        rows = self.table("-j", "words-*", self.manifest("literal\texact", b"ab\n", data, [5]))
        self.assert_counts(rows, {"words-64": 3, "words-256": 4, "words-1500": 4, "words-whole": 5})

    def test_what_a_peer_approximates_is_confirmed(self) -> None:
        manifest = self.manifest("regex\tbytes", b"([ab])\\1c\n", b"abc\naac\nbac\nbbc", [2])
        for way in ("lines", "buffer"):
            row = self.rows("-e", f"vectorscan/{way}", manifest)["vectorscan"]
            self.assertEqual((row["approximated"], row["count"], row["check"]), ("1", "2", "ok"))

    def test_re2_gets_a_looser_form_of_what_it_refuses(self) -> None:
        patterns = b"(?<![])(]|x)a(?!(b)\\))\n(?>c+)d++[*+]\n"
        manifest = self.manifest("regex\tbytes", patterns, b"xa\nab)\nab\nccdd+\nxa cd*\n", [1, 2])
        for engine in ("re2-set", "filtered-re2/re2", "filtered-re2/pcre2"):
            rows = self.table("-j", "call,classify", "-e", engine, manifest)
            self.assert_counts(rows, {"call": 3, "classify": 3})
            self.assertEqual(rows[0]["approximated"], "2")

    def test_agreement_shows_what_a_peer_leaves_out_or_gets_wrong(self) -> None:
        manifest = self.manifest("regex\tutf8", "(a)\\1\n\\bда\nb\n".encode(),
                                 "aa\nда\nb\nb\nb\n".encode(), [1, 1, 3])
        [row] = self.table("-j", "call", "-e", "re2-set", manifest)
        self.assertEqual((row["check"], row["agreement"]), ("1 differ, first pattern 2", "0.6000"))

    def test_filtered_re2_finds_atoms_in_either_case(self) -> None:
        manifest = self.manifest("regex\tutf8", "(?i)привет\nHello\n".encode(),
                                 "ПРИВЕТ\nHello Привет\nhello\n".encode(), [2, 1])
        for way in ("re2", "pcre2"):
            self.assert_counts(self.table("-j", "call", "-e", f"filtered-re2/{way}", manifest),
                               {"call": 3})

    def test_the_time_limit_holds_slow_peers_alone(self) -> None:
        manifest = self.manifest("regex\tbytes", b"a\n", b"a\n" * 1000, [1000])
        rows = self.table("-j", "call", "--limit", "1e-9", "-e", "pandemonium,pcre2-loop", manifest)
        self.assertEqual([(row["count"], row["check"], row["estimate"]) for row in rows],
                         [("1000", "ok", "no"), ("2", "ok", "yes")])

    def test_the_cache_keeps_databases_by_their_content(self) -> None:
        def run(manifest: str) -> Row:
            return self.table("-c", "cache", "-j", "call", "-e", "vectorscan", manifest)[0]

        manifest = self.manifest("regex\tbytes", b"([ab])\\1\n", b"ab\nbb\n", [1])
        fresh, stored = run(manifest), run(manifest)
        self.assertEqual((fresh["compile_stored"], stored["compile_stored"]), ("no", "yes"))
        for column in ("compile_s", "approximated", "bytes", "count", "check"):
            self.assertEqual(fresh[column], stored[column])
        for entry in (self.folder / "cache").iterdir():
            entry.write_bytes(b"?" + entry.read_bytes()[1:-1])
        mended = run(manifest)
        self.assertEqual((mended["compile_stored"], mended["check"]), ("no", "ok"))

        manifest = self.manifest("regex\tbytes", b"b\n", b"ab\nbb\n", [2])
        self.assertEqual(self.output("--cache", "cache", "--fill-cache", manifest), "")
        filled = run(manifest)
        self.assertEqual((filled["compile_stored"], filled["count"]), ("yes", "2"))

    def test_the_probe_of_rules_lists_the_worst_ten_in_order(self) -> None:
        patterns = b"".join(b"a{%d}\n" % count for count in range(1, 31))
        manifest = self.manifest("regex\tbytes", patterns, b"aaa\n" * 50, [50] * 3 + [0] * 27)
        rows = self.table("--probe", "rules", manifest)
        self.assertEqual(len({row["rule"] for row in rows}), 10)
        self.assertEqual({row["check"] for row in rows}, {"ok"})
        ratios = [float(row["ratio"]) for row in rows]
        self.assertEqual(ratios, sorted(ratios, reverse=True))

    def test_the_probe_of_stalls_times_short_unseen_lines(self) -> None:
        data = b"a\n" + b"a" * 1000 + b"\na\nbab\na\n"
        rows = self.table("--probe", "stalls", self.manifest("regex\tbytes", b"a\n", data, [5]))
        self.assertEqual({(row["line"], row["length"]) for row in rows}, {("4", "3")})

    def test_the_probe_of_growth_tries_every_input_once(self) -> None:
        self.write("rules", b"a\n")
        self.write("other", b"ba")
        manifest = self.write("m.tsv", (HEADER + "one\tregex\tbytes\trules\trules\t-\n"
                                        "two\tliteral\texact\trules\tother\t-\n"
                                        "three\tliteral\texact\tother\tother\t-\n").encode())
        self.assertEqual([(row["workload"], row["input"], row["bytes"], row["check"])
                          for row in self.table("--probe", "growth", manifest)],
                         [("one", "rules", "2", "ok"), ("one", "other", "3", "ok")])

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
        self.assert_refused("no job is called 'lines'", "-j", "lines", manifest)
        self.assert_refused("no probe is called 'all'", "--probe", "all", manifest)
        self.assert_refused("--trials takes a number", "--trials", "0", manifest)
        self.assert_refused("--fill-cache needs a folder", "--fill-cache", manifest)
        self.assert_refused("manifest.tsv:2: kind 'regex' with mode 'exact'",
                            self.manifest("regex\texact", b"a\n", b"a", [1]))
        self.assert_refused("1 counts for 2 patterns",
                            self.manifest("regex\tbytes", b"a\nb\n", b"a", [1]))


if __name__ == "__main__":
    unittest.main()
