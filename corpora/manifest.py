"""Writes workloads in the format that pan-bench reads (see docs/benchmarks.md)."""

import re
from pathlib import Path
from typing import Iterable, Optional, Sequence

NEEDS_ESCAPE = re.compile(rb"[^\x20-\x5b\x5d-\x7e]")


def spell(word: bytes) -> bytes:
    """A word as a line of a word list."""
    return NEEDS_ESCAPE.sub(lambda byte: b"\\x%02x" % byte.group()[0], word)


class Manifest:
    """A folder with manifest.tsv, which is complete after each added workload."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows = ["name\tkind\tmode\tpatterns\tinput\ttotal"]
        for part in ("patterns", "inputs", "expected"):
            (folder / part).mkdir(parents=True, exist_ok=True)

    def add_input(self, name: str, data: bytes) -> str:
        """Returns the path to give to add_words and add_regexes."""
        path = f"inputs/{name}"
        (self.folder / path).write_bytes(data)
        return path

    def add_words(self, name: str, words: Iterable[bytes], input_path: str,
                  total: Optional[int] = None, mode: str = "exact") -> None:
        self._add(name, f"literal\t{mode}", map(spell, words), input_path, total)

    def add_regexes(self, name: str, patterns: Iterable[bytes], input_path: str,
                    expected: Optional[Sequence[int]] = None, mode: str = "bytes") -> None:
        total = None
        if expected is not None:
            counts = "".join(f"{count}\n" for count in expected)
            (self.folder / "expected" / f"{name}.txt").write_text(counts)
            total = sum(expected)
        self._add(name, f"regex\t{mode}", patterns, input_path, total)

    def _add(self, name: str, kind_and_mode: str, lines: Iterable[bytes], input_path: str,
             total: Optional[int]) -> None:
        path = f"patterns/{name}.txt"
        (self.folder / path).write_bytes(b"".join(line + b"\n" for line in lines))
        shown_total = "-" if total is None else total
        self.rows.append(f"{name}\t{kind_and_mode}\t{path}\t{input_path}\t{shown_total}")
        (self.folder / "manifest.tsv").write_text("\n".join(self.rows) + "\n")
