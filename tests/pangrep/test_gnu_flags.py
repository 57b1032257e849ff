"""Output, messages and status against the real GNU grep, over seeded combinations of flags."""

import os
import random

from support import Case, make_log

ROUNDS = int(os.environ.get("PANGREP_ROUNDS", "1"))  # raise it for a longer hunt

FLAGS = [
    "-i", "-w", "-x", "-v", "-v", "-c", "-l", "-L", "-q", "-s", "-m1", "-m3", "--max-count=0", "-o",
    "-o", "-n", "-n", "-b", "-H", "-h", "-A1", "-B2", "-C1", "-A0", "-2", "-a", "-I", "-z", "-Z",
    "-U", "-T", "--color=always", "--color=always", "--colour=never", "--color", "--label=in",
    "--line-buffered", "--group-separator=##", "--no-group-separator", "--no-ignore-case",
    "--binary-files=text", "--binary-files=without-match", "--binary-files=binary",
]
PATTERNS = [
    ["-E", "alpha"], ["-E", "be[a-z]+"], ["-F", "-e", "alpha", "-e", "alphabet", "-e", "42"],
    ["-G", "^a"], ["-E", "a$"], ["-F", "absent"], ["-E", "-e", "[0-9]+", "-e", "beta"],
    ["-F", "a\nbeta"], ["-E", "^$"], ["-P", r"\d+"], ["-F", "-e", "-"], ["-F", "-f", "words"],
]
COLORS = ["", "ms=4:mc=5:sl=1:cx=2:fn=:ln=7:bn=8:se=9", "sl=1:cx=2:rv:ne:mt=3", "ms=:sl=1:ln=x:se="]


