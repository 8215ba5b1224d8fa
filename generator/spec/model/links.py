"""Messages, and the links that carry them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from .fields import Count, Field, Guard, Struct
from .frames import Frame
from .items import Item

Parity = Literal["none", "even", "odd"]


@dataclass(frozen=True, eq=False)
class Message(Item):
    id: int | None
    link: str
    frames: tuple[Frame, ...]
    """It may come in any of them, and is sent in the first."""
    body: Struct
    header: dict[str, int]
    incoming: bool
    outgoing: bool
    handler: str | None
    senders: tuple[str, ...]
    acknowledged: bool
    answers: str | None
    is_fallback: bool
    ignores_extra_bytes: bool
    shares_id: bool
    checksum_extra: bytes
    is_unknown: bool
    """Whether it holds, whole, any sound frame that is no other message's."""

    @property
    def frame(self) -> Frame:
        return self.frames[0]

    @property
    def direction(self) -> Literal["in", "out", "both"]:
        return "both" if self.incoming and self.outgoing else "in" if self.incoming else "out"

    @property
    def guards(self) -> list[tuple[Guard, Field]]:
        """In the order that they run."""
        pairs = [(guard, field) for field in self.body.fields for guard in field.guards]
        return sorted(pairs, key=lambda pair: pair[0].error.code)

    def takes_extra_bytes(self, frame: Frame) -> bool:
        return self.ignores_extra_bytes or frame.cut_zeros_to is not None

    def accepted_sizes(self, frame: Frame) -> Count:
        """Of its payload, to a receiver."""
        sizes = self.body.sizes
        low = 0 if frame.cut_zeros_to is not None else min([sizes.low, *self.body.short_sizes])
        if self.takes_extra_bytes(frame) and frame.max_bytes:
            return Count(low, frame.max_bytes - frame.overhead)
        return Count(low, sizes.high)

    def frame_bytes(self, frame: Frame) -> int:
        """At most, before escaping."""
        return self.body.sizes.high if self.is_unknown else frame.most_bytes(self.body.sizes.high)

    @property
    def max_line_bytes(self) -> int:
        return max(frame.wrapping.most_bytes(self.frame_bytes(frame)) for frame in self.frames)


@dataclass(frozen=True)
class Line:
    """A serial line's settings. It always has eight data bits."""

    baud: int
    parity: Parity
    stop_bits: int

    @property
    def bits(self) -> int:
        """That a byte takes."""
        return 9 + (self.parity != "none") + self.stop_bits

    def __str__(self) -> str:
        return f"{self.baud} baud, 8{self.parity[0].upper()}{self.stop_bits}"


@dataclass(frozen=True)
class Uart:
    usart: int
    remap: int
    tx: str
    rx: str
    line: Line

    @property
    def baud(self) -> int:
        return self.line.baud

    @property
    def byte_ms(self) -> float:
        return 1000 * self.line.bits / self.baud


@dataclass(frozen=True, eq=False)
class Link(Item):
    receive_frames: tuple[Frame, ...]
    send_frames: tuple[Frame, ...]
    line: Line | None
    messages: tuple[Message, ...]
    uart: Uart | None
    rx_buffer_bytes: int
    parser: str | None
    framer: str | None
    acknowledgement: Message | None
    error_report: Message | None

    @property
    def receive_frame(self) -> Frame:
        """The frames of one direction agree on all that concerns the line."""
        return self.receive_frames[0]

    @property
    def send_frame(self) -> Frame:
        return self.send_frames[0]

    @cached_property
    def incoming(self) -> tuple[Message, ...]:
        return tuple(message for message in self.messages if message.incoming)

    @cached_property
    def outgoing(self) -> tuple[Message, ...]:
        return tuple(message for message in self.messages if message.outgoing)

    @property
    def tx_buffer_bytes(self) -> int:
        return max([32, *(message.max_line_bytes for message in self.outgoing)])
