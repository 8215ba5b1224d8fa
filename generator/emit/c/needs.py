"""Which functions the codec's C needs, since an unused one would be a warning."""

from collections.abc import Iterable, Iterator
from typing import Literal

from ...plan import Plan
from ...plan.layouts import Hash, Layout, Member, Word
from ...plan.protocol import Packet
from ...spec.algorithms import Crc
from ...spec.model import ByteOrder, Number
from .memory import is_bytewise, may_not_fit
from .names import held_bits, update_name


def reach(packets: Iterable[Packet], job: Literal["code", "fit", "measure"]) -> list[Layout]:
    """The layouts that need a function for this job, innermost first."""
    layouts = [packet.layout for packet in packets]
    if job == "fit":
        return [layout for layout in _within(layouts) if may_not_fit(layout)]
    if job == "code":
        return [layout for layout in _within(layouts) if layout.steps]
    members = (member for layout in _within(layouts) for member in layout.members)
    sized = (inner for m in members if m.counters and m.extent != "counted" for inner in m.inner)
    return [layout for layout in _within(m.layout for m in sized if m.layout) if not layout.size]


def _within(layouts: Iterable[Layout]) -> list[Layout]:
    def walk(layout: Layout) -> Iterator[Layout]:
        for member in (inner for outer in layout.members for inner in outer.inner):
            if member.layout and not is_bytewise(member):
                yield from walk(member.layout)
        yield layout

    return list(dict.fromkeys(inner for layout in layouts for inner in walk(layout)))


class Needs:
    """The helpers that the parsers and the encoders share."""

    def __init__(self, plan: Plan) -> None:
        items = [item for layout in plan.layouts.values() for item in layout.items]
        members = [item for item in items if isinstance(item, Member)]
        fields = [field for layout in plan.layouts for field in layout.members]
        numbers = {field.type for field in fields if isinstance(field.type, Number)}
        parts = [part for frame in plan.framings for part in frame.parts]
        checksums = plan.spec.checksums

        formats = {(p.word_size, p.order) for p in parts if p.kind != "sync"} | {
            (2, "little"),
            (4, "little"),
        }
        formats |= set(map(_format, items))
        formats |= {(4, "big") for each in checksums if isinstance(each, Crc) and not each.refin}
        self.words = sorted((size, order) for size, order in formats if 1 < size <= 8)
        long_words = (item for item in items if isinstance(item, Word) and item.is_long)
        self.bit_widths = sorted({max(p.number.c_bits, 32) for w in long_words for p in w.pieces})
        self.floats = sorted({number.bits for number in numbers if number.kind == "float"})
        self.sign_extensions = sorted(
            {max(n.c_bits, 32) for n in numbers if n.kind == "signed" and n.bits < held_bits(n)}
        )
        self.copies_bytes = any(member.count_varies for member in members) or any(
            r.padded_bytes for r in plan.receptions
        )
        self.handles_text = any(member.items == "string" for member in members)
        self.copied_layouts = list(
            dict.fromkeys(i.layout for m in members for i in m.inner if i.layout and is_bytewise(i))
        )
        self.updates = list({update_name(checksum): checksum for checksum in checksums}.values())
        self.last_steps = [checksum for checksum in checksums if checksum.has_last_step]
        self.checksums = checksums
        self.crcs = [checksum for checksum in checksums if isinstance(checksum, Crc)]
        self.uses_cobs = any(frame.transport == "cobs" for frame in plan.framings)
        self.cuts_zeros = any(frame.cut_zeros_to is not None for frame in plan.framings)


def _format(item: Word | Member | Hash) -> tuple[int, ByteOrder]:
    if isinstance(item, Word):
        return item.size, item.order
    is_number = isinstance(item, Hash) or item.items == "number"
    return item.field.item_sizes.low if is_number else 1, item.field.order
