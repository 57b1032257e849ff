"""Compressed input, pipes and terminals."""

import bz2
import gzip
import itertools
import lzma
import os
import pty
import select
import struct
import subprocess
import time
import zlib
from typing import Callable

from support import PATIENCE, Case, make_log, needs


def zstd_stored(data: bytes) -> bytes:
    """A zstd frame of raw blocks, as Python has no zstd of its own."""
    size = 1 << 16
    frame = b"\x28\xb5\x2f\xfd\x00\x38"
    for at in range(0, max(len(data), 1), size):
        part = data[at:at + size]
        frame += struct.pack("<I", len(part) << 3 | (at + size >= len(data)))[:3] + part
    return frame


def lz4_stored(data: bytes) -> bytes:
    """The same for lz4."""
    blocks = (data[at:at + 60_000] for at in range(0, len(data), 60_000))
    body = b"".join(struct.pack("<I", len(block) | 1 << 31) + block for block in blocks)
    return b"\x04\x22\x4d\x18\x60\x40\x82" + body + bytes(4)


PACKERS: dict[str, Callable[[bytes], bytes]] = {
    "gzip": lambda data: gzip.compress(data, 1), "bzip2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0), "zstd": zstd_stored, "lz4": lz4_stored,
    "lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE, preset=0),
}


class Compressed(Case):
    def test_known_by_content(self) -> None:
        log = make_log(1, 20_000)
        plain = self.pangrep("-nb", "rare", stdin=log).out
        for name, pack in PACKERS.items():
            with self.subTest(name):
                self.expect(["-nb", "rare", self.write("log.txt", pack(log))], "", plain)
                self.expect(["-nb", "rare"], pack(log), plain)
                self.expect(["-c", "a"], pack(b""), "0\n", 1)

    @needs("zstd")
    def test_real_zstd(self) -> None:
        self.write("log", "line\n" * 200_000)
        result = self.shell("zstd --long=28 < log | pangrep -c line")
        self.assertEqual(result, (0, b"200000\n", b""))

    def test_members_join_even_inside_a_line(self) -> None:
        for pack in PACKERS.values():
            self.expect(["-n", "two"], pack(b"one\nt") + pack(b"") + pack(b"wo\n") + bytes(8),
                        "2:two\n")
        skippable = b"\x50\x2a\x4d\x18\x01\0\0\0x"
        mixed = skippable + b"".join(pack(b"a\n") for pack in PACKERS.values())
        self.expect(["-c", "a"], mixed, f"{len(PACKERS)}\n")

    def test_cut_archives(self) -> None:
        self.write("sound", "hit\n")
        for name, pack in PACKERS.items():
            for kept in (3, 11, -1):
                with self.subTest(name, kept=kept):
                    self.write("cut", pack(b"hit\n") + pack(b"filler\n" * 9)[:kept])
                    result = self.pangrep("hit", "cut", "sound")
                    self.assertEqual(result.out, b"cut:hit\nsound:hit\n")
                    self.expect_error(result, "cut: ", name)

    def test_all_that_a_damaged_frame_yields_is_searched(self) -> None:
        log = b"a hit\n" * 30_000
        zstd = zstd_stored(log + bytes(1 << 16))[:6 + 2 * (3 + (1 << 16))] + b"\xff" * 99
        for packed, kept in ((zstd, 2 << 16), (lz4_stored(log)[:-4] + b"\xfe" * 99, len(log))):
            result = self.pangrep("-c", "hit", stdin=packed)
            self.assertEqual(int(result.out), log[:kept].count(b"hit"))
            self.expect_error(result, "damaged")

    @needs("zstd", "lz4")
    def test_so_is_a_frame_whose_checksum_is_wrong(self) -> None:
        for tool, lines in itertools.product(("zstd", "lz4"), (3, 100_000)):
            packed = self.execute([tool, "-c", self.write("log", "a hit\n" * lines)]).out
            result = self.pangrep("-c", "hit", stdin=packed[:-4] + bytes(4))
            self.assertEqual(int(result.out), lines)
            self.expect_error(result, "damaged")

    @needs("lz4", "compress")
    def test_older_formats(self) -> None:
        self.write("log", make_log(1, 20_000))
        for tool in ("lz4 -l", "lz4 -q -BD -B4", "compress", "xz -Flzma --lzma1=lc=1,dict=12k"):
            self.assertEqual(self.shell(f"{tool} -c < log | pangrep -n rare"),
                             self.shell("pangrep -n rare log"), tool)

    def test_packed_twice(self) -> None:
        self.expect(["hit"], gzip.compress(lzma.compress(gzip.compress(b"hit\n"))), "hit\n")

    def test_a_wrong_checksum(self) -> None:
        self.expect_error(self.pangrep("a", stdin=gzip.compress(b"a\n")[:-8] + bytes(8)), "damaged")

    def test_text_that_only_looks_packed(self) -> None:
        self.expect(["BZ", self.write("text.gz", "BZh9 is text\n")], "", "BZh9 is text\n")

    def test_packed_utf16_and_packed_rules(self) -> None:
        self.write("rules", gzip.compress("é\n".encode()))
        self.expect(["-f", "rules"], gzip.compress("é\n".encode("utf-16")), "é\n")

    def test_no_decompress(self) -> None:
        self.expect(["--no-decompress", "-ac", r"^\x1f"], gzip.compress(b"", mtime=0), "1\n")


