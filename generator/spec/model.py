"""The checked, immutable model of a spec."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from ..errors import FirmgenError
from .algorithms import Checksum
from .diagnostics import Place, quoted
from .suggestions import suggest

ByteOrder = Literal["little", "big"]
PartKind = Literal["sync", "length", "header", "id", "payload", "checksum"]
Resync = Literal["next_byte", "silence"]
Transport = Literal["stream", "xbee", "slip", "cobs", "datagram"]

XBEE_START = 0x7E


class NamedInt(int):
    """A constant's value, which remembers its name so that generated code can use it."""

    name: str


@dataclass(frozen=True, eq=False)
class Item:
    name: str
    place: Place
    description: str


@dataclass(frozen=True, eq=False)
class Constant(Item):
    value: int


@dataclass(frozen=True, eq=False)
class ErrorCode(Item):
    code: int
    plus: range
    """What may be added to the code, such as an address."""


@dataclass(frozen=True)
class Number:
    kind: Literal["unsigned", "signed", "float", "bool"]
    bits: int
    enum: Enum | None = None

    @property
    def low(self) -> int:
        return -(1 << (self.bits - 1)) if self.kind == "signed" else 0

    @property
    def high(self) -> int:
        return 1 if self.kind == "bool" else self.low + (1 << self.bits) - 1

    @property
    def c_bits(self) -> int:
        """The width of the C type that holds it."""
        return next(bits for bits in (8, 16, 32, 64) if bits >= self.bits)

    @property
    def is_integer(self) -> bool:
        return self.kind in ("unsigned", "signed")

    def __str__(self) -> str:
        letter = {"unsigned": "u", "signed": "i", "float": "f"}.get(self.kind)
        return f"{letter}{self.bits}" if letter else "bool"


@dataclass(frozen=True, eq=False)
class Enum(Item):
    base: Number
    values: tuple[Constant, ...]


@dataclass(frozen=True)
class Count:
    low: int
    high: int

    @property
    def is_fixed(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True)
class Measure:
    """Says that a field holds another's count or size."""

    target: str
    unit: Literal["items", "bytes"]
    plus: int


@dataclass(frozen=True, eq=False)
class Guard(Item):
    """A test of a field's value that the application supplies."""

    error: ErrorCode


