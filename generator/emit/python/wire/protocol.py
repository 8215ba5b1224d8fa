"""A protocol: its messages, and the frames that they travel in."""

import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from .transports import Transport, wrap
from .vetting import Layout

Direction = Literal["in", "out", "both"]
"""As the device sees it: `in` is what it receives."""

_REFUSALS = (struct.error, ValueError, TypeError, OverflowError, AttributeError)


@dataclass(frozen=True, eq=False)
class Frame:
    overhead: int
    max_bytes: int
    transport: Transport
    measure: Callable[[bytes], int]
    """Checks a frame's first bytes, and gives the size that they announce, or else 0."""
    verify: Callable[[bytes], int | None]
    """Checks a whole frame, and gives its id."""
    id_of: Callable[[bytes], int] | None = None
    checksum_of: Callable[[bytes], int] | None = None
    is_foreign: Callable[[bytes], bool] | None = None
    has_length: bool = False
    awaits_silence: bool = False
    sync: bytes = b""
    sync_errors: Sequence[int | None] = ()
    length_error: int | None = None
    id_error: int | None = None
    payload_error: int | None = None
    timeout_error: int | None = None


@dataclass(frozen=True, eq=False, slots=True)
class MessageType:
    name: str
    body: Layout
    link: str
    frame: Frame
    direction: Direction
    min_bytes: int
    read: Callable[[bytes], Any]
    """From a sound frame. Raises `Malformed` if that holds another message."""
    write: Callable[[Any], bytes]
    check: Callable[[Any], int | None] | None = None
    id: int | None = None
    answers: str | None = None


class Protocol:
    def __init__(self, links: Sequence[str], types: Sequence[MessageType]) -> None:
        self.links = list(links)
        self.types = list(types)
        self._by_class = {kind.body.cls: kind for kind in types}

    def type_of(self, message: object) -> MessageType:
        """The description of a message, or of its class."""
        cls = message if isinstance(message, type) else type(message)
        if cls not in self._by_class:
            raise TypeError(f"{cls.__name__} is not a message of this protocol")
        return self._by_class[cls]

    def frame(self, message: object) -> bytes:
        """The message in its frame, before escaping: one datagram."""
        return self.encode(message, is_wrapped=False)

    def encode(self, message: object, is_wrapped: bool = True) -> bytes:
        kind = self._by_class.get(type(message)) or self.type_of(message)
        try:
            frame = kind.write(message)
        except _REFUSALS:
            frame = None
        if frame is None:
            frame = kind.write(kind.body.vet(message, kind.name))
        transport = kind.frame.transport
        return wrap(transport, frame) if is_wrapped and transport != "stream" else frame

    def check(self, message: object) -> int | None:
        check = self.type_of(message).check
        return check(message) if check else None

    def select(
        self, direction: Direction, link: str | None = None, answering: object = None
    ) -> list[MessageType]:
        """The messages that one parser tells apart."""
        link = link or self.links[0]
        if link not in self.links:
            raise ValueError(f"name one of the links: {', '.join(self.links)}")
        request = None if answering is None else self.type_of(answering).name
        types = [
            kind
            for kind in self.types
            if kind.link == link
            and (direction == "both" or kind.direction in (direction, "both"))
            and (request is None or kind.answers in (request, None))
        ]
        if not types:
            raise ValueError(f"no message goes {direction} on the link {link}")
        if any(kind.frame is not types[0].frame for kind in types):
            raise ValueError(f"the link {link} has a frame for each direction: name one")
        return types
