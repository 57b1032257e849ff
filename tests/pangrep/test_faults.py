"""When something goes wrong: a message that names it, the rest searched, status 2."""

import os
import signal

from support import PATIENCE, Case, make_log


class Faults(Case):
    def test_missing_and_unreadable_files(self) -> None:
        self.write("sound", "hit\n")
        result = self.pangrep("hit", "missing", "/proc/self/mem", "sound")
        self.assertEqual(result.out, b"sound:hit\n")
        self.expect_error(result, "missing: No such file", "/proc/self/mem: ")

    def test_a_file_whose_first_read_fails_is_not_mapped(self) -> None:
        path = self.folder / self.write("log", "hit\n" * 500_000)
        try:
            descriptor = os.open(path, os.O_RDONLY | os.O_DIRECT)
        except OSError:
            self.skipTest("this file system has no direct reads")
        self.addCleanup(os.close, descriptor)
        os.lseek(descriptor, 1, os.SEEK_SET)  # a direct read from here fails; a mapping works
        out, err = self.start("-c", "hit", stdin=descriptor).communicate(timeout=PATIENCE)
        self.assertIn((out, b"Invalid argument" in err), [(b"0\n", True), (b"499999\n", False)])

    def test_a_file_that_shrinks(self) -> None:
        for lines, threads, kept in ((20_000, 1, 0), (200_000, 1, 0), (400_000, 3, 1_000_001)):
            with self.subTest(lines=lines, threads=threads):
                self.write("log", b"a line of a log that is rotated\n" * lines)
                self.write("sound", "last line\n")
                process = self.start(f"-j{threads}", "-h", "line", "log", "sound")
                assert process.stdout is not None
                os.read(process.stdout.fileno(), 32)  # it now waits for us, early in the file
                os.truncate(self.folder / "log", kept)
                out, err = process.communicate(timeout=PATIENCE)
                self.assertEqual((process.returncode, err),
                                 (2, b"pangrep: log: the file shrank while it was being read\n"))
                self.assertEqual(set(out.splitlines()),
                                 {b"a line of a log that is rotated", b"last line"})

    def test_a_file_that_grows_is_read_to_its_new_end(self) -> None:
        self.write("log", b"a line\n" * 300_000 + b"the last")
        process = self.start("-j1", "line", "log")
        assert process.stdout is not None
        os.read(process.stdout.fileno(), 7)
        with open(self.folder / "log", "ab") as log:
            log.write(b" line\n")
        self.assertTrue(process.communicate(timeout=PATIENCE)[0].endswith(b"\nthe last line\n"))

    def test_a_full_disk(self) -> None:
        self.write("log", make_log(1, 50_000))
        for flags in ("a", "-c a", "--count-by-pattern a", "--help"):
            self.expect_error(self.shell(f"pangrep {flags} log > /dev/full"), "No space left")

    def test_a_closed_pipe_ends_it_quietly(self) -> None:
        self.write("log", make_log(1, 50_000))
        for trap in ("", "trap '' PIPE;"):
            result = self.shell(trap + "pangrep a log | head -c1; exit ${PIPESTATUS[0]}")
            self.assertEqual((result.status, result.err), (128 + signal.SIGPIPE, b""))

    def test_output_is_not_searched(self) -> None:
        self.write("log", "hit\n")
        self.expect_error(self.shell("pangrep hit log >> log"), "log: input file is also the out")

    def test_giving_up_names_rule_and_line(self) -> None:
        self.write("rules", "slow:/^(a+)+\\1b$/\nfine:/b/\n")
        self.write("log", "b\n" + "a" * 40 + "cab\nb\n")
        result = self.pangrep("--match-limit=1000", "--which", "-n", "--color=always", "--rules",
                              "rules", "log")
        self.expect_error(result, "log:2: PCRE2 gave up on rule slow (rules:1): match limit")
        self.assertEqual((result.out.count(b"fine"), result.err.count(b"\n")), (3, 1))

    def test_each_failure_has_its_own_line_number(self) -> None:
        self.write("log", ("a" * 40 + "cab\n" + "filler\n" * 29_999) * 5)
        result = self.pangrep("--match-limit=1000", "-c", r"^(a+)+\1b$", "log")
        self.assertEqual([int(line.split(b":")[2]) for line in result.err.splitlines()],
                         list(range(1, 150_000, 30_000)))

    def test_so_it_has_after_a_hole(self) -> None:
        with open(self.folder / "log", "wb") as log:
            log.seek(5_000_000)
            log.write(b"a" * 40 + b"cab\n")
        self.expect_error(self.pangrep("--match-limit=1000", "-c", r"^(a+)+\1b$", "log"),
                          "log:5000001: ")
