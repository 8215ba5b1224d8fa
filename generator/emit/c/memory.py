"""How a C structure compares with its bytes on the wire."""

from dataclasses import dataclass
from itertools import groupby

from ...plan.layouts import Layout, Member, Run, Word
from ...spec.model import ByteOrder, Field, Number
from .names import held_bits


@dataclass(frozen=True)
class Stretch:
    items: list[Word | Member]
    is_copied: bool
    """Whether one memcpy can do for them all, on a little-endian machine that pads nothing."""

    @property
    def size(self) -> int:
        return sum(item.size for item in self.items)


def stretches(run: Run) -> list[Stretch]:
    groups = (list(items) for _, items in groupby(run.items, lambda item: _alignment(item) > 0))
    return [Stretch(items, _is_worth_copying(items)) for items in groups]


def is_bytewise(item: Word | Member | object) -> bool:
    """Whether it lies in memory as on the wire, on every machine."""
    return isinstance(item, Word | Member) and _alignment(item) == 1


def is_narrow(field: Field) -> bool:
    """Whether its member can hold a value that the wire cannot."""
    number = field.type
    is_integer = isinstance(number, Number) and number.is_integer and field.is_member
    return is_integer and isinstance(number, Number) and number.bits < held_bits(number)


def may_not_fit(layout: Layout) -> bool:
    """Whether an encoder must first test values, counts or tags."""
    return any(map(is_narrow, layout.struct.fields)) or any(
        member.count_varies or member.branches or (member.layout and may_not_fit(member.layout))
        for member in layout.members
    )


def _is_worth_copying(items: list[Word | Member]) -> bool:
    first = items[0]
    is_several = len(items) > 1 or (isinstance(first, Member) and _alignment(first) > 1)
    return is_several and all(
        0 < _alignment(item) <= _alignment(first)
        and (item.offset - first.offset) % _alignment(item) == 0
        for item in items
    )


def _alignment(item: Word | Member) -> int:
    """The size of its numbers, if a little-endian machine holds it as the wire does, or else 0."""
    if isinstance(item, Word):
        piece = item.pieces[0]
        is_plain = piece.field.is_member and not item.is_shared
        return _number_alignment(piece.number, item.order) if is_plain else 0
    if item.layout:
        return int(item.layout.size is not None and all(map(is_bytewise, item.layout.items)))
    if isinstance(item.field.type, Number):
        return _number_alignment(item.field.type, item.field.order)
    return int(item.items == "bytes")


def _number_alignment(number: Number, order: ByteOrder) -> int:
    is_native = number.kind != "bool" and number.bits == held_bits(number)
    return number.bits // 8 if is_native and (number.bits == 8 or order == "little") else 0
