"""Reads one field, once its type is known."""

import re
import struct
from dataclasses import replace
from typing import Literal

from . import keys
from .algorithms import Checksum
from .diagnostics import quoted
from .model import ByteOrder, Count, Field, Guard, Measure, Number, Struct
from .nodes import canonical
from .reader import Section

MAX_PAYLOAD_BYTES = 4096

FieldType = Number | Struct | Checksum | Literal["bytes", "string"]

COUNT_KEYS = ("count", "min_count", "max_count")
COMMON_TYPES = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"]
COMMON_TYPES += ["bool", "bytes", "string"]
_LIMIT_KEYS = ("min", "max", "below")
_MEASURE_KEYS = ("count_of", "size_of")
_MEMBER_KEYS = (*COUNT_KEYS, *_LIMIT_KEYS, "error", "require", "in")


def built_in_type(name: str) -> FieldType | None:
    if match := re.fullmatch(r"([ui])([1-9]\d?)", name):
        number = Number("unsigned" if match[1] == "u" else "signed", int(match[2]))
        return number if number.bits <= 64 and name != "i1" else None
    others: dict[str, FieldType] = {
        "f32": Number("float", 32),
        "f64": Number("float", 64),
        "bool": Number("bool", 8),
        "bytes": "bytes",
        "string": "string",
    }
    return others.get(name)


def read_integer_type(section: Section, key: str) -> Number | None:
    number = built_in_type(canonical(section.text(key)))
    if isinstance(number, Number) and number.is_integer:
        return number
    problem = f"{quoted(section.text(key))} is not an integer type"
    section.mistake(key, problem, "use one such as u8, u16 or u32")
    return None


def read_byte_order(section: Section, default: ByteOrder) -> ByteOrder:
    return section.choice("byte_order", keys.BYTE_ORDERS, default)


def read_field(section: Section, kind: FieldType, order: ByteOrder) -> Field:
    kind = _with_bits(section, kind)
    _forbid_what_cannot_apply(section, kind)
    minimum, maximum, below = _read_limits(section, kind)
    is_number = isinstance(kind, Number)
    return Field(
        *section.identity,
        type=kind,
        order=read_byte_order(section, order),
        unit=section.text("unit"),
        count=_read_count(section, kind),
        constant=_read_constant(section, kind) if isinstance(kind, Number) else None,
        measure=_read_measure(section),
        minimum=minimum,
        maximum=maximum,
        below=below,
        error=section.error("error"),
        guards=_read_guards(section) if is_number else (),
        header=section.identifier("in"),
    )


def _with_bits(section: Section, kind: FieldType) -> FieldType:
    if not isinstance(kind, Number) or not (kind.enum or kind.kind == "bool"):
        section.forbid(["bits"], "is for bools and enums; write an integer's width as in u3")
        return kind
    if not (bits := section.integer("bits", 1, kind.bits if kind.enum else 64)):
        return kind
    narrow = replace(kind, bits=int(bits))
    if kind.enum and any(not narrow.low <= v.value <= narrow.high for v in kind.enum.values):
        section.mistake("bits", f"'{kind.enum.name}' does not fit in {bits} bits", "widen it")
    return narrow


