"""Holes are skipped, with the results of reading them."""

from typing import Mapping

from support import Case, needs

TIB = 1 << 40  # reading so much would outlast the tests' patience


class Holes(Case):
    def sparse(self, pieces: Mapping[int, bytes], size: int = 0) -> str:
        path = self.folder / "sparse"
        with open(path, "wb") as file:
            file.truncate(size)
            for offset, content in pieces.items():
                file.seek(offset)
                file.write(content)
        if path.stat().st_blocks * 512 > path.stat().st_size // 2:
            self.skipTest("this file system has no holes")
        return path.name

    def test_results_are_those_of_the_same_bytes_without_holes(self) -> None:
        self.sparse({0: b"first hit\nopen ", 700_001: b"hit\0a\n", 2_000_000: b"b hit\n"}, 3 << 20)
        self.write("dense", (self.folder / "sparse").read_bytes())
        for flags in ("", "-c", "-vc", "-vc -m900000", "-I", "-aob", "-anb", "-ac", "-znb -C2",
                      "-zvc", "-z -B200000 -c", "--json", "--count-by-pattern", "-zv -m500000",
                      "-vL", "--strip-ansi -vc", "--strip-ansi -zn", "--record-start=^b -ac"):
            results = [self.shell(f"pangrep {flags} -e 'open .*t' -e hit < {name}")
                       for name in ("sparse", "dense")]
            self.assertTrue(results[0] == results[1], flags)

    def test_a_log_after_copytruncate(self) -> None:
        self.sparse({TIB: b"a hit\nanother hit\n"})
        self.expect(["-c", "hit", "sparse"], "", "2\n")
        self.expect(["-vc", "hit", "sparse"], "", f"{TIB}\n")
        self.expect(["-anbo", "hit", "sparse"], "", f"1:{TIB + 2}:hit\n2:{TIB + 14}:hit\n")
        self.expect(["-zno", "another", "sparse"], "", f"{TIB + 1}:another\0")

    def test_a_file_that_is_one_hole(self) -> None:
        self.expect(["hit", self.sparse({}, TIB)], "", "", 1)

    @needs("tar")
    def test_a_sparse_member_of_a_tar(self) -> None:
        self.sparse({TIB: b"hit\n"}, 2 * TIB)
        self.assertEqual(self.shell("tar -Scf - sparse | pangrep -abo hit"),
                         (0, f"{TIB}:hit\n".encode(), b""))
