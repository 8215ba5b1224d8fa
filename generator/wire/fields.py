"""Packs, unpacks and checks structures from a description of their fields."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, Literal

from .checksums import Checksum

ByteOrder = Literal["little", "big"]

REFUSED = -1
"""What a check gives for a broken limit that has no error code."""


class Malformed(ValueError):
    """Bytes that do not fit a layout."""


@dataclass(frozen=True)
class Number:
    kind: Literal["unsigned", "signed", "float", "bool"]
    bits: int
    enum: type[IntEnum] | None = None

    def to_raw(self, value: Any, name: str) -> int:
        if self.kind == "float":
            return int.from_bytes(struct.pack(self._float_format, value))
        low = -(1 << (self.bits - 1)) if self.kind == "signed" else 0
        high = low + (1 << self.bits) - 1
        if not low <= value <= high:
            raise ValueError(f"{name} holds {low} to {high}, not {value}")
        return int(value) & ((1 << self.bits) - 1)

    def from_raw(self, raw: int) -> Any:
        if self.kind == "float":
            return struct.unpack(self._float_format, raw.to_bytes(self.bits // 8))[0]
        if self.kind == "bool":
            return raw != 0
        if self.kind == "signed" and raw >> (self.bits - 1):
            raw -= 1 << self.bits
        return self.members.get(raw, raw)

    @cached_property
    def members(self) -> dict[int, IntEnum]:
        return {member.value: member for member in self.enum or ()}

    @property
    def _float_format(self) -> str:
        return ">f" if self.bits == 32 else ">d"


@dataclass(frozen=True)
class Field:
    name: str
    type: Number | Struct | Checksum | Literal["bytes", "string"]
    order: ByteOrder = "little"
    count: tuple[int, int] | None = None
    constant: int | None = None
    count_of: str | None = None
    size_of: str | None = None
    plus: int = 0
    minimum: float | None = None
    maximum: float | None = None
    error: int | None = None
    header: str | None = None

    @property
    def is_member(self) -> bool:
        return self.constant is None and not self.count_of and not self.size_of


@dataclass(frozen=True)
class Struct:
    cls: type
    fields: Sequence[Field]
    msb_first: bool = False

    def pack(self, value: Any) -> bytes:
        arrays = {f.name: _pack_array(f, getattr(value, f.name)) for f in self.fields if f.count}
        data = b""
        for run in self._runs:
            field = run[0]
            if field.count:
                data += arrays[field.name][1]
            elif isinstance(field.type, Struct):
                data += field.type.pack(getattr(value, field.name))
            elif isinstance(field.type, Checksum):
                data += field.type.compute(data).to_bytes(field.type.size, field.order)
            else:
                word = 0
                for part, number, shift in self._shifts(run):
                    word |= number.to_raw(_wire_value(part, value, arrays), part.name) << shift
                data += word.to_bytes(_bits(run) // 8, self._order(run))
        return data

    def unpack(self, data: bytes, header: dict[str, int], may_leave_bytes: bool = False) -> Any:
        reader = _Reader(data)
        value = self.read(reader, header)
        if reader.left and not may_leave_bytes:
            raise Malformed(f"{reader.left} bytes are left over")
        return value

    def read(self, reader: _Reader, header: dict[str, int]) -> Any:
        start = reader.position
        values = {
            f.name: f.type.from_raw(header[f.header])
            for f in self.fields
            if f.header and isinstance(f.type, Number)
        }
        counters: dict[str, tuple[Field, int]] = {}
        for run in self._runs:
            field = run[0]
            if field.count:
                values[field.name] = _read_array(field, reader, counters.get(field.name))
            elif isinstance(field.type, Struct):
                values[field.name] = field.type.read(reader, {})
            elif isinstance(field.type, Checksum):
                expected = field.type.compute(reader.data[start : reader.position])
                values[field.name] = reader.integer(field.type.size, field.order) == expected
            else:
                word = reader.integer(_bits(run) // 8, self._order(run))
                for part, number, shift in self._shifts(run):
                    value = number.from_raw(word >> shift & ((1 << number.bits) - 1))
                    if part.is_member:
                        values[part.name] = value
                    elif target := part.count_of or part.size_of:
                        counters[target] = (part, value - part.plus)
                    elif value != part.constant:
                        raise Malformed(f"{part.name} is {value}, not {part.constant}")
        return self.cls(**values)

    def broken_limits(self, value: Any, inherited: int = REFUSED) -> Iterator[int]:
        """The error code of each limit that `value` breaks."""
        for field in self.fields:
            if not field.is_member or not isinstance(field.type, Number | Struct):
                continue
            error = field.error or inherited
            member = getattr(value, field.name)
            for item in member if field.count else [member]:
                if isinstance(field.type, Struct):
                    yield from field.type.broken_limits(item, error)
                elif not (
                    (field.minimum is None or item >= field.minimum)
                    and (field.maximum is None or item <= field.maximum)
                    and (field.type.enum is None or item in field.type.members)
                ):
                    yield error

    @cached_property
    def _runs(self) -> list[list[Field]]:
        """The payload's fields, with bit-fields gathered until they end on a byte."""
        runs: list[list[Field]] = []
        for field in self.fields:
            if field.header:
                continue
            if runs and _bits(runs[-1]) % 8:
                runs[-1].append(field)
            else:
                runs.append([field])
        return runs

    def _order(self, run: list[Field]) -> ByteOrder:
        if len(run) == 1:
            return run[0].order
        return "big" if self.msb_first else "little"

    def _shifts(self, run: list[Field]) -> Iterator[tuple[Field, Number, int]]:
        shift = 0
        for field in reversed(run) if self.msb_first else run:
            assert isinstance(field.type, Number)
            yield field, field.type, shift
            shift += field.type.bits


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0

    @property
    def left(self) -> int:
        return len(self.data) - self.position

    def take(self, size: int) -> bytes:
        if not 0 <= size <= self.left:
            raise Malformed(f"{size} bytes are needed and {self.left} are left")
        self.position += size
        return self.data[self.position - size : self.position]

    def integer(self, size: int, order: ByteOrder) -> int:
        return int.from_bytes(self.take(size), order)


