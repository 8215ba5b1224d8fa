"""Finds messages in a stream of bytes, by the same rules as the generated C."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from .fields import Malformed
from .frames import Part
from .protocol import MessageType
from .transports import DELIMITERS, XBEE_ESCAPE, XBEE_FLIP, XBEE_START, unwrap


class Fault(Enum):
    IGNORED = "for another address"
    BAD_SYNC = "bad sync byte"
    BAD_LENGTH = "impossible length"
    BAD_CHECKSUM = "bad checksum"
    BAD_ESCAPE = "bad escaping"
    UNFINISHED = "unfinished frame"
    UNKNOWN = "unknown message"
    BAD_PAYLOAD = "data that does not fit the message"


@dataclass(frozen=True)
class Event:
    """A message or a fault. `raw` is the bytes of the line that it used up, from `offset` on."""

    offset: int
    raw: bytes
    message: Any = None
    fault: Fault | None = None
    error: int | None = None


class _Damaged(Exception):
    def __init__(self, fault: Fault, error: int | None) -> None:
        self.fault = fault
        self.error = error


class Parser:
    def __init__(
        self, types: Sequence[MessageType], *, filtered: bool, has_pauses: bool = True
    ) -> None:
        """With `filtered`, a frame for another address is a fault, as it is to the device.

        A capture has no pauses, so without `has_pauses` it hunts whatever the frame's `resync`.
        """
        self._frame = types[0].frame
        self._filtered = filtered
        self._awaits_silence = has_pauses and self._frame.resync == "silence"
        self._by_id: dict[int | None, list[MessageType]] = {}
        for kind in types:
            self._by_id.setdefault(kind.id, []).append(kind)
        self._sync = self._frame.parts[0].sync
        self._min_bytes = self._frame.overhead
        if not self._frame.part("length"):
            self._min_bytes += min(kind.min_payload for kind in types)
        self._held = bytearray()
        self._offset = 0
        self._hunting = False
        self._size = 0

    @property
    def needs(self) -> int:
        """How many more bytes must come before anything can be found."""
        return max(self._size - len(self._held), 1)

    def feed(self, data: bytes) -> list[Event]:
        """What these bytes complete. On a datagram link they are one whole datagram."""
        self._held += data
        if self._frame.transport == "datagram":
            return [self._take_datagram(len(data), data)] if data else []
        step = {"stream": self._next_in_stream, "xbee": self._next_escaped}
        return list(iter(step.get(self._frame.transport, self._next_delimited), None))

    def expire(self) -> list[Event]:
        """Gives up the unfinished frame, as the device does when the line falls silent."""
        events = []
        unfinished = _Damaged(Fault.UNFINISHED, self._frame.timeout_error)
        if self._held and self._frame.transport != "stream":
            return [self._take_damaged(len(self._held), unfinished)]
        while self._held:
            if self._hunting and not (self._sync and self._held.startswith(self._sync)):
                self._take(1)
            else:
                try:
                    self._check_sync(self._frame.parts[0], self._held)
                    raise unfinished
                except _Damaged as damage:
                    events.append(self._take_damaged(1, damage))
            events += self.feed(b"")
        self._hunting = self._hunting and not self._awaits_silence
        return events

    def parse_datagram(self, frame: bytes) -> Event:
        """One whole frame that came without escaping, over UDP for instance."""
        try:
            return Event(0, frame, *self._read_whole(frame))
        except _Damaged as damage:
            return Event(0, frame, None, damage.fault, damage.error)

    def _next_in_stream(self) -> Event | None:
        if self._hunting and self._awaits_silence:
            self._take(len(self._held))
        while len(self._held) >= max(self._min_bytes, 1):
            if self._hunting and self._sync:
                if not self._held.startswith(self._sync):
                    self._take(1)
                    continue
                self._hunting = False
            try:
                size = self._measure(bytes(self._held[: self._frame.overhead]))
                if len(self._held) < size:
                    self._size = size
                    return None
                message, fault, error = self._read(bytes(self._held[:size]))
            except _Damaged as damage:
                if not self._hunting:
                    return self._take_damaged(1, damage)
                self._take(1)
            else:
                self._hunting = False
                return Event(*self._take(size), message, fault, error)
        self._size = self._min_bytes
        return None

    def _next_escaped(self) -> Event | None:
        if self._held and self._held[0] != XBEE_START:
            if not self._hunting:
                return self._take_damaged(1, _Damaged(Fault.BAD_SYNC, self._frame.error("sync")))
            start = self._held.find(XBEE_START)
            self._take(len(self._held) if start < 0 else start)
        frame, flip, size = bytearray(), 0, None
        for used, byte in enumerate(self._held, 1):
            if byte == XBEE_START and frame:
                unfinished = _Damaged(Fault.UNFINISHED, self._frame.timeout_error)
                return self._take_damaged(used - 1, unfinished)
            if byte == XBEE_ESCAPE and not flip:
                flip = XBEE_FLIP
                continue
            frame.append(byte ^ flip)
            flip, self._hunting = 0, False
            try:
                if size is None and len(frame) >= self._min_bytes:
                    size = self._measure(bytes(frame[: self._frame.overhead]))
                if len(frame) == size:
                    message, fault, error = self._read(bytes(frame))
                    return Event(*self._take(used), message, fault, error)
            except _Damaged as damage:
                return self._take_damaged(used, damage)
        return None

    def _next_delimited(self) -> Event | None:
        while (end := self._held.find(DELIMITERS[self._frame.transport])) == 0:
            self._take(1)
        if end < 0:
            return None
        try:
            frame = unwrap(self._frame.transport, bytes(self._held[:end]))
        except Malformed:
            return self._take_damaged(end + 1, _Damaged(Fault.BAD_ESCAPE, None))
        return self._take_datagram(end + 1, frame)

    def _take(self, size: int) -> tuple[int, bytes]:
        taken = self._offset, bytes(self._held[:size])
        del self._held[:size]
        self._offset += size
        return taken

    def _take_damaged(self, size: int, damage: _Damaged) -> Event:
        self._hunting = True
        return Event(*self._take(size), None, damage.fault, damage.error)

    def _take_datagram(self, size: int, frame: bytes) -> Event:
        event = self.parse_datagram(frame)
        return Event(*self._take(size), event.message, event.fault, event.error)

    def _read_whole(self, frame: bytes) -> tuple[Any, Fault | None, int | None]:
        bad_length = _Damaged(Fault.BAD_LENGTH, self._frame.error("length"))
        if not self._min_bytes <= len(frame) <= self._frame.max_bytes:
            raise bad_length
        if self._frame.part("length") and self._measure(frame) != len(frame):
            raise bad_length
        return self._read(frame)

    def _measure(self, start: bytes) -> int:
        """The size of the frame that begins with `start`, which is at least its overhead."""
        pieces = self._frame.split(start)
        self._check_sync(self._frame.parts[0], start)
        if length := self._frame.part("length"):
            payload = int.from_bytes(pieces[length.name], length.order) - self._frame.length_bias
            if not 0 <= payload <= self._frame.max_bytes - self._frame.overhead:
                raise _Damaged(Fault.BAD_LENGTH, length.error())
            return self._frame.overhead + payload
        if not (candidates := self._candidates(pieces)):
            raise _Damaged(Fault.UNKNOWN, self._frame.error("id"))
        return self._frame.overhead + candidates[0].min_payload

    def _read(self, frame: bytes) -> tuple[Any, Fault | None, int | None]:
        pieces = self._frame.split(frame)
        for part in self._frame.parts:
            self._check_sync(part, pieces[part.name])
        checksum = self._frame.part("checksum")
        if checksum and pieces[checksum.name] != self._frame.checksum_of(pieces):
            raise _Damaged(Fault.BAD_CHECKSUM, checksum.error())

        header, payload = {}, b""
        for part in self._frame.parts:
            if part.kind == "payload":
                payload = pieces[part.name]
            elif part.kind == "header":
                header[part.name] = int.from_bytes(pieces[part.name], part.order)
                if self._filtered and part.accept and header[part.name] not in part.accept:
                    return None, Fault.IGNORED, None
        if not (candidates := self._candidates(pieces)):
            return None, Fault.UNKNOWN, self._frame.error("id")
        for kind in candidates:
            try:
                return kind.body.unpack(payload, header, kind.ignores_extra_bytes), None, None
            except Malformed:
                continue
        return None, Fault.BAD_PAYLOAD, self._frame.error("payload")

    def _candidates(self, pieces: dict[str, bytes]) -> list[MessageType]:
        part = self._frame.part("id")
        return self._by_id.get(int.from_bytes(pieces[part.name], part.order) if part else None, [])

    @staticmethod
    def _check_sync(part: Part, data: bytes | bytearray) -> None:
        for index, (expected, byte) in enumerate(zip(part.sync, data, strict=False)):
            if byte != expected:
                raise _Damaged(Fault.BAD_SYNC, part.error(index))
