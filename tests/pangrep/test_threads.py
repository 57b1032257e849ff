"""The output is the same for any number of threads."""

import gzip

from support import Case, make_log


class Threads(Case):
    def expect_same(self, *arguments: str, stdin: bytes = b"") -> None:
        alone = self.pangrep("-j1", *arguments, stdin=stdin)
        self.assertNotEqual(alone.out, b"")
        for threads in ("-j2", "-j7"):
            self.assertTrue(self.pangrep(threads, *arguments, stdin=stdin) == alone, arguments)

    def test_within_one_input(self) -> None:
        log = make_log(1, 70_000)
        self.write("log", log)
        for flags in ("-c", "-nb --which", "-vn -C2", "-o -m5000", "--json", "--count-by-pattern",
                      "--all-match --not gamma --color=always"):
            self.expect_same(*flags.split(), "-e", "rare|42", "-e", r"Beta \w+t\b", "log")
        self.expect_same("-n", "-B3", "rare", stdin=log)

    def test_rules_compiled_by_several_threads(self) -> None:
        rules = (rf"^{n}(?<tail{n}>x|y)\b" if n % 700 else "(bad" for n in range(3000))
        self.write("rules", "\n".join(rules))
        self.write("log", "".join(f"{n}y\n" for n in range(0, 3000, 7)))
        for flag in ("--json", "--count-by-pattern"):
            self.expect_same("--skip-invalid", flag, "-f", "rules", "log")

    def test_a_line_longer_than_a_block(self) -> None:
        self.write("log", b"a hit\n" * 100_000 + b"." * 5_000_000 + b"hit\nlast hit")
        self.expect_same("-nbo", "hit", "log", "log")

    def test_over_many_files(self) -> None:
        log = make_log(2, 50_000)
        for index in range(700):
            self.write(f"logs/{index % 7}/{index}", log[index * 90:index * 91])
        self.write("logs/0/large", log)
        self.write("logs/1/packed", gzip.compress(log, 1))
        self.write("logs/2/cut", gzip.compress(log[:9000])[:-20])
        self.write("logs/3/binary", b"42\0")
        for flags in ("-n -C1", "-c", "-L", "--count-by-pattern"):
            self.expect_same("-r", *flags.split(), "42", "logs", "missing", "-", stdin=b"42\n")