def _bits(run: list[Field]) -> int:
    return sum(field.type.bits for field in run if isinstance(field.type, Number))


def _wire_value(field: Field, value: Any, arrays: dict[str, tuple[int, bytes]]) -> Any:
    if field.count_of:
        return arrays[field.count_of][0] + field.plus
    if field.size_of:
        return len(arrays[field.size_of][1]) + field.plus
    return getattr(value, field.name) if field.constant is None else field.constant


def _pack_array(field: Field, items: Any) -> tuple[int, bytes]:
    assert field.count
    low, high = field.count
    if field.type == "string":
        items = items.encode(errors="surrogateescape")
        if low == high:
            items = items.ljust(high, b"\0")
    if not low <= len(items) <= high:
        raise ValueError(f"{field.name} holds {low} to {high} items, not {len(items)}")
    if isinstance(field.type, Struct):
        return len(items), b"".join(map(field.type.pack, items))
    if isinstance(field.type, Number):
        raws = [field.type.to_raw(item, field.name) for item in items]
        size = field.type.bits // 8
        return len(items), b"".join(raw.to_bytes(size, field.order) for raw in raws)
    return len(items), bytes(items)


def _read_array(field: Field, reader: _Reader, counter: tuple[Field, int] | None) -> Any:
    assert field.count
    low, high = field.count
    if counter and counter[0].size_of:
        reader, count = _Reader(reader.take(counter[1])), None
    else:
        count = counter[1] if counter else low if low == high else None

    items: list[Any] = []
    while len(items) <= high and (reader.left if count is None else len(items) != count):
        if isinstance(field.type, Struct):
            items.append(field.type.read(reader, {}))
        elif isinstance(field.type, Number):
            items.append(field.type.from_raw(reader.integer(field.type.bits // 8, field.order)))
        else:
            items += reader.take(1)
    if not low <= len(items) <= high:
        raise Malformed(f"{field.name} holds {low} to {high} items")

    if field.type == "string":
        return bytes(items).partition(b"\0")[0].decode(errors="surrogateescape")
    return bytes(items) if field.type == "bytes" else items
