"""Archives are searched inside, and what cannot be read is never called clean."""

import gzip
import io
import json
import random
import tarfile
import zipfile
from typing import Callable, Mapping

from support import PATIENCE, Case, make_log, needs

Members = Mapping[str, bytes]


def zipped(members: Members, method: int = zipfile.ZIP_DEFLATED) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        archive.writestr("folder/", b"")
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members: Members) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        link = tarfile.TarInfo("link")
        link.type, link.linkname = tarfile.SYMTYPE, "hit"
        archive.addfile(link)
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


PACKERS: dict[str, Callable[[Members], bytes]] = {
    "zip": zipped, "stored": lambda members: zipped(members, zipfile.ZIP_STORED),
    "tar": tarred, "tgz": lambda members: gzip.compress(tarred(members), 1),
}


class Readable(Case):
    def test_each_is_searched_as_the_file_would_be(self) -> None:
        members = {"a.log": make_log(1, 30_000), "é/wide": "a rare one\n".encode("utf-16"),
                   "b.gz": gzip.compress(b"rare\n"), "empty": b"", "binary": b"rare\0"}
        names = [self.write(name, content) for name, content in members.items()]
        for flags in ("-nb", "-c", "-l", "-L", "-m1 -A1", "-hI"):
            plain = self.pangrep(*flags.split(), "rare", *names)
            for kind, pack in PACKERS.items():
                for operand in (self.write("X", pack(members)), "-"):
                    result = self.pangrep(*flags.split(), "--label=X", "rare", operand,
                                          stdin=pack(members))
                    bare = [text.replace(b"X{", b"").replace(b"}", b"") for text in result[1:]]
                    self.assertEqual((result.status, *bare), plain, (kind, flags, operand))

    def test_names_show_when_asked_for_or_there_are_several(self) -> None:
        for pack in PACKERS.values():
            one = self.write("one", pack({"a": b"hit\n"}))
            self.expect(["hit", one], "", "hit\n")
            self.expect(["-c", "hit"], pack({"a": b"hit\n"}), "1\n")
            self.expect(["-H", "hit", one], "", "one{a}:hit\n")
            self.assertEqual(json.loads(self.pangrep("--json", "hit", one).out)["file"], "one{a}")
            self.expect(["hit", self.write("two", pack({"a": b"hit\n", "b": b""}))], "",
                        "two{a}:hit\n")

    def test_nested_and_joined(self) -> None:
        inner = gzip.compress(tarred({"a": b"hit\n", "b": zipped({"c": b"hit\n"})}))
        self.expect(["hit", self.write("x", zipped({"t": inner}))], "",
                    "x{t}{a}:hit\nx{t}{b}{c}:hit\n")
        self.expect(["-hc", "hit"], inner + inner, "1\n" * 4)

    def test_what_lies_around_a_zip_is_not_passed_over(self) -> None:
        clean, guilty = zipped({"a": b"fine\n"}), zipped({"b": b"hit\n"})
        for joined in (clean + guilty, guilty + clean, clean + b"hit\n",
                       clean + tarred({"c": b"hit\n"})):
            for operand, data in (("-", joined), (self.write("x", joined), b""),
                                  (self.write("y", gzip.compress(joined)), b"")):
                result = self.pangrep("hit", operand, stdin=data)
                self.assertEqual(result.status, 2, operand)
                self.assertIn(b"before or after the zip", result.err)
        commented = guilty[:-2] + b"\4\0note"
        for whole in (commented, guilty + bytes(9000)):
            self.expect(["hit"], whole, "hit\n")
            self.expect(["hit", self.write("x", whole)], "", "hit\n")

    def test_a_script_that_carries_a_zip(self) -> None:
        self.write("app", b"#!/bin/sh\n# hit\n" + zipped({"a": b"a hit\n" * 50}))
        self.expect(["-c", "hit", "app"], "", "app:1\napp{a}:50\n")

    def test_an_empty_archive_is_an_empty_file(self) -> None:
        self.expect(["-c", "hit"], zipped({}), "0\n", 1)

    def test_no_decompress(self) -> None:
        self.expect(["--no-decompress", "-ac", "^PK"], zipped({}), "1\n")

    def test_rules_may_be_in_one(self) -> None:
        self.expect(["-f", self.write("r", zipped({"1": b"a", "2": b"b"}))], "a\nb\nc\n", "a\nb\n")

    def test_a_slow_pipe_loses_no_member(self) -> None:
        packed = tarred({"a": b"hit\n" * 2000, "b": b"hit\n"})
        process = self.start("-Hm1", "--label=X", "hit")
        self.send(process.stdin, packed[:4096])
        self.assertEqual(self.receive(process.stdout), b"X{a}:hit\n")
        self.assertEqual(process.communicate(packed[4096:], PATIENCE), (b"X{b}:hit\n", b""))

    @needs("bsdtar")
    def test_other_formats(self) -> None:
        self.write("a", "hit\n" * 100)
        for options in ("--format=7zip", "--format=newc", "--format=odc", "--format=v7 --lzip"):
            self.assertEqual(self.shell(f"bsdtar {options} -cf x a && pangrep -Hc hit x"),
                             (0, b"x{a}:100\n", b""), options)
        self.expect_error(self.shell("bsdtar --format=7zip -cf - a | pangrep hit"), "7z", "pipe")


