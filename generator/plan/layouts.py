"""The steps that pack or unpack a structure.

In a structure of fixed size, offsets count from its start. In any other, a cursor moves past each
step, and offsets count from the cursor.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import ClassVar, Literal

from ..spec import model
from ..spec.algorithms import Checksum
from ..spec.model import ByteOrder, Field, Number, Struct

Extent = Literal["one", "fixed", "counted", "sized", "rest"]
"""No array; or an array whose count is constant, is sent, follows from a size that is sent, or
follows from the end of the payload."""


@dataclass(frozen=True, slots=True)
class Member:
    """An array, or a nested structure."""

    kind: ClassVar[str] = "member"
    field: Field
    offset: int
    extent: Extent
    plus: int
    """What is added to the count or size that is sent."""
    layout: Layout | None
    """Of its items, if they are structures."""

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def items(self) -> str:
        return self.field.kind

    @property
    def item_size(self) -> int | None:
        """None if it varies."""
        sizes = self.field.item_sizes
        return sizes.low if sizes.is_fixed else None

    @property
    def count_varies(self) -> bool:
        return self.extent not in ("one", "fixed")

    @property
    def size(self) -> int:
        """At least."""
        return model.slot_sizes(self.field).low


@dataclass(frozen=True, slots=True)
class Piece:
    """One number in a word: a value, a constant, or the count or size of a later array."""

    field: Field
    number: Number
    shift: int
    measures: Member | None

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def mask(self) -> int:
        return (1 << self.number.bits) - 1

    @property
    def constant(self) -> int | None:
        """Its bits."""
        return None if self.field.constant is None else self.field.constant & self.mask


@dataclass(frozen=True, slots=True)
class Word:
    """Bytes that are loaded or stored as one integer."""

    kind: ClassVar[str] = "word"
    offset: int
    size: int
    order: ByteOrder
    pieces: tuple[Piece, ...]

    @property
    def name(self) -> str:
        return self.pieces[0].name

    @property
    def is_shared(self) -> bool:
        return len(self.pieces) > 1


@dataclass(frozen=True, slots=True)
class Run:
    """Things of fixed size that follow each other, so that one test of the size covers them."""

    kind: ClassVar[str] = "run"
    offset: int
    size: int
    items: tuple[Word | Member, ...]


@dataclass(frozen=True, slots=True)
class Hash:
    """A checksum of the structure's bytes before it."""

    kind: ClassVar[str] = "hash"
    field: Field
    offset: int
    algorithm: Checksum

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def size(self) -> int:
        return self.algorithm.size


Step = Run | Hash | Member
"""A Member here is one whose size varies."""


@dataclass(frozen=True, eq=False)
class Layout:
    struct: Struct
    steps: tuple[Step, ...]

    @property
    def name(self) -> str:
        return self.struct.name

    @property
    def size(self) -> int | None:
        """None if it varies."""
        return self.struct.sizes.low if self.struct.sizes.is_fixed else None

    @property
    def items(self) -> list[Word | Member | Hash]:
        """In wire order, with the runs written out."""
        return [i for step in self.steps for i in (step.items if isinstance(step, Run) else [step])]

    @property
    def members(self) -> list[Member]:
        return [item for item in self.items if isinstance(item, Member)]

    @property
    def pieces(self) -> list[Piece]:
        return [piece for item in self.items if isinstance(item, Word) for piece in item.pieces]

    @property
    def has_hash(self) -> bool:
        return any(isinstance(step, Hash) for step in self.steps)

    @property
    def has_values(self) -> bool:
        """Whether unpacking gives anything."""
        return any(not field.header for field in self.struct.members)

    @property
    def needs_values(self) -> bool:
        """Whether packing takes anything."""
        return bool(self.members) or any(piece.field.is_member for piece in self.pieces)

    @cached_property
    def has_constant(self) -> bool:
        """Whether bytes of the right size can still fail to fit."""
        return any(piece.constant is not None for piece in self.pieces) or any(
            member.layout.has_constant for member in self.members if member.layout
        )


def lay_out(struct: Struct, inner: Mapping[Struct, Layout]) -> Layout:
    """`inner` has the layouts of the structures that it contains."""
    return Layout(struct, tuple(_Planner(struct, inner).steps()))


class _Planner:
    def __init__(self, struct: Struct, inner: Mapping[Struct, Layout]) -> None:
        self._struct = struct
        self._inner = inner
        self._offset = 0

    def steps(self) -> Iterator[Step]:
        for is_run, slots in groupby(self._struct.slots, _belongs_in_run):
            if is_run:
                start = self._begin_step()
                items = tuple(map(self._item, slots))
                yield Run(start, self._offset - start, items)
                continue
            for field in slots:
                assert isinstance(field, Field)
                if isinstance(field.type, Checksum):
                    yield Hash(field, self._begin_step(), field.type)
                    self._offset += field.type.size
                else:
                    yield self._member(field, 0)

    def _begin_step(self) -> int:
        if not self._struct.sizes.is_fixed:
            self._offset = 0
        return self._offset

    def _item(self, slot: model.Slot) -> Word | Member:
        offset = self._offset
        self._offset += model.slot_sizes(slot).low
        if isinstance(slot, Field):
            return self._member(slot, offset)
        pieces = (Piece(*placed, self._measured_by(placed[0])) for placed in slot.fields)
        return Word(offset, slot.size, slot.order, tuple(pieces))

    def _measured_by(self, counter: Field) -> Member | None:
        if not counter.measure:
            return None
        name = counter.measure.target
        return self._member(next(f for f in self._struct.fields if f.name == name), 0)

    def _member(self, field: Field, offset: int) -> Member:
        extent: Extent = "one" if not field.count else "fixed" if field.count.is_fixed else "rest"
        if measure := self._struct.counters.get(field.name):
            extent = "counted" if measure.unit == "items" else "sized"
        layout = self._inner[field.type] if isinstance(field.type, Struct) else None
        return Member(field, offset, extent, measure.plus if measure else 0, layout)


def _belongs_in_run(slot: model.Slot) -> bool:
    is_hash = isinstance(slot, Field) and isinstance(slot.type, Checksum)
    return model.slot_sizes(slot).is_fixed and not is_hash
