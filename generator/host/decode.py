"""Prints a capture as named packets, and marks its damaged stretches."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..errors import FirmgenError
from ..spec import Spec
from ..spec.model import Link
from .codec import load_protocol
from .describe import describe, fields

_CHUNK_BYTES = 65536
_SHOWN_BYTES = 32


class Decoder:
    def __init__(self, spec: Spec, link: Link, direction: str | None, data: bytes) -> None:
        """Without a direction, it takes the one that makes sense of the most bytes."""
        self._spec = spec
        self._protocol = load_protocol(spec)
        self._data = data
        choices, problem = [], None
        for way in [direction] if direction else ["in", "out", "both"]:
            try:
                choices.append(self._protocol.protocol.select(way, link.name))
            except ValueError as error:
                problem = error
        if not choices:
            raise FirmgenError(f"error: {problem}")
        self._types = max(choices, key=self._bytes_understood)
        self._frames = {kind.frame.name: kind.frame for kind in self._types}

    def lines(self, *, as_json: bool) -> Iterator[str]:
        for event in self._stretches():
            yield json.dumps(self._as_json(event)) if as_json else self._as_text(event)

    def _events(self, types: list[Any], data: bytes) -> Iterator[Any]:
        parser = self._protocol.wire.Parser(types, filtered=False, has_pauses=False)
        size = len(data) + 1 if types[0].frame.wrapping.transport == "datagram" else _CHUNK_BYTES
        for start in range(0, len(data), size):
            yield from parser.feed(data[start : start + size])
        yield from parser.expire()

    def _bytes_understood(self, types: list[Any]) -> int:
        events = self._events(types, self._data[:_CHUNK_BYTES])
        return sum(len(event.raw) for event in events if event.frame and not event.fault)

    def _stretches(self) -> Iterator[Any]:
        """A fault takes in the bytes that were passed over after it."""
        fault = None
        for event in self._events(self._types, self._data):
            if fault:
                yield replace(fault, raw=self._data[fault.offset : event.offset])
            fault = event if event.fault and not _is_unknown(event) else None
            if not fault:
                yield event
        if fault:
            yield replace(fault, raw=self._data[fault.offset :])

    def _id_of(self, event: Any) -> int | None:
        frame = self._frames[event.frame]
        return int(frame.id_of(frame.wrapping.unwrap(event.raw))) if frame.id_of else None

    def _as_json(self, event: Any) -> dict[str, Any]:
        place = {"offset": event.offset, "size": len(event.raw), "hex": event.raw.hex(" ")}
        if _is_unknown(event):
            return {**place, "unknown": self._id_of(event), "frame": event.frame}
        if event.fault:
            return {**place, "damaged": event.fault.value, "error": event.error}
        kind = self._protocol.protocol.type_of(event.message)
        named = {"frame": event.frame} if len(self._frames) > 1 else {}
        return {**place, "message": kind.name, "fields": fields(event.message), **named}

    def _as_text(self, event: Any) -> str:
        if not event.fault:
            return f"{event.offset:8}  {describe(self._spec, self._protocol, event.message)}"
        code = f" (error {event.error})" if event.error else ""
        shown = event.raw[:_SHOWN_BYTES].hex(" ") + " ..." * (len(event.raw) > _SHOWN_BYTES)
        if _is_unknown(event):
            number = self._id_of(event)
            which = "" if number is None else f" with id {number} ({number:#04x})"
            return f"{event.offset:8}  unknown message{which}, {len(event.raw)} B: {shown}"
        return (
            f"{event.offset:8}  !! damaged, {len(event.raw)} B: {event.fault.value}{code}: {shown}"
        )


def _is_unknown(event: Any) -> bool:
    """A sound frame that is for no message of the spec."""
    return bool(event.frame and event.fault and event.fault.name == "UNKNOWN")
