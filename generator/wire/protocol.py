"""A protocol: its messages, and the frames that they travel in."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from .fields import Number, Struct
from .frames import Frame
from .transports import wrap

Direction = Literal["in", "out", "both"]
"""As the device sees it: `in` is what it receives."""


@dataclass(frozen=True)
class MessageType:
    name: str
    body: Struct
    link: str
    frame: Frame
    direction: Direction
    min_payload: int
    id: int | None = None
    header: dict[str, int] = field(default_factory=dict)
    answers: str | None = None
    ignores_extra_bytes: bool = False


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

    def frame(self, message: Any) -> bytes:
        """The message in its frame, before escaping: one datagram."""
        kind = self.type_of(message)
        header = kind.header | {
            f.header: f.type.to_raw(getattr(message, f.name), f.name)
            for f in kind.body.fields
            if f.header and isinstance(f.type, Number)
        }
        return kind.frame.build(kind.id, header, kind.body.pack(message))

    def encode(self, message: object) -> bytes:
        return wrap(self.type_of(message).frame.transport, self.frame(message))

    def check(self, message: object) -> int | None:
        return min(self.type_of(message).body.broken_limits(message), default=None)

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