@dataclass(frozen=True, eq=False)
class Field(Item):
    type: Number | Struct | Checksum | Literal["bytes", "string"]
    order: ByteOrder
    unit: str
    count: Count | None
    constant: int | None
    measure: Measure | None
    minimum: float | None
    maximum: float | None
    below: int | None
    error: ErrorCode | None
    guards: tuple[Guard, ...]
    header: str | None

    @property
    def kind(self) -> Literal["number", "struct", "checksum", "bytes", "string"]:
        if isinstance(self.type, str):
            return self.type
        if isinstance(self.type, Checksum):
            return "checksum"
        return "number" if isinstance(self.type, Number) else "struct"

    @property
    def is_member(self) -> bool:
        """Constants and counters are on the wire only."""
        return self.constant is None and self.measure is None

    @property
    def highest(self) -> float | None:
        return self.maximum if self.below is None else self.below - 1

    @property
    def item_sizes(self) -> Count:
        if isinstance(self.type, Struct):
            return self.type.sizes
        if isinstance(self.type, Number):
            return Count(self.type.bits // 8, self.type.bits // 8)
        size = self.type.size if isinstance(self.type, Checksum) else 1
        return Count(size, size)


@dataclass(frozen=True)
class Word:
    """Whole bytes that hold one number, or several bit-fields, each with its shift."""

    fields: tuple[tuple[Field, Number, int], ...]
    size: int
    order: ByteOrder


Slot = Word | Field
"""A stretch of a payload. A Field here is an array, a structure or a checksum."""


def slot_sizes(slot: Slot) -> Count:
    if isinstance(slot, Word):
        return Count(slot.size, slot.size)
    count, sizes = slot.count or Count(1, 1), slot.item_sizes
    return Count(count.low * sizes.low, count.high * sizes.high)


@dataclass(frozen=True, eq=False)
class Struct(Item):
    fields: tuple[Field, ...]
    slots: tuple[Slot, ...]
    msb_first: bool

    @cached_property
    def members(self) -> tuple[Field, ...]:
        return tuple(field for field in self.fields if field.is_member)

    @cached_property
    def sizes(self) -> Count:
        sizes = [slot_sizes(slot) for slot in self.slots]
        return Count(sum(size.low for size in sizes), sum(size.high for size in sizes))

    @cached_property
    def counters(self) -> dict[str, Measure]:
        """By the name of the field that each measures."""
        return {field.measure.target: field.measure for field in self.fields if field.measure}

    @cached_property
    def is_open_ended(self) -> bool:
        return any(map(self.runs_to_end, self.fields))

    @cached_property
    def leaves(self) -> int:
        """How many fields there are, with nested structures written out."""
        return sum(f.type.leaves if isinstance(f.type, Struct) else 1 for f in self.fields)

    @cached_property
    def depth(self) -> int:
        return 1 + max((f.type.depth for f in self.fields if isinstance(f.type, Struct)), default=0)

    def runs_to_end(self, field: Field) -> bool:
        if field.count:
            return not field.count.is_fixed and field.name not in self.counters
        return isinstance(field.type, Struct) and field.type.is_open_ended


@dataclass(frozen=True, eq=False)
class Part(Item):
    kind: PartKind
    size: int
    order: ByteOrder
    sync: bytes = b""
    covers: tuple[str, ...] = ()
    plus: int = 0
    checksum: Checksum | None = None
    accept: tuple[int, ...] = ()
    errors: tuple[ErrorCode, ...] = ()
    """One for each byte of a sync, and at most one for any other part."""

    @property
    def high(self) -> int:
        return (1 << 8 * self.size) - 1


@dataclass(frozen=True, eq=False)
class Frame(Item):
    parts: tuple[Part, ...]
    transport: Transport
    max_bytes: int | None
    timeout_ms: int
    timeout_error: ErrorCode | None
    ends_at_idle_line: bool
    resync: Resync

    @cached_property
    def overhead(self) -> int:
        return sum(part.size for part in self.parts)

    @cached_property
    def payload_offset(self) -> int:
        return self.offset(self.parts_of("payload")[0])

    @property
    def is_delimited(self) -> bool:
        """Whether the transport tells where a frame ends."""
        return self.transport in ("slip", "cobs", "datagram")

    @property
    def length_bias(self) -> int:
        """The length's value, less the payload's size."""
        length = self.parts_of("length")[0]
        return length.plus + sum(part.size for part in self.parts if part.name in length.covers)

    @property
    def size_bias(self) -> int:
        """The frame's size, less the length's value."""
        return self.overhead - self.length_bias

    def parts_of(self, kind: PartKind) -> list[Part]:
        return [part for part in self.parts if part.kind == kind]

    def part(self, kind: PartKind) -> Part | None:
        return next(iter(self.parts_of(kind)), None)

    def offset(self, part: Part) -> int:
        """Where the part starts if the payload is empty."""
        return sum(earlier.size for earlier in self.parts[: self.parts.index(part)])

    def follows_payload(self, part: Part) -> bool:
        return self.parts.index(part) > self.parts.index(self.parts_of("payload")[0])


@dataclass(frozen=True, eq=False)
class Message(Item):
    id: int | None
    link: str
    frame: Frame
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

    @property
    def direction(self) -> Literal["in", "out", "both"]:
        return "both" if self.incoming and self.outgoing else "in" if self.incoming else "out"

    @property
    def guards(self) -> list[tuple[Guard, Field]]:
        """In the order that they run."""
        pairs = [(guard, field) for field in self.body.fields for guard in field.guards]
        return sorted(pairs, key=lambda pair: pair[0].error.code)

    @property
    def accepted_sizes(self) -> Count:
        """Of its payload, to a receiver."""
        if self.ignores_extra_bytes and self.frame.max_bytes:
            return Count(self.body.sizes.low, self.frame.max_bytes - self.frame.overhead)
        return self.body.sizes

    @property
    def max_frame_bytes(self) -> int:
        return self.frame.overhead + self.body.sizes.high

    @property
    def max_line_bytes(self) -> int:
        """With the worst escaping."""
        size = self.max_frame_bytes
        sizes = {"xbee": 2 * size - 1, "slip": 2 * size + 2, "cobs": size + size // 254 + 2}
        return sizes.get(self.frame.transport, size)


@dataclass(frozen=True)
class Uart:
    usart: int
    remap: int
    tx: str
    rx: str
    baud: int

    @property
    def byte_ms(self) -> float:
        """A byte takes ten bits at 8N1."""
        return 10_000 / self.baud


@dataclass(frozen=True, eq=False)
class Link(Item):
    receive_frame: Frame
    send_frame: Frame
    messages: tuple[Message, ...]
    uart: Uart | None
    rx_buffer_bytes: int
    parser: str | None
    framer: str | None
    acknowledgement: Message | None
    error_report: Message | None

    @cached_property
    def incoming(self) -> tuple[Message, ...]:
        return tuple(message for message in self.messages if message.incoming)

    @cached_property
    def outgoing(self) -> tuple[Message, ...]:
        return tuple(message for message in self.messages if message.outgoing)

    @property
    def tx_buffer_bytes(self) -> int:
        return max([32, *(message.max_line_bytes for message in self.outgoing)])


PinKind = Literal["pwm", "analog", "output", "button"]


@dataclass(frozen=True, eq=False)
class Pin(Item):
    kind: PinKind
    pin: str
    hz: int
    is_active_low: bool


@dataclass(frozen=True, eq=False)
class Timer(Item):
    ms: int
    repeats: bool
    drops_missed: bool


@dataclass(frozen=True, eq=False)
class Box(Item):
    """A queue, or a mailbox, which has no depth and keeps the newest item."""

    carries: Struct
    depth: int
    senders: tuple[str, ...]
    is_handled: bool


@dataclass(frozen=True, eq=False)
class Interrupt(Item):
    vector: str


Role = Literal["parser", "framer", "handler", "custom"]


@dataclass(frozen=True, eq=False)
class Task(Item):
    role: Role
    priority: int
    stack_bytes: int
    instances: int
    inbox: int
    messages: tuple[Message, ...]
    timers: tuple[Timer, ...]
    queues: tuple[Box, ...]
    mailboxes: tuple[Box, ...]

    @property
    def handled_boxes(self) -> list[Box]:
        return [box for box in (*self.queues, *self.mailboxes) if box.is_handled]

    @property
    def periodic_timers(self) -> list[Timer]:
        return [timer for timer in self.timers if timer.repeats]

    @property
    def buffers(self) -> int:
        return self.inbox + self.instances * sum(queue.depth for queue in self.queues)


@dataclass(frozen=True, eq=False)
class Spec(Item):
    path: Path
    source: str
    prefix: str
    constants: tuple[Constant, ...]
    enums: tuple[Enum, ...]
    structs: tuple[Struct, ...]
    """Each comes after those that it contains."""
    errors: tuple[ErrorCode, ...]
    links: tuple[Link, ...]
    messages: tuple[Message, ...]
    tasks: tuple[Task, ...]
    pins: tuple[Pin, ...]
    interrupts: tuple[Interrupt, ...]
    mutexes: tuple[Item, ...]
    pool_buffers: int
    watchdog_ms: int
    warnings: tuple[str, ...]

    @cached_property
    def frames(self) -> dict[Frame, int]:
        """Each frame in use, with the most bytes that it may have."""
        sizes: dict[Frame, int] = {}
        for message in self.messages:
            size = message.frame.max_bytes or message.max_frame_bytes
            sizes[message.frame] = max(size, sizes.get(message.frame, 0))
        return sizes

    @cached_property
    def layouts(self) -> list[Struct]:
        """The structures and the messages' bodies, each after those that it contains."""
        return [*self.structs, *(message.body for message in self.messages)]

    @cached_property
    def checksums(self) -> list[Checksum]:
        in_frames = (part.checksum for frame in self.frames for part in frame.parts)
        in_fields = (field.type for layout in self.layouts for field in layout.fields)
        return list(dict.fromkeys(c for c in (*in_frames, *in_fields) if isinstance(c, Checksum)))

    def link(self, name: str | None = None) -> Link:
        """The first one needs no name."""
        if name is None:
            return self.links[0]
        links = {link.name: link for link in self.links}
        if name not in links:
            raise FirmgenError(f"error: no link is named {quoted(name)}; {suggest(name, links)}")
        return links[name]

    def require_tasks(self) -> None:
        if not self.tasks:
            raise FirmgenError(
                f"{self.path}: error: this spec has no `tasks`, so there is no firmware; "
                "`firmgen generate` gives its protocol code"
            )

    def error_name(self, code: int) -> str:
        for error in self.errors:
            if code - error.code in error.plus:
                return error.name if code == error.code else f"{error.name} + {code - error.code}"
        return "unknown"
