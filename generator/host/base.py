"""What a test can do with a firmware, wherever that runs."""

from abc import ABC, abstractmethod
from typing import Any, Self

from ..errors import FirmgenError
from ..spec import Spec
from ..spec.diagnostics import quoted
from ..spec.suggestions import suggest
from .faults import FirmwareFault
from .history import History

__tracebackhide__ = True


class BaseFirmware(ABC):
    _latency_ms = 0.0
    """How much later than on a bare wire an answer may come."""

    def __init__(self, spec: Spec, protocol: Any) -> None:
        spec.require_tasks()
        self.spec = spec
        self.protocol = protocol
        self._parsers: dict[str, Any] = {}

    @property
    @abstractmethod
    def now_ms(self) -> float: ...

    @abstractmethod
    def feed(self, data: bytes, link: str | None = None) -> None:
        """Puts bytes on the line, behind those already on their way."""

    @abstractmethod
    def advance(self, ms: float) -> None: ...

    @abstractmethod
    def backlog(self, link: str | None = None) -> int: ...

    @abstractmethod
    def reset(self) -> None: ...

    @abstractmethod
    def history(self) -> History: ...

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _read(self, link: str, until_ms: float, size: int) -> bytes: ...

    def send(self, *messages: Any) -> None:
        for message in messages:
            self.feed(self.protocol.encode(message), self.protocol.protocol.type_of(message).link)

    def read(self, link: str | None = None, *, wait_ms: float = 0, size: int = 1) -> bytes:
        """The bytes sent since the last read. Waits until there are `size`, or time is up."""
        return self._read(self.spec.link(link).name, self._deadline(wait_ms), size)

    def receive(self, link: str | None = None, *, wait_ms: float = 0) -> list[Any]:
        """The messages sent since the last read. Waits until there is one, or time is up."""
        name, until_ms = self.spec.link(link).name, self._deadline(wait_ms)
        if not self.spec.link(name).outgoing:
            raise ValueError("the firmware sends nothing on this link")
        if name not in self._parsers:
            self._parsers[name] = self.protocol.parser("out", name)
        parser = self._parsers[name]
        while True:
            events = parser.feed(data := self._read(name, until_ms, parser.needs))
            for event in events:
                if event.fault:
                    raise FirmwareFault(
                        f"the firmware sent {event.fault.value}: {event.raw.hex(' ')}"
                    )
            if events or not data or self.now_ms >= until_ms:
                return [event.message for event in events]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _deadline(self, wait_ms: float) -> float:
        return self.now_ms + (wait_ms + self._latency_ms if wait_ms > 0 else 0)

    def _irq(self, interrupt: str) -> int:
        irqs = {each.name: each.irq for each in self.spec.interrupts}
        if interrupt not in irqs:
            mend = suggest(interrupt, irqs, "add it to the spec's `interrupts`")
            raise FirmgenError(f"error: no interrupt is named {quoted(interrupt)}; {mend}")
        return irqs[interrupt]
