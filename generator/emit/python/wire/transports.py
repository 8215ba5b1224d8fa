"""How a frame is marked off on a line: flags and escapes, or COBS."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from .events import Malformed


@dataclass(frozen=True)
class Wrapping:
    transport: Literal["stream", "marked", "flagged", "cobs", "datagram"]
    escape: int | None = None
    plain: bytes = b""
    """The bytes that are escaped."""
    codes: bytes = b""
    """What follows the escape in place of each."""
    xor: int | None = None
    start: bytes = b""
    end: bytes = b""
    is_shared: bool = True

    @cached_property
    def meanings(self) -> dict[int, int]:
        """Of what may follow the escape."""
        if self.xor is not None:
            return {code: code ^ self.xor for code in range(256)}
        return dict(zip(self.codes, self.plain, strict=True))

    @cached_property
    def _pattern(self) -> re.Pattern[bytes]:
        return re.compile(b"[%s]" % re.escape(self.plain))

    def escaped(self, data: bytes) -> bytes:
        def pair(found: re.Match[bytes]) -> bytes:
            return bytes([self.escape or 0, self.codes[self.plain.index(found[0])]])

        return self._pattern.sub(pair, data)

    def wrap(self, frame: bytes) -> bytes:
        """The bytes that carry `frame` on the line."""
        if self.transport == "marked":
            return frame[:1] + self.escaped(frame[1:])
        if self.transport == "flagged":
            return self.start + self.escaped(frame) + self.end
        return cobs_encode(frame) + b"\0" if self.transport == "cobs" else frame

    def unwrap(self, data: bytes) -> bytes:
        """The frame in the bytes that it had on the line. Raises `Malformed` at a bad escape."""
        if self.escape is None:
            return cobs_decode(data[:-1]) if self.transport == "cobs" else data
        data = data.removesuffix(self.end).removeprefix(self.start)
        plain, *rest = re.split(b"(?s)%s(.?)" % re.escape(bytes([self.escape])), data)
        for code, after in zip(rest[::2], rest[1::2], strict=True):
            if not code or code[0] not in self.meanings:
                raise Malformed("an escape is followed by the wrong byte")
            plain += bytes([self.meanings[code[0]]]) + after
        return bytes(plain)


def cobs_encode(frame: bytes) -> bytes:
    data = b""
    for run in frame.split(b"\0"):
        while len(run) >= 254:
            data, run = data + b"\xff" + run[:254], run[254:]
        data += bytes([len(run) + 1]) + run
    return data


def cobs_decode(data: bytes) -> bytes:
    frame = bytearray()
    position = 0
    while position < len(data):
        code = data[position]
        if position + code > len(data):
            raise Malformed("a COBS block runs past the delimiter")
        frame += data[position + 1 : position + code]
        position += code
        if code < 0xFF and position < len(data):
            frame.append(0)
    return bytes(frame)
