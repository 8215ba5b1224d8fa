"""Finds frames in a stream of bytes, by the same rules as the generated C."""

from collections.abc import Sequence

from .events import Damaged, Event, Fault, Malformed, bad_sync
from .protocol import MessageType
from .reader import Reader
from .transports import DELIMITERS, XBEE_ESCAPE, XBEE_FLIP, XBEE_START, unwrap


class Parser:
    def __init__(
        self, types: Sequence[MessageType], *, filtered: bool, has_pauses: bool = True
    ) -> None:
        """With `filtered`, a frame for another address is a fault, as it is to the device.

        A capture has no pauses, so without `has_pauses` it hunts whatever the frame's `resync`.
        """
        self._reader = Reader(types, filtered=filtered)
        self._frame = self._reader.frame
        self._awaits_silence = has_pauses and self._frame.awaits_silence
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
        transport = self._frame.transport
        if transport == "stream":
            return self._scan_stream()
        if transport == "datagram":
            return [self._reader.read_whole(bytes(data), *self._take(len(data)))] if data else []
        return list(iter(self._next_escaped if transport == "xbee" else self._next_delimited, None))

    def expire(self) -> list[Event]:
        """Gives up the unfinished frame, as the device does when the line falls silent."""
        frame, events = self._frame, []
        unfinished = Damaged(Fault.UNFINISHED, frame.timeout_error)
        if self._held and frame.transport != "stream":
            return [self._take_damaged(len(self._held), unfinished)]
        while self._held:
            start = bytes(self._held[: len(frame.sync)])
            if self._hunting and not (frame.sync and start == frame.sync):
                self._take(1)
            elif frame.sync.startswith(start):
                events.append(self._take_damaged(1, unfinished))
            else:
                events.append(self._take_damaged(1, bad_sync(start, frame.sync, frame.sync_errors)))
            events += self._scan_stream()
        self._hunting = self._hunting and not self._awaits_silence
        return events

    def parse_datagram(self, frame: bytes) -> Event:
        """One whole frame that came without escaping, over UDP for instance."""
        return self._reader.read_whole(bytes(frame), 0, frame)

    def _scan_stream(self) -> list[Event]:
        data, at, events = bytes(self._held), 0, []
        measure, read, sync = self._reader.measure, self._reader.read, self._frame.sync
        overhead, last_start = self._frame.overhead, len(data) - self._reader.min_bytes
        self._size = self._reader.min_bytes
        while at <= last_start:
            if self._hunting and self._awaits_silence:
                break
            if self._hunting and sync:
                at = data.find(sync, at, last_start + len(sync))
                if at < 0:
                    at = last_start + 1
                    break
                self._hunting = False
            try:
                size = measure(data[at : at + overhead])
                if len(raw := data[at : at + size]) < size:
                    self._size = size
                    break
                events.append(read(raw, self._offset + at, raw))
                at, self._hunting = at + size, False
            except Damaged as damage:
                if not self._hunting:
                    raw = data[at : at + 1]
                    events.append(Event(self._offset + at, raw, None, damage.fault, damage.error))
                at, self._hunting = at + 1, True
        self._take(len(data) if self._hunting and self._awaits_silence else at)
        return events

    def _next_escaped(self) -> Event | None:
        if self._held and self._held[0] != XBEE_START:
            if not self._hunting:
                return self._take_damaged(1, Damaged(Fault.BAD_SYNC, self._frame.sync_errors[0]))
            start = self._held.find(XBEE_START)
            self._take(len(self._held) if start < 0 else start)
        frame, flip, size = bytearray(), 0, None
        for used, byte in enumerate(self._held, 1):
            if byte == XBEE_START and frame:
                unfinished = Damaged(Fault.UNFINISHED, self._frame.timeout_error)
                return self._take_damaged(used - 1, unfinished)
            if byte == XBEE_ESCAPE and not flip:
                flip = XBEE_FLIP
                continue
            frame.append(byte ^ flip)
            flip, self._hunting = 0, False
            try:
                if size is None and len(frame) >= self._reader.min_bytes:
                    size = self._reader.measure(bytes(frame))
                if len(frame) == size:
                    event = self._reader.read(bytes(frame), self._offset, bytes(self._held[:used]))
                    self._take(used)
                    return event
            except Damaged as damage:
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
            return self._take_damaged(end + 1, Damaged(Fault.BAD_ESCAPE, None))
        return self._reader.read_whole(frame, *self._take(end + 1))

    def _take(self, size: int) -> tuple[int, bytes]:
        taken = self._offset, bytes(self._held[:size])
        del self._held[:size]
        self._offset += size
        return taken

    def _take_damaged(self, size: int, damage: Damaged) -> Event:
        self._hunting = True
        return Event(*self._take(size), None, damage.fault, damage.error)
