"""A frame: an ordered list of parts around a payload."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from .checksums import Checksum
from .fields import ByteOrder
from .transports import Transport

PartKind = Literal["sync", "length", "header", "id", "payload", "checksum"]
Resync = Literal["next_byte", "silence"]


@dataclass(frozen=True)
class Part:
    name: str
    kind: PartKind
    size: int = 0
    order: ByteOrder = "little"
    sync: bytes = b""
    covers: Sequence[str] = ()
    plus: int = 0
    checksum: Checksum | None = None
    accept: Sequence[int] = ()
    errors: Sequence[int] = ()

    def error(self, index: int = 0) -> int | None:
        return self.errors[index] if self.errors else None


@dataclass(frozen=True)
class Frame:
    parts: Sequence[Part]
    max_bytes: int
    transport: Transport = "stream"
    timeout_error: int | None = None
    resync: Resync = "next_byte"

    @cached_property
    def overhead(self) -> int:
        return sum(part.size for part in self.parts)

    @cached_property
    def length_bias(self) -> int:
        """The length's value, less the payload's size."""
        length = self.part("length")
        assert length
        return length.plus + sum(p.size for p in self.parts if p.name in length.covers)

    def part(self, kind: PartKind) -> Part | None:
        return next((part for part in self.parts if part.kind == kind), None)

    def error(self, kind: PartKind) -> int | None:
        part = self.part(kind)
        return part.error() if part else None

    def build(self, message_id: int | None, header: dict[str, int], payload: bytes) -> bytes:
        """A frame around any payload, before escaping."""
        pieces = {}
        for part in self.parts:
            if part.kind == "sync":
                pieces[part.name] = part.sync
            elif part.kind == "payload":
                pieces[part.name] = payload
            else:
                value = self._value(part, message_id, header, len(payload))
                if not 0 <= value < 1 << 8 * part.size:
                    raise ValueError(f"{value} does not fit the frame's {part.name}")
                pieces[part.name] = value.to_bytes(part.size, part.order)
        if checksum := self.part("checksum"):
            pieces[checksum.name] = self.checksum_of(pieces)
        return b"".join(pieces.values())

    def split(self, frame: bytes) -> dict[str, bytes]:
        """Each part's bytes."""
        pieces, start = {}, 0
        for part in self.parts:
            size = len(frame) - self.overhead if part.kind == "payload" else part.size
            pieces[part.name] = frame[start : start + size]
            start += size
        return pieces

    def checksum_of(self, pieces: dict[str, bytes]) -> bytes:
        part = self.part("checksum")
        assert part and part.checksum
        value = part.checksum.compute(b"".join(pieces[name] for name in part.covers))
        return value.to_bytes(part.size, part.order)

    def _value(self, part: Part, message_id: int | None, header: dict[str, int], size: int) -> int:
        if part.kind == "length":
            return size + self.length_bias
        if part.kind == "header":
            return header[part.name]
        return (message_id or 0) if part.kind == "id" else 0
