"""The steps that pack or unpack a structure.

In a rigid structure, offsets count from its start. In any other, a cursor moves past each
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
from ..spec.model import ByteOrder, Field, Number, Struct, Union

Extent = Literal["one", "fixed", "counted", "sized", "rest"]
"""No array; or an array whose count is constant, is sent, follows from a size that is sent, or
follows from the end of the payload."""


@dataclass(frozen=True, slots=True)
class Member:
    """An array, a nested structure, a union or padding."""

    kind: ClassVar[str] = "member"
    field: Field
    offset: int
    extent: Extent
    layout: Layout | None
    """Of its items, if they are structures."""
    counters: tuple[Field, ...] = ()
    """The first is read to find its end. A second, a count, must then agree."""
    followed_by: int = 0
    """The bytes that come after it, if it runs to the end."""
    branches: tuple[Branch, ...] = ()

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def items(self) -> str:
        return "padding" if self.field.is_padding else self.field.kind

    @property
    def item_size(self) -> int | None:
        """None if it varies."""
        if self.layout:
            return self.layout.size
        return None if self.branches else self.field.item_sizes.low

    @property
    def inner(self) -> list[Member]:
        """Itself if it holds structures, or else its cases that do."""
        return [self] if self.layout else [b.member for b in self.branches if b.member]

    @property
    def amounts(self) -> model.Count:
        """What its first counter may say, less what is added to that."""
        is_count = self.field.count and self.extent == "counted"
        return self.field.count if is_count and self.field.count else model.slot_sizes(self.field)

    @property
    def count_varies(self) -> bool:
        return self.extent not in ("one", "fixed")

    @property
    def size(self) -> int:
        """At least."""
        return model.slot_sizes(self.field).low


@dataclass(frozen=True, slots=True)
class Branch:
    """A union's case. Without tags, it takes all the others."""

    tags: tuple[int, ...]
    member: Member | None


@dataclass(frozen=True, slots=True)
class Piece:
    """Part of a word: a value or an array of them, a constant, or a later field's count or size."""

    field: Field
    number: Number
    shift: int
    measures: Member | None

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def count(self) -> int:
        """0 if it is no array."""
        return self.field.count.high if self.field.count else 0

    @property
    def is_tested(self) -> bool:
        return self.field.constant is not None and not self.field.is_padding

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
        return len(self.pieces) > 1 or self.is_long

    @property
    def is_long(self) -> bool:
        """Whether it is too much for a machine's integer, or holds an array."""
        return self.size > 8 or any(piece.count for piece in self.pieces)


@dataclass(frozen=True, slots=True)
class Run:
    """Things of fixed size that follow each other, so that one test of the size covers them."""

    kind: ClassVar[str] = "run"
    offset: int
    size: int
    items: tuple[Word | Member, ...]

    @property
    def telling(self) -> list[tuple[Word, Piece]]:
        """The counts, sizes and constants, by which a frame's end may be found."""
        words = (item for item in self.items if isinstance(item, Word))
        return [
            (w, piece) for w in words for piece in w.pieces if piece.measures or piece.is_tested
        ]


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
        return self.struct.sizes.low if self.struct.is_rigid else None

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
        return any(m.field.is_member for m in self.members) or any(
            p.field.is_member for p in self.pieces
        )

    @cached_property
    def has_constant(self) -> bool:
        """Whether bytes of the right size can still fail to fit."""
        return any(piece.is_tested for piece in self.pieces) or any(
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
        if not self._struct.is_rigid:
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
        struct, kind = self._struct, field.type
        counters = [f for f in struct.fields if f.measure and f.measure.target == field.name]
        counters.sort(key=lambda counter: counter is not struct.counters[field.name])
        extent: Extent = "one" if not field.count else "fixed" if field.count.is_fixed else "rest"
        if field.count and counters and counters[0].measure:
            extent = "counted" if counters[0].measure.unit == "items" else "sized"
        later = struct.slots[struct.slots.index(field) + 1 :] if struct.runs_to_end(field) else ()
        return Member(
            field,
            offset,
            extent,
            self._inner[kind] if isinstance(kind, Struct) else None,
            tuple(counters),
            sum(model.slot_sizes(slot).low for slot in later),
            tuple(map(self._branch, kind.cases)) if isinstance(kind, Union) else (),
        )

    def _branch(self, case: model.Case) -> Branch:
        if not case.field:
            return Branch(case.tags, None)
        return Branch(case.tags, Member(case.field, 0, "one", self._inner[case.field.structs[0]]))


def _belongs_in_run(slot: model.Slot) -> bool:
    return isinstance(slot, model.Word) or (slot.is_rigid and slot.kind != "checksum")