class Pipes(Case):
    def test_a_match_shows_when_its_line_is_complete(self) -> None:
        for threads in ("-j1", "-j4"):
            process = self.start(threads, "B")
            self.send(process.stdin, b"B\nnext B")
            self.assertEqual(self.receive(process.stdout), b"B\n")
            self.send(process.stdin, b" ends\n" + b"filler\n" * 50_000)
            self.assertEqual(self.receive(process.stdout), b"next B ends\n")

    def test_so_it_does_when_the_input_never_pauses(self) -> None:
        self.assertNotEqual(self.receive(self.start("-ao", "a-b", "/dev/urandom").stdout), b"")

    def test_so_it_does_through_gzip_and_utf16(self) -> None:
        packer = zlib.compressobj(wbits=31)
        process = self.start("hit")
        self.send(process.stdin,
                  packer.compress("hit\n".encode("utf-16")) + packer.flush(zlib.Z_SYNC_FLUSH))
        self.assertEqual(self.receive(process.stdout), b"hit\n")

    def test_no_more_is_awaited_than_is_needed(self) -> None:
        for flag in ("-q", "-l", "-m1"):
            process = self.start("-j4", flag, "hit")
            self.send(process.stdin, b"hit\n")
            self.assertEqual(process.wait(PATIENCE), 0)
        self.write("file", "hit\n")
        self.assertEqual(self.start("-q", "hit", "file", "-").wait(PATIENCE), 0)


class Terminals(Case):
    def setUp(self) -> None:
        super().setUp()
        self.screen, self.terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        self.addCleanup(os.close, self.terminal)

    def read_screen(self, timeout: float) -> bytes:
        ready = select.select([self.screen], [], [], timeout)[0]
        return os.read(self.screen, 1 << 16) if ready else b""

    def test_auto_colour_obeys_no_color(self) -> None:
        self.write("file", "hit\n")
        for setting, flag, colored in (("", "--color", True), ("1", "--color", False),
                                       ("1", "--color=always", True)):
            self.shell(f"NO_COLOR={setting} pangrep {flag} hit file > {os.ttyname(self.terminal)}")
            self.assertEqual(b"\033[01;31m" in self.read_screen(PATIENCE), colored)

    def test_a_word_that_ends_in_a_blank_is_noted_to_people_only(self) -> None:
        self.write("words", "a\nb \n")
        self.expect(["-Ff", "words"], "b\nb c\n", "b c\n")
        self.shell(f"pangrep -Ff words 2> {os.ttyname(self.terminal)}")
        self.assertIn(b"words:2: note:", self.read_screen(PATIENCE))

    def test_basic_syntax_is_hinted_at_only_for_a_person_who_found_nothing(self) -> None:
        self.expect([r"a\|b"], "a\n", "", 1)
        for flag, text, hinted in (("", "a", True), ("", "a|b", False), ("-s", "a", False)):
            self.shell(f"echo '{text}' | pangrep {flag} 'a\\|b' 2> {os.ttyname(self.terminal)}")
            self.assertEqual(b"-G" in self.read_screen(PATIENCE if hinted else 0), hinted)

    def test_progress_shows_unless_results_are_piped(self) -> None:
        quiet_screen, quiet_terminal = pty.openpty()
        self.addCleanup(os.close, quiet_screen)
        self.addCleanup(os.close, quiet_terminal)
        self.start("-j1", "-c", "never seen", "/dev/urandom", stderr=quiet_terminal)
        feeder = subprocess.Popen(["yes"], stdout=subprocess.PIPE)
        self.addCleanup(feeder.__exit__, None, None, None)
        self.start("-c", "never", stdin=feeder.stdout, stdout=self.terminal, stderr=self.terminal)
        self.assertRegex(self.read_screen(PATIENCE), rb"^\rpangrep: \d+ MB, \d+ MB/s")
        time.sleep(0.2)
        self.assertFalse(select.select([quiet_screen], [], [], 0)[0])
