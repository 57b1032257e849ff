"""The bouma2 program, as its manual page describes it."""

import re
import subprocess
import unittest
from pathlib import Path
from random import Random

from program import PROGRAM, ProgramTest

SOURCES = Path(__file__).parents[2] / "tools" / "bouma2"
WORDS = ["-e", "he", "-e", "she", "-e", "hers", "-e", "his"]
CHUNK = 256 * 1024


class Searching(ProgramTest):
    def test_scan_prints_overlapping_occurrences(self) -> None:
        self.assertCountEqual(self.output("scan", *WORDS, stdin=b"ushers").splitlines(),
                              ["1\t4\t2\tshe", "2\t4\t1\the", "2\t6\t3\thers"])

    def test_leftmost_longest_leaves_out_overlaps(self) -> None:
        self.assertEqual(self.output("scan", "--leftmost-longest", *WORDS, stdin=b"ushers hers"),
                         "1\t4\t2\tshe\n7\t11\t3\thers\n")

    def test_count_by_word_shows_zeros(self) -> None:
        self.assertEqual(self.output("count", "--by-word", "-i", *WORDS, stdin=b"HE sHe"),
                         "2\t1\the\n1\t2\tshe\n0\t3\thers\n0\t4\this\n")

    def test_no_match_is_status_1(self) -> None:
        self.assertEqual(self.output("count", *WORDS, stdin=b"none", status=1), "0\n")
        self.assertEqual(self.output("count", "-f", self.write("empty", b""), status=1), "0\n")

    def test_files_are_searched_apart_and_named(self) -> None:
        files = self.write("a\tb", b"his h"), self.write("c", b"e his")
        self.assertEqual(self.output("scan", *WORDS, *files),
                         "a\\x09b\t0\t3\t4\this\nc\t2\t5\t4\this\n")

    def test_a_missing_file_is_named_and_the_rest_searched(self) -> None:
        result = self.call("count", *WORDS, "gone", self.write("here", b"his"), status=2)
        self.assertEqual(result.stdout, b"here\t1\n")
        self.assertIn(b"gone: No such file", result.stderr)

    def test_a_match_in_a_pipe_is_printed_at_once(self) -> None:
        with subprocess.Popen([PROGRAM, "scan", *WORDS], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"this")
            self.assertEqual(process.stdout.readline(), b"1\t4\t4\this\n")

    def test_a_full_disk_is_an_error(self) -> None:
        with open("/dev/full", "wb") as full:
            result = subprocess.run([PROGRAM, "count", *WORDS], input=b"his", stdout=full,
                                    stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 2)
        self.assertIn(b"No space left", result.stderr)

    def test_retuning_keeps_the_matches_at_each_change(self) -> None:
        random = Random(1)
        words = ["ab", "aba", "abab", "bb", "babbab", "a" * 9, "b"]
        data = bytearray(b"." * (CHUNK * 12))
        for change in range(CHUNK, len(data), CHUNK):
            data[change - 20:change + 20] = random.choices(b"aaab" if change % 3 else b"ab", k=40)
        text = data.decode()
        every = [(found.start(), found.start() + len(word)) for word in words
                 for found in re.finditer(f"(?={word})", text)]
        longest_first = "|".join(sorted(words, key=len, reverse=True))
        apart = [found.span() for found in re.finditer(longest_first, text)]
        files = "-f", self.write("words", "\n".join(words).encode()), self.write("in", bytes(data))
        for option, expected in (("--effort=1", every), ("--leftmost-longest", apart)):
            lines = self.output("scan", "--retune", "1", option, *files).splitlines()
            self.assertCountEqual([tuple(map(int, line.split()[:2])) for line in lines], expected)


