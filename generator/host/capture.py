"""Reads a capture of a line piece by piece: raw bytes, or text that has them in hex."""

import codecs
import io
import re
import select
from collections.abc import Callable, Iterator
from itertools import chain

from .. import textfile
from ..errors import FirmgenError
from .hex_log import HexLog, split_long_line

PIECE_BYTES = 65536

_PATIENCE_SECONDS = 0.3
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|[\0\x1a]")


def pieces_of(file: io.BufferedIOBase) -> Iterator[bytes]:
    """The first decides how the rest is read, so it is a whole one unless the input pauses."""
    first = file.read1(PIECE_BYTES)
    while len(first) < PIECE_BYTES and _has_more(file) and (more := file.read1(PIECE_BYTES)):
        first += more
    yield first
    yield from iter(lambda: file.read1(PIECE_BYTES), b"")


def read_capture(
    pieces: Iterator[bytes], name: str, form: str | None, warn: Callable[[str], object]
) -> Iterator[bytes]:
    """`form` is "binary" or "hex", if the content is not to decide."""
    first = next(pieces, b"")
    text = _TERMINAL_CODES.sub(" ", textfile.decode(first))
    # A log's remarks may be in any language, but most of it is plain ASCII.
    odd = len(re.findall(r"[^ -~\t\n]", text)) + textfile.decode(first).count("\0")
    if form == "binary" or (form is None and odd > len(text) // 5):
        yield from chain([first], pieces)
        return
    log, has_any = HexLog(text.split("\n"), name, warn), False
    for data in log.read(_lines(chain([first], pieces), textfile.encoding_of(first))):
        has_any = has_any or bool(data)
        yield data
    if text.strip() and not has_any:
        raise FirmgenError(
            f"{name}: error: this is text with no hex bytes in it; try --format binary"
        )


def _has_more(file: io.BufferedIOBase) -> bool:
    try:
        return bool(select.select([file], [], [], _PATIENCE_SECONDS)[0])
    except io.UnsupportedOperation:
        return True


def _lines(pieces: Iterator[bytes], encoding: str) -> Iterator[list[tuple[int, str]]]:
    """Each piece's, with their numbers. A very long line comes in parts."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), True)
    rest, number = "", 1
    for piece in pieces:
        *lines, rest = (rest + decoder.decode(piece)).split("\n")
        numbered = list(enumerate(lines, number))
        number += len(lines)
        if len(rest) > PIECE_BYTES:
            part, rest = split_long_line(rest)
            numbered.append((number, part))
        yield [(n, _TERMINAL_CODES.sub(" ", line)) for n, line in numbered]
    yield [(number, _TERMINAL_CODES.sub(" ", rest + decoder.decode(b"", True)).strip("\n"))]
