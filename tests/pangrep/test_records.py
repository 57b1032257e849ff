"""--record-start: several lines as one."""

import gzip
import json
import random

from support import Case

START = r"--record-start=^\d+ "
TRACE = "before\n1 INFO up\n2 ERROR failed\n  at a\nCaused by: Timeout\n3 INFO done\n  at b"


class Records(Case):
    def test_a_trace_is_one_event(self) -> None:
        self.expect([START, "-nb", "Timeout"], TRACE,
                    "3:17:2 ERROR failed\n  at a\nCaused by: Timeout\n")
        self.expect([START, "-c", ""], TRACE, "4\n")
        self.expect([START, "--all-match", "-c", "-e", "INFO", "-e", "at"], TRACE, "1\n")
        row = json.loads(self.pangrep(START, "--json", r"done\n(?<at>.*)", stdin=TRACE).out)
        self.assertEqual((row["line"], row["text"], row["spans"][0]["captures"]),
                         (6, "3 INFO done\n  at b", {"at": "  at b"}))

    def test_rules_see_the_inner_line_ends(self) -> None:
        for pattern, count in (("ERROR.*Timeout", 0), ("(?s)ERROR.*Timeout", 1), ("^Caused", 0),
                               ("(?m)^Caused", 1), ("Timeout$", 1), (r"failed\n", 1)):
            self.expect([START, "-c", pattern], TRACE, f"{count}\n", 1 - count)

    def test_the_start_is_untouched_by_options_for_rules(self) -> None:
        self.expect([START, "-Fixc", "1 info UP"], TRACE, "1\n")
        self.expect_error(self.pangrep("--record-start=(", "--skip-invalid", "a"),
                          "--record-start:1:2:")

    def test_cr_lf_and_marks(self) -> None:
        self.expect([START, "--which", "-e", "^1.*", "-e", "b$", "-e", r"b\r$"],
                    "0 x\r\n\ufeff1 a\r\nb\r\n", "1,2,3:1 a\r\nb\r\n")
        self.expect([START, "b$"], "1 a\r\nb\r\n2 c\r\n", "1 a\r\nb\r\n")

    def test_it_selects_as_if_records_were_lines(self) -> None:
        chance = random.Random(8)
        sizes = chance.choices([0, 1, 4, 30_000], [3000, 3000, 3000, 1], k=40_000)
        records = [f"{n} {chance.choices(['INFO', 'rare'], [300, 1])[0]}" + "\n  at frame" * size
                   for n, size in enumerate(sizes)]
        text = "\n".join(records).encode() + b"\n"
        self.write("log", text)
        self.write("packed", gzip.compress(text, 1))
        self.write("lines", "".join(record.replace("\n", "\v") + "\n" for record in records))
        for flags in ("-b", "-vc", "-b -B900 -A2", "-v -m9000 -C1", "-ob"):
            wanted = self.pangrep(*flags.split(), "rare", "lines").out.replace(b"\v", b"\n")
            for where in ("-j1 log", "-j3 log", "-j3 packed"):
                found = self.pangrep(START, *flags.split(), "rare", *where.split())
                self.assertTrue(found == (0, wanted, b""), (flags, where))
        numbers = {row.split(b":")[1].split()[0]: int(row.split(b":")[0])
                   for row in self.pangrep("-n", r"^\d", "log").out.splitlines()}
        for row in self.pangrep(START, "--json", "-B200", "-A2", "rare", "log").out.splitlines():
            shown = json.loads(row)
            self.assertEqual(shown["line"], numbers[shown["text"].split()[0].encode()])

    def test_a_pause_ends_a_record_on_a_pipe(self) -> None:
        for threads in ("-j1", "-j3"):
            process = self.start(threads, START, "-n", "at")
            self.send(process.stdin, b"1 ERROR\n  at a\n2 ERR")
            self.assertEqual(self.receive(process.stdout), b"1:1 ERROR\n  at a\n")
            self.send(process.stdin, b"OR\n  at b\n")
            self.assertEqual(self.receive(process.stdout), b"3:2 ERROR\n  at b\n")
