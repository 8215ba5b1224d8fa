"""The Markdown back end: a reference of the protocol and the tasks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ...plan import Plan
from ...plan.frames import Spot
from ...plan.layouts import Hash, Layout, Member, Word
from ...plan.protocol import Packet
from ...spec.checksums import checksum_name
from ...spec.model import Link
from ..environment import Templates
from ..files import BANNER, Files
from ..text import markdown


@dataclass(frozen=True)
class Row:
    thing: Spot | Word | Member | Hash
    start: int | None
    """None once something of varying size has come."""
    size: int | None

    @property
    def kind(self) -> str:
        return "part" if isinstance(self.thing, Spot) else self.thing.kind


def render(plan: Plan) -> Files:
    text = _templates().fill("docs/protocol.md.j2", spec=plan.spec, plan=plan)
    return {"protocol.md": f"<!-- {BANNER} -->\n\n{text}".encode()}


def _rows(subject: Packet | Layout) -> Iterator[Row]:
    things: list[Spot | Word | Member | Hash]
    if isinstance(subject, Layout):
        things = [*subject.items]
    else:
        things = [*subject.framing.head, *subject.layout.items, *subject.framing.tail]
    start: int | None = 0
    for thing in things:
        varies = isinstance(thing, Member) and (thing.count_varies or not thing.item_size)
        size = None if varies else thing.part.word_size if isinstance(thing, Spot) else thing.size
        yield Row(thing, start, size)
        step = thing.part.size if isinstance(thing, Spot) else size
        start = None if start is None or step is None else start + step


def _edges(link: Link) -> list[tuple[str | None, str | None]]:
    """Which task sends the link's messages to which."""
    edges = [(link.parser, message.handler) for message in link.incoming]
    edges += [(sender, link.framer) for message in link.outgoing for sender in message.senders]
    return list(dict.fromkeys(edges))


@cache
def _templates() -> Templates:
    return Templates(checksum_name, markdown, _edges, _rows)
