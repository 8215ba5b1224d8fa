"""Pins, tasks, and the spec as a whole."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from ...errors import FirmgenError
from ..algorithms import Checksum
from ..diagnostics import quoted
from ..suggestions import suggest
from .boards import Board, PinKind
from .fields import Enum, Struct
from .frames import Frame
from .items import Constant, ErrorCode, Item
from .links import Link, Message

Pull = Literal["up", "down", "none"]


@dataclass(frozen=True, eq=False)
class Pin(Item):
    kind: PinKind
    pin: str
    hz: int
    is_active_low: bool
    pull: Pull


@dataclass(frozen=True)
class ServoBus:
    pin: str
    remap: int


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
    irq: int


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
    board: Board | None
    """None for any chip, without a kernel."""
    constants: tuple[Constant, ...]
    enums: tuple[Enum, ...]
    structs: tuple[Struct, ...]
    """Each comes after those that it contains."""
    errors: tuple[ErrorCode, ...]
    links: tuple[Link, ...]
    messages: tuple[Message, ...]
    tasks: tuple[Task, ...]
    pins: tuple[Pin, ...]
    servo_bus: ServoBus | None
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
            for frame in message.frames:
                sizes[frame] = max(
                    frame.max_bytes or message.frame_bytes(frame), sizes.get(frame, 0)
                )
        return sizes

    @cached_property
    def layouts(self) -> list[Struct]:
        """The structures and the messages' bodies, each after those that it contains."""
        return [*self.structs, *(message.body for message in self.messages)]

    @cached_property
    def presets(self) -> dict[Struct, dict[str, int]]:
        return {message.body: message.presets for message in self.messages if message.presets}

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

    def require_board(self) -> Board:
        self.require_tasks()
        if self.board is None:
            raise FirmgenError(
                f"{self.path}: error: with `board: none` there is no image to build; "
                "`firmgen generate` gives a library for your own build"
            )
        return self.board

    def error_name(self, code: int) -> str:
        for error in self.errors:
            if code - error.code in error.plus:
                return error.name if code == error.code else f"{error.name} + {code - error.code}"
        return "unknown"
