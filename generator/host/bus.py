"""Several firmwares and the test on one line, with one virtual clock."""

from collections import deque
from dataclasses import dataclass

from .base import BaseFirmware
from .firmware import Firmware
from .history import History
from .line import NS_PER_MS

__tracebackhide__ = True


@dataclass
class _Byte:
    value: int
    ends_ns: int
    sender: Firmware | None
    """None is the test."""
    has_collided: bool = False


class Bus(BaseFirmware):
    """Send and receive as with one firmware. Bytes that overlap reach everybody inverted."""

    def __init__(self, first: Firmware, *others: Firmware, link: str | None = None) -> None:
        """`link` is the link of each that is on the line, if that is not its first."""
        super().__init__(first.spec, first.protocol)
        self.firmwares = (first, *others)
        self.collisions = 0
        """How many bytes were spoilt."""
        self._link = link
        self._lines = {each: each.line(link) for each in self.firmwares}
        if len({each.spec.link(link).line for each in self.firmwares}) > 1:
            raise ValueError("firmwares on one bus need the same baud rate, parity and stop bits")
        self._byte_ns = self._lines[first].byte_ns
        self._now_ns = round(max(each.now_ms for each in self.firmwares) * NS_PER_MS)
        self._unsent: deque[int] = deque()
        self._unread = bytearray()
        self._flying: dict[Firmware | None, _Byte] = {}
        self._run_to(self._now_ns)
        for line in self._lines.values():
            line.join_bus()

    @property
    def now_ms(self) -> float:
        return self._now_ns / NS_PER_MS

    def feed(self, data: bytes, link: str | None = None) -> None:
        self._unsent += data

    def advance(self, ms: float) -> None:
        until_ns = self._now_ns + round(ms * NS_PER_MS)
        while self._now_ns < until_ns:
            self._step(until_ns)

    def backlog(self, link: str | None = None) -> int:
        return len(self._unsent) + (None in self._flying)

    def reset(self) -> None:
        for firmware in self.firmwares:
            firmware.reset()

    def history(self) -> History:
        return self.firmwares[0].history()

    def close(self) -> None:
        """Each firmware is closed by whoever made it."""

    def _read(self, link: str, until_ms: float, size: int) -> bytes:
        until_ns = round(until_ms * NS_PER_MS)
        while len(self._unread) < size and self._now_ns < until_ns:
            self._step(until_ns)
        data, self._unread = bytes(self._unread), bytearray()
        return data

    def _step(self, until_ns: int) -> None:
        """It is shorter than a byte, so each is seen on its way."""
        if self._unsent and None not in self._flying:
            self._launch(_Byte(self._unsent.popleft(), self._now_ns + self._byte_ns, None))
        for firmware, line in self._lines.items():
            ends_ns, value = line.sending
            if ends_ns > self._now_ns and firmware not in self._flying:
                self._launch(_Byte(value, ends_ns, firmware))
        ends = (byte.ends_ns for byte in self._flying.values())
        end_ns = min(until_ns, self._now_ns + self._byte_ns // 2, *ends)
        if whole := [byte for byte in self._flying.values() if byte.ends_ns == end_ns]:
            self._run_to(end_ns - 1)  # A receiver has a byte before its sender lets go of the line.
            for byte in whole:
                self._deliver(self._flying.pop(byte.sender))
        self._run_to(end_ns)

    def _launch(self, byte: _Byte) -> None:
        for other in self._flying.values():
            byte.has_collided = other.has_collided = True
        self._flying[byte.sender] = byte

    def _deliver(self, byte: _Byte) -> None:
        self.collisions += byte.has_collided
        data = bytes([byte.value ^ 0xFF if byte.has_collided else byte.value])
        if byte.sender:
            self._unread += data
        for firmware, line in self._lines.items():
            if firmware is not byte.sender or firmware.spec.link(self._link).driver_enable:
                line.feed(data)

    def _run_to(self, ns: int) -> None:
        self._now_ns = ns
        for firmware, line in self._lines.items():
            firmware.advance(ns / NS_PER_MS - firmware.now_ms)
            line.unread.clear()
