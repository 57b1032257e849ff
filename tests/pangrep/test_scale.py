"""Large and hostile cases, each under a cap of 2 GiB on address space."""

import gzip
import random

from support import Case, Result

GIB = 1 << 30


class Scale(Case):
    def capped(self, script: str, kibibytes: int = 2 * GIB // 1024) -> Result:
        return self.shell(f"ulimit -v {kibibytes}; {script}")

    def expect_capped(self, script: str, out: str, status: int = 0) -> None:
        self.assertEqual(self.capped(script), (status, out.encode(), b""))

    def test_a_million_words(self) -> None:
        digits = random.Random(1).randbytes(8_000_000).hex()
        words = [digits[at:at + 16] for at in range(0, len(digits), 16)]
        self.write("words", "\n".join(words))
        self.write("log", "".join(f"id {word} x\nid {word[:-1]}_\n" for word in words[::100]))
        self.expect_capped("pangrep -c -F -f words log", "10000\n")

    def test_a_hundred_thousand_regexes(self) -> None:
        self.write("rules", "".join(rf"svc{n}\[\d+\]: (?:lost|found) \w+$" "\n"
                                    for n in range(100_000)))
        self.write("log", "".join(f"svc{n}[1]: lost it\nsvc{n}[]: lost it\n"
                                  for n in range(0, 100_000, 10)))
        self.expect_capped("pangrep -c -f rules log", "10000\n")

    def test_a_line_of_100_mb_full_of_near_misses(self) -> None:
        self.write("log", b"user=amy code=12x " * 5_600_000 + b"user=bob code=123;\n")
        rule = r"'user=\w+ code=\d{3};'"
        self.expect_capped(f"pangrep -bo {rule} log", "100800000:user=bob code=123;\n")
        self.expect_capped(r"cat log | pangrep -c 'user=\w+ code=\d{4}'", "0\n", 1)

    def test_a_flood_of_one_byte(self) -> None:
        self.write("flood", b"a" * 100_000_000)
        self.expect_capped("pangrep -c -e aaaaaaab -e baaaaaaa -e 'aaaa\\d' flood", "0\n", 1)
        self.expect_capped("pangrep --count-by-pattern -F -e aaaa -e aab flood",
                           "1\t1\taaaa\n0\t2\taab\n")

    def test_a_deep_repeat_on_a_long_line(self) -> None:
        self.write("log", "ab" * 100_000 + "c\n" + "ab" * 100_000 + "xc\n")
        self.expect_capped("pangrep -c '^(a|b)*c' log", "1\n")

    def test_a_regular_pattern_never_gives_up(self) -> None:
        self.write("log", "a" * 5000 + "!\n")
        self.expect_capped("pangrep '^(a+)+$' log", "", 1)
        self.expect_capped("pangrep -o '(a+)+b|!' log", "!\n")

    def test_only_matching_is_linear_in_a_line(self) -> None:
        self.write("log", "1.x" * 2_000_000 + "\n")
        self.expect_capped(r"pangrep -o -e '\..*' -e '[0-9.]+' log | uniq -c", "2000000 1.\n")

    def test_deep_nesting_is_refused(self) -> None:
        self.write("rules", "(" * 100_000 + "a" + ")" * 100_000)
        for syntax in ("-P", "-E"):
            self.expect_error(self.capped(f"pangrep {syntax} -f rules"), "rules:1:", "nested")

    def test_offsets_and_line_numbers_past_4_gib(self) -> None:
        """The holes of a sparse file are empty lines under -z, and take no disk."""
        with open(self.folder / "sparse", "wb") as sparse:
            sparse.seek(4 * GIB + 5)
            sparse.write(b"a needle\0")
        self.expect_capped("pangrep -znbo needle sparse", f"{4 * GIB + 6}:{4 * GIB + 7}:needle\0")

    def test_memory_follows_the_line_not_the_input(self) -> None:
        self.write("part", (b"a line".ljust(99) + b"\n") * 1_000_000)
        for script in ("cat part part part | pangrep line", "pangrep line part part part"):
            result = self.capped(f"{script} | wc -l", 200_000)
            self.assertEqual(result, (0, b"3000000\n", b""))

    def test_many_threads_fit(self) -> None:
        for index in range(600):
            self.write(f"logs/{index}", ("hit".ljust(99) + "\n") * 1000)
        self.expect_capped("pangrep -j256 -rhc 'h.t' logs | uniq", "1000\n")

    def test_a_line_beyond_the_memory_is_an_error(self) -> None:
        result = self.capped(f"pangrep -a hit /dev/zero {self.write('sound', 'hit')}", 200_000)
        self.assertEqual(result.out, b"sound:hit\n")
        self.expect_error(result, "/dev/zero: the line at byte 0 is too long")

    def test_a_packed_file_cannot_force_a_line_of_any_size(self) -> None:
        self.write("bomb", gzip.compress(b"hit\n") + gzip.compress(b"a" * (8 << 20)) * 1000)
        result = self.capped("pangrep hit bomb")
        self.assertEqual(result.out, b"hit\n")
        self.expect_error(result, "bomb: the line at byte 4 is longer than the limit of 256 MiB")