class Flags(Case):
    def test_combinations_on_small_files(self) -> None:
        self.write("one", make_log(1, 30))
        self.write("two", make_log(2, 12) + b"alpha without an end")
        self.write("binary", b"alpha\0beta 42\na\n\0\0alpha\n")
        self.write("empty", "")
        self.write("words", "beta\ngamma\n")
        self.write("folder/inside", "alpha\n")
        names = ["one", "one", "two", "two", "binary", "empty", "missing", "folder", "-"]
        chance = random.Random(7)
        for _ in range(400 * ROUNDS):
            arguments = chance.sample(FLAGS, chance.randrange(6)) + chance.choice(PATTERNS)
            if "-x" in arguments and "-w" in arguments:
                arguments.remove("-w")  # with both, GNU grep 3.8 takes the line end into the match
            self.expect_as_gnu(arguments + chance.sample(names, chance.randrange(4)),
                               make_log(3, 10), {"GREP_COLORS": chance.choice(COLORS)})

    def test_combinations_across_blocks(self) -> None:
        self.write("large", make_log(4, 50_000))
        self.write("medium", make_log(5, 15_000))
        flags = ["-n", "-b", "-v", "-c", "-o", "-w", "-A2", "-B3", "-C200", "-B40000", "-m100"]
        chance = random.Random(8)
        for _ in range(25 * ROUNDS):
            pattern = chance.choice(["rare", "rare", "42"])
            self.expect_as_gnu([*chance.sample(flags, 3), pattern, "large", "medium"])

    def test_context_reaches_back_over_many_blocks(self) -> None:
        self.write("far", make_log(6, 60_000) + b"needle\nnext\nneedle\n")
        for before in ("-B1", "-B30000", "-B99999"):
            self.expect_as_gnu([before, "-nb", "needle", "far"])

    def test_text_before_a_late_nul_is_shown(self) -> None:
        for filler in (50_000, 600_000):
            self.write("late", b"hit 1\n" + b"...\n" * filler + b"\0\nhit 2\n")
            for flag in ("-n", "-c", "-I", "-Ic", "-Il", "-a", "-m1", "-A1"):
                self.expect_as_gnu([flag, "hit", "late"])

    def test_a_nul_in_an_unfinished_line_counts(self) -> None:
        for text in (b"hit\nx\0y", b"hit\n\0" + b"x" * 100_000 + b"\n",
                     b"hit\n\0" + b"x" * 2_000_000 + b"\n"):
            for flag in ("-n", "-I", "-Il", "-c"):
                self.expect_as_gnu([flag, "hit", self.write("binary", text), "-"], text[:9])

    def test_a_late_nul_ends_a_line(self) -> None:
        for tail in (b"hit\0hit\nx\0hit\n", b"x\0hit\0x\n"):
            self.write("late", b"...\n" * 300_000 + tail + b"...\n")
            for words in ("-c hit", "-cx hit", "-lx hit", "-c ^hit", "-cv hit", "-cm2 hit",
                          "-cE h[^x]+t", "-cE hit$", r"-cE \`hit", r"-cP hit\z", "-cP hit(?!.)",
                          r"-cP h[^.]*+\b", r"-cP \[?^h"):
                self.expect_as_gnu([*words.split(), "late"])

    def test_long_names_and_argument_forms(self) -> None:
        self.write("-dash", make_log(9, 40))
        for words in (
            "--regexp=beta --ignore-case --word-regexp --line-number --byte-offset --with-filename",
            "--fixed-strings --line-regexp --invert-match --count --no-filename a",
            "--extended-regexp --only-matching --null --max-count 2 --no-messages 4|2",
            "--basic-regexp --after-context=1 --before-context 2 --text --binary rare\\|42",
            "--perl-regexp --context=1 --initial-tab --null-data 42", "--files-with-matches a",
            "--files-without-match a", "--quiet a", "--silent a", "--line-n --inv a", "-12 -n ^42$",
            "-1 -2 ^42$", "^42$ -10", "-1n2 ^42$", "-A1 -C3 42", "-m-1 a", "-l -L a", "-L -l a",
            "-c -f /dev/null", "-L -f /dev/null", "-v -c -f /dev/null", "-c -v --regexp=",
        ):
            self.expect_as_gnu([*words.split(), "--", "-dash"])

    def test_usage_errors(self) -> None:
        for words in ("", "--nonsense a", "-A x a", "-A -1 a", "-m x a", "-E -F a", "-e",
                      "--binary-files=odd a", "-f missing"):
            self.expect_as_gnu(words.split(), messages=False)

    def test_standard_input_is_left_after_the_last_match(self) -> None:
        self.write("lines", "a\nb\na\nc\n")
        self.assertEqual(self.shell("(pangrep -m1 b; cat) < lines").out, b"b\na\nc\n")
        self.assertEqual(self.shell("(read -r _; pangrep -nb a) < lines").out, b"2:2:a\n")


class Folders(Case):
    def test_walks(self) -> None:
        for name in ("top.c", "src/a.c", "src/b.h", "src/.hidden", "src/deep/c.c", "doc/d.txt"):
            self.write(name, "hit\n")
        self.write("globs", "*.h\n*.txt\n")
        os.symlink("../doc", self.folder / "src/to_doc")
        os.symlink("..", self.folder / "src/deep/loop")
        os.symlink("a.c", self.folder / "src/link.c")
        os.symlink("nowhere", self.folder / "doc/broken")
        filters = ["", "--include=*.c", "--exclude=*.c", "--exclude-dir=deep", "--exclude-dir=src/",
                   "--include=*.c --exclude=a*", "--exclude=*.c --include=a*", "--exclude=src/a.c",
                   "--exclude-from=globs", "-c -s", "-h"]
        for walk in ("-r", "--dereference-recursive", "-d skip", "-d recurse -D skip"):
            for operands in ("", ".", "src/ top.c", "src/a.c", "src/to_doc"):
                for chosen in filters if walk == "-r" or not operands else [""]:
                    self.expect_as_gnu(f"{walk} {chosen} hit {operands}".split())

    def test_a_fifo_in_a_folder_is_skipped(self) -> None:
        self.write("file", "hit\n")
        os.mkfifo(self.folder / "fifo")
        self.expect(["-r", "hit"], "", "file:hit\n")
