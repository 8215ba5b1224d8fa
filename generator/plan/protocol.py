"""The plan of a whole spec: its messages in their frames, and what each link's parser looks for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..spec.model import Count, Field, Link, Message, Spec, Struct
from .frames import Framing, Spot
from .layouts import Layout, lay_out
from .limits import Limit, limits_of


@dataclass(frozen=True, slots=True)
class Heading:
    """What a message has in one header part: a field's value, or else a constant."""

    spot: Spot
    field: Field | None
    constant: int | None


@dataclass(frozen=True, eq=False, slots=True)
class Packet:
    """A message in its frame."""

    message: Message
    layout: Layout
    framing: Framing
    headings: tuple[Heading, ...]
    limits: tuple[Limit, ...]

    @property
    def name(self) -> str:
        return self.message.name

    @property
    def carried(self) -> list[Heading]:
        """The headings that are fields."""
        return [heading for heading in self.headings if heading.field]

    @property
    def sizes(self) -> Count:
        """Of the frames that a receiver takes for it."""
        payload, overhead = self.message.accepted_sizes, self.framing.frame.overhead
        return Count(payload.low + overhead, payload.high + overhead)


@dataclass(frozen=True, eq=False)
class Reception:
    """What the device's parser of one link looks for."""

    link: Link
    framing: Framing
    packets: list[Packet]

    @cached_property
    def by_id(self) -> list[list[Packet]]:
        """Packets that share an id are tried in turn."""
        groups: dict[int | None, list[Packet]] = {}
        for packet in self.packets:
            groups.setdefault(packet.message.id, []).append(packet)
        return list(groups.values())

    @property
    def fixed_sizes(self) -> list[int]:
        return sorted({packet.sizes.low for packet in self.packets if packet.sizes.is_fixed})

    @property
    def sized_by(self) -> Literal["transport", "length", "id", "nothing"]:
        if self.framing.frame.is_delimited:
            return "transport"
        return "length" if self.framing.length else "id" if self.framing.id else "nothing"

    @cached_property
    def min_bytes(self) -> int:
        """Nothing shorter is worth a look."""
        if self.framing.length:
            return self.framing.frame.overhead
        return min(packet.sizes.low for packet in self.packets)


class Plan:
    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.layouts: dict[Struct, Layout] = {}
        """Each comes after those that it contains."""
        for struct in spec.layouts:
            self.layouts[struct] = lay_out(struct, self.layouts)
        self.framings = {frame: Framing(frame, most) for frame, most in spec.frames.items()}
        self.packets = {message: self._packet(message) for message in spec.messages}
        self.receptions = [
            Reception(
                link, self.framings[link.receive_frame], [self.packets[m] for m in link.incoming]
            )
            for link in spec.links
            if link.incoming
        ]

    def _packet(self, message: Message) -> Packet:
        framing = self.framings[message.frame]
        carried = {field.header: field for field in message.body.fields}
        headings = tuple(
            Heading(spot, carried.get(spot.name), message.header.get(spot.name))
            for spot in framing.headers
        )
        layout = self.layouts[message.body]
        return Packet(message, layout, framing, headings, limits_of(message.body))
