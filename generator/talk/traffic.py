"""What has crossed the line: the latest packets, the byte rates and the log."""

from collections import deque
from dataclasses import dataclass
from typing import Any, TextIO

from ..host.describe import describe
from ..spec import Spec

RATE_WINDOW_MS = 1000
KEPT_PACKETS = 256


@dataclass(frozen=True)
class Packet:
    ms: float
    is_outgoing: bool
    data: bytes
    message: Any
    remark: str


class Traffic:
    def __init__(self, spec: Spec, protocol: Any, log: TextIO | None) -> None:
        self._spec = spec
        self._protocol = protocol
        self._log = log
        self._recent: deque[Packet] = deque()
        self.packets: deque[Packet] = deque(maxlen=KEPT_PACKETS)
        self.latest_ms = 0.0

    def record(self, packet: Packet) -> None:
        self.packets.append(packet)
        self.latest_ms = packet.ms
        self._recent.append(packet)
        while self._recent[0].ms <= packet.ms - RATE_WINDOW_MS:
            self._recent.popleft()
        if self._log:
            way = "out" if packet.is_outgoing else "in "
            line = f"{packet.ms / 1000:9.3f} {way} {packet.data.hex(' ')}  ; {self.meaning(packet)}"
            print(line, file=self._log)

    def meaning(self, packet: Packet) -> str:
        text = describe(self._spec, self._protocol, packet.message) if packet.message else ""
        return f"{text} {packet.remark}".strip()

    def rate(self, now_ms: float, *, outgoing: bool) -> int:
        """In bytes a second."""
        packets = (p for p in self._recent if p.ms > now_ms - RATE_WINDOW_MS)
        return sum(len(p.data) for p in packets if p.is_outgoing == outgoing)