class Unreadable(Case):
    def test_known_formats_that_we_cannot_read(self) -> None:
        for name, magic in (("rar", b"Rar!\x1a\x07\x01\0"), ("lzop", b"\x89LZO\0\r\n")):
            result = self.pangrep("-L", "hit", self.write("x", magic + bytes(99)))
            self.assertEqual(result.out, b"")
            self.expect_error(result, f"x: cannot search {name}")

    @needs("zip")
    def test_an_encrypted_member(self) -> None:
        self.write("a", "hit\n")
        self.write("b", "hit\n")
        result = self.shell("zip -qP word x.zip a && zip -q x.zip b && pangrep -c hit x.zip")
        self.assertEqual(result.out, b"x.zip{b}:1\n")
        self.expect_error(result, "x.zip{a}: the member is encrypted")

    def test_cut_anywhere_in_its_data(self) -> None:
        noise = random.Random(1).randbytes(30_000).hex("\n", 40).encode()
        for kind, pack in PACKERS.items():
            packed = pack({"a": b"hit\n", "b": noise + b"\nsecret\n"})
            for kept in (len(packed) // 5, len(packed) // 2):
                self.write("x", packed[:kept])
                with self.subTest(kind, kept=kept):
                    result = self.pangrep("-L", "secret", "x")
                    self.assertEqual((result.out, result.err.count(b"\n")), (b"x{a}\n", 1))
                    self.expect_error(result, "x{b}: ")

    def test_wrong_checksums(self) -> None:
        stored = PACKERS["stored"]({"a": b"hit one\n", "b": b"hit two\n"}).replace(b"one", b"uno")
        result = self.pangrep("-h", "hit", self.write("x", stored))
        self.assertEqual(result.out, b"hit uno\nhit two\n")
        self.expect_error(result, "x{a}: ")
        self.expect_error(self.pangrep("a", stdin=PACKERS["tgz"]({"a": b"a"})[:-8] + bytes(8)),
                          "gzip data is damaged")

    def test_members_after_a_damaged_header(self) -> None:
        packed = bytearray(tarred({"a": b"hit\n", "b": b"lost\n", "c": b"hit\n"}))
        packed[3 * 512 + 1] = 1
        result = self.pangrep("hit", self.write("x", bytes(packed)))
        self.assertEqual(result.out, b"x{a}:hit\nx{c}:hit\n")
        self.expect_error(result, "x: cannot read the tar data")

    def test_nesting_is_bounded(self) -> None:
        packed = b"hit\n"
        for _ in range(4):
            packed = gzip.compress(zipped({"a": packed}))
        self.expect(["hit"], packed, "hit\n")
        self.expect_error(self.pangrep("hit", stdin=gzip.compress(packed)), "limit of 8 layers")
