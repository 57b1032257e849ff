"""From a file to blocks of whole lines: decompressed, decoded, and with LF as their line end."""

import codecs
import importlib
import os
import re
from contextlib import nullcontext
from functools import partial
from itertools import chain
from typing import IO, Any, Iterator

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

BLOCK_SIZE = 1 << 20
ZSTD_INPUT_SIZE = 1 << 12  # its output cannot be limited, and may be 30,000 times as large
HEAD_SIZE = 16
COMPRESSION = re.compile(rb"(?P<gzip>\x1f\x8b\x08)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))"
                         rb"|(?P<lzma>\xfd7zXZ\0)|(?P<zstandard>\x28\xb5\x2f\xfd|[P-_]\*M\x18)")
BYTE_ORDER_MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
                    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
                    (codecs.BOM_UTF8, "utf-8-sig")]
UNMARKED_UTF16 = re.compile(rb"(?:[^\0]\0){8}|(?:\0[^\0]){8}")
AS_WINDOWS_1252 = "pandemonium.windows-1252"


def as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Reads a stray byte in UTF-8 as the library does."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    byte = error.object[error.start:error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error(AS_WINDOWS_1252, as_windows_1252)


class Rewound:
    """A file that need not seek, with the head that was read from it put back."""

    def __init__(self, head: bytes, file: IO[bytes]) -> None:
        self.head = head
        self.file = file

    def read(self, size: int) -> bytes:
        part, self.head = self.head[:size], self.head[size:]
        return part + self.file.read(size - len(part)) if len(part) < size else part


def zstd_blocks(file: Rewound) -> Iterator[bytes]:
    """The module's own reader would take a file that is cut short for a whole one."""
    try:
        import zstandard
    except ImportError as error:
        raise ImportError("reading zstd needs the package zstandard") from error
    frame = None
    block = bytearray()
    for data in iter(partial(file.read, ZSTD_INPUT_SIZE), b""):
        while data:
            frame = frame or zstandard.ZstdDecompressor().decompressobj()
            block += frame.decompress(data)
            data, frame = (frame.unused_data, None) if frame.eof else (b"", frame)
        if len(block) >= BLOCK_SIZE:
            yield bytes(block)
            block.clear()
    yield bytes(block)
    if frame is not None:
        raise EOFError("Compressed file ended before the end-of-stream marker was reached")


def decompressed(head: bytes, file: IO[bytes]) -> Iterator[bytes]:
    whole = Rewound(head, file)
    magic = COMPRESSION.match(head)
    if magic is None:
        yield from iter(partial(whole.read, BLOCK_SIZE), b"")
    elif magic.lastgroup == "zstandard":
        yield from zstd_blocks(whole)
    else:
        with importlib.import_module(str(magic.lastgroup)).open(whole) as plain:
            yield from iter(partial(plain.read, BLOCK_SIZE), b"")


def decoded(blocks: Iterator[bytes], encoding: str | None, errors: str | None) -> Iterator[str]:
    first = next(blocks, b"")
    if encoding is None:
        if UNMARKED_UTF16.match(first):
            raise UnicodeError("this looks like UTF-16 without a byte-order mark: give encoding=")
        encoding = next((name for mark, name in BYTE_ORDER_MARKS if first.startswith(mark)),
                        "utf-8")
    if errors is None:
        errors = AS_WINDOWS_1252 if codecs.lookup(encoding).name.startswith("utf-8") else "strict"
    return codecs.iterdecode(chain([first], blocks), encoding, errors)


def whole_lines(blocks: Iterator[Any]) -> Iterator[tuple[int, Any]]:
    number = 1
    unfinished: list[Any] = []
    cr: Any
    lf: Any
    for block in blocks:
        cr, lf = ("\r", "\n") if isinstance(block, str) else (b"\r", b"\n")
        end = block.rfind(lf) + 1
        if end > 0:
            lines = lf[:0].join([*unfinished, block[:end]])
            unfinished.clear()
            yield number, lines.replace(cr + lf, lf) if cr in lines else lines
            number += lines.count(lf)
        if end < len(block):
            unfinished.append(block[end:])
    if unfinished:
        yield number, lf[:0].join(unfinished)


def name_of(file: Path | IO[Any]) -> str:
    if isinstance(file, (str, bytes, os.PathLike)):
        return os.fsdecode(file)
    return str(getattr(file, "name", "the file"))


def read_blocks(file: Path | IO[Any], as_text: bool, encoding: str | None,
                errors: str | None) -> Iterator[tuple[int, Any]]:
    """Each block, with the number of its first line. A file that was open stays open."""
    opened: Any = (open(file, "rb") if isinstance(file, (str, bytes, os.PathLike))
                   else nullcontext(file))
    with opened as stream:
        try:
            head = stream.read(HEAD_SIZE)
            blocks: Iterator[Any]
            if isinstance(head, str):
                blocks = chain([head], iter(partial(stream.read, BLOCK_SIZE), ""))
            else:
                blocks = decompressed(head, stream)
                if as_text:
                    blocks = decoded(blocks, encoding, errors)
            yield from whole_lines(blocks)
        except Exception as error:
            error.add_note(f"while reading {name_of(file)}")
            raise
