"""Picks the message in one frame, by the same rules as the generated C."""

from collections.abc import Sequence

from .events import Damaged, Event, Fault, Malformed
from .protocol import MessageType


class Reader:
    def __init__(self, types: Sequence[MessageType], *, filtered: bool) -> None:
        self.frame = frame = types[0].frame
        self.min_bytes = frame.overhead if frame.has_length else min(t.min_bytes for t in types)
        self._is_foreign = frame.is_foreign if filtered else None
        self._by_id: dict[int | None, list[MessageType]] = {}
        for kind in types:
            self._by_id.setdefault(kind.id, []).append(kind)

    def measure(self, start: bytes) -> int:
        """The size of the frame that begins with these bytes, which are at least its overhead."""
        frame = self.frame
        if size := frame.measure(start):
            return size
        if not (candidates := self._by_id.get(frame.id_of(start) if frame.id_of else None)):
            raise Damaged(Fault.UNKNOWN, frame.id_error)
        return candidates[0].min_bytes

    def read(self, data: bytes, offset: int, raw: bytes) -> Event:
        """`data` is a frame that has been measured, and `raw` is how it was on the line."""
        candidates = self._by_id.get(self.frame.verify(data))
        if self._is_foreign and self._is_foreign(data):
            return Event(offset, raw, None, Fault.IGNORED)
        if not candidates:
            return Event(offset, raw, None, Fault.UNKNOWN, self.frame.id_error)
        for kind in candidates:
            try:
                return Event(offset, raw, kind.read(data))
            except Malformed:
                continue
        return Event(offset, raw, None, Fault.BAD_PAYLOAD, self.frame.payload_error)

    def read_whole(self, data: bytes, offset: int, raw: bytes) -> Event:
        """For a frame whose end the transport has told."""
        frame = self.frame
        try:
            is_possible = self.min_bytes <= len(data) <= frame.max_bytes
            if not is_possible or frame.measure(data) not in (0, len(data)):
                raise Damaged(Fault.BAD_LENGTH, frame.length_error)
            return self.read(data, offset, raw)
        except Damaged as damage:
            return Event(offset, raw, None, damage.fault, damage.error)