def _forbid_what_cannot_apply(section: Section, kind: FieldType) -> None:
    if isinstance(kind, Checksum):
        section.forbid(["type", "value", *_MEASURE_KEYS, *_MEMBER_KEYS], "is not for a checksum")
    elif not isinstance(kind, Number):
        section.forbid(["value", *_MEASURE_KEYS, *_LIMIT_KEYS, "require", "in"], "is for numbers")
        section.forbid(["byte_order"], "is for numbers; a structure has its own")
    elif kind.kind == "float":
        section.forbid(["value", *_MEASURE_KEYS, "below", "in"], "is for integers")
    elif kind.kind == "bool" or kind.enum:
        section.forbid([*_MEASURE_KEYS, *_LIMIT_KEYS], "is for plain numbers")

    if "value" in section:
        section.forbid([*_MEASURE_KEYS, *_MEMBER_KEYS], "is not for a constant")
    elif counter := next((key for key in _MEASURE_KEYS if key in section), None):
        others = [key for key in _MEASURE_KEYS if key != counter]
        section.forbid([*others, *_MEMBER_KEYS], f"does not go with `{counter}`")
        if isinstance(kind, Number) and (kind.kind != "unsigned" or kind.bits > 32):
            section.mistake("type", f"{kind} cannot hold a count", "use u32 or a narrower one")
    if not any(key in section for key in _MEASURE_KEYS):
        section.forbid(["plus"], "goes with `count_of` or `size_of`")
    if any(key in section for key in COUNT_KEYS):
        section.forbid(["require", "in"], "is not for an array")


def _read_count(section: Section, kind: FieldType) -> Count | None:
    if "count" in section:
        section.forbid(["min_count", "max_count"], "does not go with `count`")
        low = high = section.integer("count", 1, MAX_PAYLOAD_BYTES) or 1
    elif "min_count" in section or "max_count" in section or isinstance(kind, str):
        section.require("max_count", "Everything needs a bound, because there is no heap.")
        most = section.integer("max_count", 1, MAX_PAYLOAD_BYTES)
        low = section.integer("min_count", 0, most or MAX_PAYLOAD_BYTES) or 0
        high = most or low + 1
    else:
        return None
    if isinstance(kind, Number) and kind.bits % 8:
        problem = "an array's items must be whole bytes"
        section.mistake("type", problem, "gather the bit-fields in a structure, and repeat that")
    if isinstance(kind, Struct) and kind.is_open_ended:
        problem = f"ambiguous layout: '{kind.name}' runs to the end, so it cannot be repeated"
        section.mistake("type", problem, "give its last field a `count_of` or `size_of` field")
    return Count(low, high)


def _read_constant(section: Section, number: Number) -> int | None:
    if "value" in section and number.enum:
        return section.lookup("value", "value", {v.name: v.value for v in number.enum.values})
    return section.integer("value", number.low, number.high)


def _read_measure(section: Section) -> Measure | None:
    plus = int(section.integer("plus", 0, MAX_PAYLOAD_BYTES) or 0)
    if target := section.identifier("count_of"):
        return Measure(target, "items", plus)
    if target := section.identifier("size_of"):
        return Measure(target, "bytes", plus)
    return None


def _read_limits(
    section: Section, kind: FieldType
) -> tuple[float | None, float | None, int | None]:
    if not isinstance(kind, Number):
        return None, None, None
    if "max" in section:
        section.forbid(["below"], "does not go with `max`")
    if kind.kind == "float":
        minimum, maximum = (_read_real(section, key, kind.bits) for key in ("min", "max"))
        below = None
    else:
        minimum, maximum = (section.integer(key, kind.low, kind.high) for key in ("min", "max"))
        below = section.integer("below", kind.low + 1, kind.high + 1)
    highest = maximum if below is None else below - 1
    if minimum is not None and highest is not None and minimum > highest:
        section.mistake("min", "no value is within these limits", "lower `min`")
    return minimum, maximum, below


def _read_real(section: Section, key: str, bits: int) -> float | None:
    """The limit as the field's type holds it, so that C and Python compare alike."""
    if key not in section or (value := section.real(key)) is None:
        return None
    try:
        return float(struct.unpack("<f", struct.pack("<f", value))[0] if bits == 32 else value)
    except OverflowError:
        section.mistake(key, f"f32 cannot hold {value}", "use f64")
        return None


def _read_guards(section: Section) -> tuple[Guard, ...]:
    reader = section.reader
    return tuple(
        Guard(name, entry.key.place, "", error)
        for name, entry in section.table("require")
        if (error := reader.lookup(entry.value, "error", reader.errors))
    )
