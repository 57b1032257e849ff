"""Set.scan."""

import bz2
import gzip
import io
import lzma
from unittest import mock

from pandemonium import GaveUpError, Set, _files
from support import FolderTest, need_module
from test_api import HARD, HARD_TEXT

RULES = Set({"user": r"^user (?P<name>\S+)$", "blank": r"^$", "space": r"\s$"})
LOG = "user zoë\nnoise\n\né\ra\nuser €"
FOUND = [(1, "user", "user zoë", (0, 8)), (3, "blank", "", (0, 0)), (5, "user", "user €", (0, 6))]


def scan(file, **options):
    return [(number, match.rule, match.string, match.span())
            for number, match in RULES.scan(file, **options)]


class Files(FolderTest):
    def test_line_ends_and_encodings(self):
        for text in (LOG, LOG + "\n", LOG.replace("\n", "\r\n") + "\r\n"):
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"):
                path = self.write("log", text.encode(encoding))
                for size in (16, 17, 19, 1 << 20):
                    with self.subTest(text=text, encoding=encoding, size=size):
                        with mock.patch.object(_files, "BLOCK_SIZE", size):
                            self.assertEqual(scan(path), FOUND)

    def test_encodings_that_have_to_be_named(self):
        path = self.write("log", LOG.encode("utf-16-le"))
        self.assertRaisesRegex(UnicodeError, "encoding=", scan, path)
        self.assertEqual(scan(path, encoding="utf-16-le"), FOUND)
        path = self.write("log", b"user \xff")
        self.assertRaises(UnicodeDecodeError, scan, path, errors="strict")
        self.assertEqual(scan(path, errors="surrogateescape"), [(1, "user", "user \udcff", (0, 6))])

    def test_open_files_stay_open(self):
        for file in (io.StringIO(LOG), io.BytesIO(gzip.compress(LOG.encode()))):
            self.assertEqual(scan(file), FOUND)
            self.assertFalse(file.closed)

    def test_bytes(self):
        [(number, match)] = Set([rb"\xff$"]).scan(str(self.write("log", b"a\r\n\xc3\xa9\xff\r\n")))
        self.assertEqual((number, match.string, match.span()), (2, b"\xc3\xa9\xff", (2, 3)))

    def check_compressed(self, compress):
        data = compress(LOG[:11].encode()) + compress(LOG[11:].encode())
        self.assertEqual(scan(self.write("log", data)), FOUND)
        with self.assertRaises(EOFError) as caught:
            scan(self.write("cut", data[:-5]))
        self.assertIn("cut", caught.exception.__notes__[0])

    def test_gzip_bzip2_and_xz(self):
        for module in (gzip, bz2, lzma):
            self.check_compressed(module.compress)

    def test_zstd(self):
        self.check_compressed(need_module("zstandard").compress)

    def test_many_blocks_and_a_long_line(self):
        path = self.write("log", "é noise\n" * 300_000 + "user " + "x" * 3_000_000 + "\n\n")
        self.assertEqual([(number, match.end()) for number, match in RULES.scan(path)],
                         [(300_001, 3_000_005), (300_002, 0)])

    def test_an_empty_file_has_no_lines(self):
        self.assertEqual(scan(self.write("log", "")), [])

    def test_giving_up_comes_after_the_earlier_lines(self):
        lines = Set(HARD, match_limit=1000).scan(self.write("log", f"easy\n\n{HARD_TEXT}\neasy"))
        self.assertEqual(next(lines)[0], 1)
        with self.assertRaisesRegex(GaveUpError, "log:3: .*'hard'") as caught:
            next(lines)
        self.assertEqual(caught.exception.line, 3)