class Words(ProgramTest):
    def test_escapes_are_bytes_unless_raw(self) -> None:
        data = b"\0\xff \\x00\\xFF C:\\xampp"
        self.assertEqual(self.output("scan", "-e", r"\x00\xFF", "-e", r"C:\xampp", stdin=data),
                         "0\t2\t1\t\\x00\\xFF\n12\t20\t2\tC:\\xampp\n")
        self.assertEqual(self.output("scan", "--raw", "-e", r"\x00\xFF", stdin=data),
                         "3\t11\t1\t\\x00\\xFF\n")

    def test_word_files_are_read_as_editors_save_them(self) -> None:
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            for line_end in ("\n", "\r\n", "\r"):
                with self.subTest(encoding=encoding, line_end=line_end):
                    text = line_end.join(["\ufeffcafé", "", "a b", ""])
                    words = self.write("words", text.encode(encoding))
                    self.assertEqual(
                        self.output("count", "--by-word", "-f", words, stdin="café a b".encode()),
                        "1\t1\tcafé\n1\t2\ta b\n")

    def test_likely_slips_are_searched_as_written_with_a_warning(self) -> None:
        words = self.write("words", "é\\x20\n".encode() + b"caf\xe9\nend \n")
        result = self.call("count", "-f", words, stdin=b"caf\xe9 end")
        self.assertEqual(result.stdout, b"1\n")
        self.assertRegex(result.stderr, b"words:3: warning: the blank.*\n.*words:2: .*not UTF-8")

    def test_bad_words_are_refused_with_their_place(self) -> None:
        self.assert_refused("long:2: past a limit", "count", "-f",
                            self.write("long", b"a\n" + b"b" * (2**20 + 1)))
        self.assert_refused("cut: marked as UTF-16LE", "count", "-f",
                            self.write("cut", b"\xff\xfea\0b"))
        self.assert_refused("cannot be empty", "count", "-e", "")


class Tuning(ProgramTest):
    def figures(self, *arguments: str) -> dict[str, str]:
        summary = self.output("show", *arguments).split("\n\n")[0]
        return dict(line.split(": ") for line in summary.splitlines())

    def test_training_lowers_the_actual_motif_rate(self) -> None:
        sample = self.write("sample", b"qzxjqzxj" * 4000)
        words = "-e", "qzxjq the other", "--width", "2", "--stride", "2", "--cost", "rare-in-input"
        self.call("train", "-o", "stats", sample)
        built_in = self.figures(*words, sample)
        trained = self.figures(*words, "--stats", "stats", sample)
        self.assertEqual(trained["words"], "1")
        self.assertLess(float(trained["actual motif rate"]), float(built_in["actual motif rate"]))

    def test_failed_training_keeps_the_old_file(self) -> None:
        self.call("train", "-o", "stats", stdin=b"some text")
        before = (self.folder / "stats").read_bytes()
        self.assertEqual(self.call("train", stdin=b"some text").stdout, before)
        self.assert_refused("gone", "train", "--stats", "stats", "-o", "stats", "gone")
        self.assertEqual((self.folder / "stats").read_bytes(), before)

    def test_training_does_not_overwrite_its_input(self) -> None:
        self.assert_refused("also an input", "train", "-o", self.write("text", b"keep"), "./text")
        self.assertEqual((self.folder / "text").read_bytes(), b"keep")

    def test_other_files_are_not_taken_for_statistics(self) -> None:
        self.assert_refused("notes: ", "count", *WORDS, "--stats", self.write("notes", b"hello"))

    def test_each_listed_motif_can_be_drawn(self) -> None:
        motifs = self.output("show", "--motifs", *WORDS).splitlines()
        self.assertEqual(len(motifs), int(self.figures(*WORDS)["motifs"]))
        for line in motifs:
            self.assertIn("digraph", self.output("draw", "--motif", line.split("\t")[1], *WORDS))
        self.assert_refused("no such motif", "draw", "--motif", "zz", *WORDS)


class CommandLine(ProgramTest):
    def test_mistakes_are_named(self) -> None:
        self.assert_refused("must be scan, count", "find", *WORDS)
        self.assert_refused("scan needs words", "scan")
        self.assert_refused("scan has no option --by-word", "scan", "--by-word", *WORDS)
        self.assert_refused("--stride cannot be 99", "scan", "--stride", "99", *WORDS)
        self.assert_refused("not '1x'", "scan", "--retune", "1x", *WORDS)
        self.assert_refused("not 'cheap'", "scan", "--cost", "cheap", *WORDS)

    def test_manual_and_completions_have_every_option(self) -> None:
        options = set(re.findall(r"--[a-z-]+", self.output("--help")))
        self.assertIn("--retune", options)
        for name in ("bouma2.1", "bouma2.bash", "bouma2.zsh"):
            text = (SOURCES / name).read_text().replace("\\-", "-")
            self.assertEqual(set(re.findall(r"--[a-z][a-z-]+", text)), options, name)


if __name__ == "__main__":
    unittest.main()
