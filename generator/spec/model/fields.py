"""Numbers, fields and structures."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Literal

from ..algorithms import Checksum
from .items import Constant, ErrorCode, Item

ByteOrder = Literal["little", "big"]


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
    is_open: bool = False
    """Whether other values are valid too."""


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


@dataclass(frozen=True)
class Scaling:
    """A value in its unit is the integer on the wire times `scale`, plus `offset`."""

    scale: Fraction
    offset: Fraction

    @property
    def terms(self) -> tuple[int, int, int]:
        """The value is (a × raw + b) / d, which rounds only once."""
        d = lcm(self.scale.denominator, self.offset.denominator)
        return int(self.scale * d), int(self.offset * d), d

    def value_of(self, raw: float) -> float:
        a, b, d = self.terms
        return (a * raw + b) / d if d > 1 else a * raw + b


@dataclass(frozen=True, eq=False)
class Case:
    field: Field | None
    """A structure, under its type's name; None if the case holds nothing."""
    tags: tuple[int, ...]
    """Empty for the case that takes every other tag."""

    @property
    def sizes(self) -> Count:
        return self.field.item_sizes if self.field else Count(0, 0)


@dataclass(frozen=True, eq=False)
class Union:
    """One of several structures, as an earlier field says."""

    tag: Field
    cases: tuple[Case, ...]
    """The one for other tags comes last."""

    @property
    def fields(self) -> list[Field]:
        return [case.field for case in self.cases if case.field]

    @property
    def named_tags(self) -> list[int]:
        return [tag for case in self.cases for tag in case.tags]


@dataclass(frozen=True, eq=False, slots=True)
class Field(Item):
    type: Number | Struct | Union | Checksum | Literal["bytes", "string"]
    order: ByteOrder = "little"
    unit: str = ""
    count: Count | None = None
    constant: int | None = None
    measure: Measure | None = None
    minimum: float | None = None
    """Like the other limits, in the integers of the wire even if it is scaled."""
    maximum: float | None = None
    below: int | None = None
    error: ErrorCode | None = None
    guards: tuple[Guard, ...] = ()
    header: str | None = None
    scaling: Scaling | None = None
    is_padding: bool = False
    is_optional: bool = False

    @property
    def kind(self) -> Literal["number", "struct", "union", "checksum", "bytes", "string"]:
        if isinstance(self.type, str):
            return self.type
        if isinstance(self.type, Checksum):
            return "checksum"
        if isinstance(self.type, Union):
            return "union"
        return "number" if isinstance(self.type, Number) else "struct"

    @property
    def is_member(self) -> bool:
        """Constants, counters and padding are on the wire only."""
        return self.constant is None and self.measure is None and not self.is_padding

    @property
    def structs(self) -> list[Struct]:
        """Those that it may hold."""
        fields = self.type.fields if isinstance(self.type, Union) else [self]
        return [field.type for field in fields if isinstance(field.type, Struct)]

    @property
    def is_rigid(self) -> bool:
        """Whether all of it always lies in the same place."""
        is_fixed = self.kind != "union" and (not self.count or self.count.is_fixed)
        return is_fixed and all(struct.is_rigid for struct in self.structs)

    @property
    def highest(self) -> float | None:
        return self.maximum if self.below is None else self.below - 1

    @property
    def item_sizes(self) -> Count:
        if isinstance(self.type, Struct):
            return self.type.sizes
        if isinstance(self.type, Union):
            sizes = [case.sizes for case in self.type.cases]
            return Count(min(size.low for size in sizes), max(size.high for size in sizes))
        if isinstance(self.type, Number):
            return Count(self.type.bits // 8, self.type.bits // 8)
        size = self.type.size if isinstance(self.type, Checksum) else 1
        return Count(size, size)


@dataclass(frozen=True)
class Word:
    """Whole bytes that hold one number, or several bit-fields, each with its lowest bit's place."""

    fields: tuple[tuple[Field, Number, int], ...]
    size: int
    order: ByteOrder


Slot = Word | Field
"""A stretch of a payload. A Field here is an array, a structure, a union or a checksum."""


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
    def is_rigid(self) -> bool:
        return all(field.is_rigid for field in self.fields)

    @cached_property
    def counters(self) -> dict[str, Field]:
        """By the name of the field that each measures. A size takes precedence over a count."""
        pairs = ((field.measure, field) for field in self.fields if field.measure)
        return {m.target: field for m, field in sorted(pairs, key=lambda p: p[0].unit == "bytes")}

    @cached_property
    def short_sizes(self) -> list[int]:
        """Where it may end early, because optional fields follow."""
        sizes, size = [], 0
        for slot in self.slots:
            if (slot.fields[0][0] if isinstance(slot, Word) else slot).is_optional:
                sizes.append(size)
            size += slot_sizes(slot).low
        return sizes

    @cached_property
    def is_open_ended(self) -> bool:
        return any(map(self.runs_to_end, self.fields))

    @cached_property
    def leaves(self) -> int:
        """How many fields there are, with nested structures written out."""
        return sum(sum(inner.leaves for inner in field.structs) or 1 for field in self.fields)

    @cached_property
    def depth(self) -> int:
        return 1 + max((inner.depth for field in self.fields for inner in field.structs), default=0)

    def runs_to_end(self, field: Field) -> bool:
        if field.name in self.counters:
            return False
        if field.count:
            return not field.count.is_fixed
        return any(struct.is_open_ended for struct in field.structs)
