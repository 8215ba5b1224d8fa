"""Spoils packets on purpose, as the FE command asks."""

from typing import Any

from ..plan.frames import Framing, Spot


class Saboteur:
    def __init__(self, protocol: Any, framing: Framing) -> None:
        self._framing = framing
        self._protocol = protocol
        self.periods: dict[int, int] = {}
        """For each kind of fault, how many packets there are to one that it spoils."""
        self._counts: dict[int, int] = {}

    def force(self, kind: int | None = None, period: int = 1) -> None:
        """Without a kind it stops them all, and with a period of 0 that one."""
        if kind is None:
            self.periods.clear()
        elif period:
            self.periods[kind], self._counts[kind] = period, 0
        else:
            self.periods.pop(kind, None)

    def encode(self, message: Any) -> tuple[bytes, bool]:
        """The packet, and whether it is intact."""
        data: bytes = self._protocol.encode(message)
        for kind in self.periods:
            self._counts[kind] += 1
        due = [kind for kind, period in self.periods.items() if self._counts[kind] % period == 0]
        if not due:
            return data, True

        frame, framing = bytearray(data), self._framing
        sync, length, kind_of, checksum = (
            framing.start,
            framing.length,
            framing.id,
            framing.checksum,
        )
        assert sync and length and kind_of and checksum
        if 6 in due:
            _put(frame, kind_of, self._protocol.UNUSED_TYPE)
            _put(
                frame,
                checksum,
                self._protocol.protocol.type_of(message).frame.checksum_of(bytes(frame)),
            )
        if 5 in due:
            _put(frame, length, 1)
        for kind in due:
            if kind <= 4:
                index = checksum.end.offset - 1 if kind == 4 else (kind - 1) % sync.part.size
                frame[index] = (frame[index] + 1) % 256
        return bytes(frame), False


def _put(frame: bytearray, spot: Spot, value: int) -> None:
    start = spot.at.offset % len(frame)
    frame[start : start + spot.part.size] = value.to_bytes(spot.part.size, spot.part.order)
