"""Prints a capture as named packets, and marks its damaged stretches."""

import io
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, cast

from ..errors import FirmgenError
from ..spec import Spec
from ..spec.model import Link
from .capture import PIECE_BYTES, pieces_of, read_capture
from .codec import load_protocol
from .records import Form, Records, is_unknown

_SAMPLE_BYTES = 16384
_LONG_FILE_BYTES = 2 << 20


def print_capture(
    spec: Spec, link: Link, path: Path, direction: str | None, source: str | None, form: Form
) -> None:
    """The path - is standard input. `source` is "binary" or "hex", if it is known."""
    protocol, is_piped = load_protocol(spec), str(path) == "-"
    records = Records(spec, protocol)
    try:
        opened = nullcontext(sys.stdin.buffer) if is_piped else path.open("rb")
    except OSError as error:
        raise FirmgenError(f"{path}: error: cannot read it: {error.strerror}") from None
    with opened as file:
        pieces = pieces_of(cast(io.BufferedIOBase, file))
        if not is_piped and path.stat().st_size > _LONG_FILE_BYTES:
            pieces = _with_progress(pieces, path)
        name = "standard input" if is_piped else str(path)
        data = read_capture(pieces, name, source, lambda text: print(text, file=sys.stderr))
        first = next(filter(None, data), b"")
        types = _likeliest(protocol, link, direction, first[:_SAMPLE_BYTES])
        if form == "csv":
            sys.stdout.write(records.csv_header("offset"))
        for events in _stretches(_parser(protocol, types), types[0].frame, chain([first], data)):
            sys.stdout.write(records.lines(events, form))
            sys.stdout.flush()


def _with_progress(pieces: Iterator[bytes], path: Path) -> Iterator[bytes]:
    """Where the lines go to the terminal, they show it themselves."""
    if not sys.stderr.isatty() or sys.stdout.isatty():
        yield from pieces
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("Decoding", total=path.stat().st_size)
        for piece in pieces:
            yield piece
            progress.advance(task, len(piece))


def _parser(protocol: Any, types: list[Any]) -> Any:
    return protocol.wire.Parser(types, filtered=False, has_pauses=False)


def _likeliest(protocol: Any, link: Link, direction: str | None, sample: bytes) -> list[Any]:
    """The messages of the direction that makes sense of the most bytes."""
    choices, problem = [], None
    for way in [direction] if direction else ["in", "out", "both"]:
        try:
            choices.append(protocol.protocol.select(way, link.name))
        except ValueError as error:
            problem = error
    if not choices:
        raise FirmgenError(f"error: {problem}")

    def understood(types: list[Any]) -> int:
        parser = _parser(protocol, types)
        events = parser.feed(sample) + parser.expire()
        return sum(len(event.raw) for event in events if not event.fault)

    return list(max(choices, key=understood))


def _stretches(parser: Any, frame: Any, pieces: Iterator[bytes]) -> Iterator[list[Any]]:
    """A fault takes in the bytes that were passed over after it, a piece at most to an event."""
    kept, start, fault = bytearray(), 0, None

    def close(events: list[Any]) -> Iterator[Any]:
        nonlocal fault
        for event in events:
            if fault and event.offset > fault.offset:
                yield replace(fault, raw=bytes(kept[fault.offset - start : event.offset - start]))
            fault = event if event.fault and not is_unknown(event) else None
            if not fault:
                yield event

    done = 0
    for piece in pieces:
        kept += piece
        events = parser.feed(piece)
        is_stuck = not events and start + len(kept) - done > 2 * PIECE_BYTES
        if is_stuck and frame.wrapping.transport != "stream":
            events = parser.expire()  # No frame is so long, and the parser holds all of it.
        done = events[-1].offset + len(events[-1].raw) if events else done
        found = list(close(events))
        # The parser may still hold the latest piece's end.
        while fault and start + len(kept) - fault.offset > 4 * PIECE_BYTES:
            at = fault.offset - start
            found.append(replace(fault, raw=bytes(kept[at : at + PIECE_BYTES])))
            fault = replace(fault, offset=fault.offset + PIECE_BYTES)
        unused = (fault.offset if fault else done) - start
        del kept[:unused]
        start += unused
        yield found
    last = list(close(parser.expire()))
    yield last + ([replace(fault, raw=bytes(kept[fault.offset - start :]))] if fault else [])
