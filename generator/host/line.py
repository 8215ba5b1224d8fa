"""The far end of one of the host firmware's serial lines."""

from typing import Any

from ..spec.model import Link
from .history import KEPT_BYTES, Stream

NS_PER_MS = 1_000_000


class Line:
    def __init__(self, link: Link, ffi: Any, line: Any) -> None:
        assert link.line
        self._name, self._ffi = link.name, ffi
        self._line = line
        self._size = len(self._line.to_device.bytes)
        self._unsent = bytearray()
        self.unread = bytearray()
        self.byte_ns = 10**9 * link.line.bits // link.line.baud

    @property
    def backlog(self) -> int:
        """Bytes that were fed, and have not yet reached the device."""
        wire = self._line.to_device
        return len(self._unsent) + int(wire.written - wire.read)

    @property
    def longest_run_ns(self) -> int:
        """How long the firmware may run before either wire needs attention."""
        return self._size // 2 * self.byte_ns

    @property
    def sending(self) -> tuple[int, int]:
        """When the device's latest byte is whole, and that byte."""
        return self._line.sending_until_ns, self._line.sending

    def join_bus(self) -> None:
        self._line.is_on_bus = True

    def feed(self, data: bytes) -> None:
        self._unsent += data

    def prepare(self, wanted: int) -> None:
        """Before a run, which is to end early once `wanted` more bytes have come out."""
        self._line.wanted = self._line.from_device.written + wanted
        wire = self._line.to_device
        while self._unsent and wire.written - wire.read < self._size:
            start = wire.written % self._size
            size = min(len(self._unsent), self._size - start, self._size - wire.written + wire.read)
            self._ffi.memmove(wire.bytes + start, self._unsent, size)
            del self._unsent[:size]
            wire.written += size

    def collect(self) -> None:
        wire = self._line.from_device
        while wire.read < wire.written:
            start = wire.read % self._size
            size = min(wire.written - wire.read, self._size - start)
            self.unread += self._ffi.buffer(wire.bytes + start, size)
            wire.read += size

    def streams(self) -> list[Stream]:
        def latest(wire: Any, arrived: int) -> tuple[bytes, list[float]]:
            # What is on its way may have taken the place of older bytes.
            indices = range(max(arrived - KEPT_BYTES, wire.written - self._size, 0), arrived)
            times = [wire.arrivals_ns[i % len(wire.arrivals_ns)] / NS_PER_MS for i in indices]
            return bytes(wire.bytes[i % self._size] for i in indices), times

        inward, outward = self._line.to_device, self._line.from_device
        return [
            Stream(self._name, "in", *latest(inward, inward.read)),
            Stream(self._name, "out", *latest(outward, outward.written)),
        ]
