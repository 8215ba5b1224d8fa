"""Reads one field, once its type is known."""

import math
import re
import struct
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from . import keys
from .algorithms import Checksum
from .diagnostics import quoted
from .model import ByteOrder, Count, Field, Guard, Measure, Number, Scaling, Struct, Union
from .nodes import canonical
from .reader import Section

MAX_PAYLOAD_BYTES = 4096

FieldType = Number | Struct | Union | Checksum | Literal["bytes", "string"]

COUNT_KEYS = ("count", "min_count", "max_count")
COMMON_TYPES = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"]
COMMON_TYPES += ["bool", "bytes", "string"]
_LIMIT_KEYS = ("min", "max", "below")
_MEASURE_KEYS = ("count_of", "size_of")
_SCALING_KEYS = ("scale", "offset")
_MOST_SCALED_BITS = 48
_MEMBER_KEYS = (*COUNT_KEYS, *_LIMIT_KEYS, "error", "require", "in", *_SCALING_KEYS)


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
    scaling = _read_scaling(section, kind)
    minimum, maximum, below = _read_limits(section, kind, scaling)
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
        scaling=scaling,
        is_optional=section.flag("optional"),
    )


def read_padding(section: Section) -> Field | None:
    section.forbid(
        set(keys.FIELD.keys) - {"padding", "optional", "description"}, "is not for padding"
    )
    field = Field(*section.identity, "bytes", is_padding=True, is_optional=section.flag("optional"))
    if isinstance(number := built_in_type(canonical(section.text("padding"))), Number):
        return replace(field, type=Number("unsigned", number.bits), constant=0)
    size = section.integer("padding", 1, MAX_PAYLOAD_BYTES)
    return replace(field, count=Count(int(size), int(size))) if size else None


def _read_scaling(section: Section, kind: FieldType) -> Scaling | None:
    if not isinstance(kind, Number) or not kind.is_integer or kind.enum:
        section.forbid(_SCALING_KEYS, "is for plain integers")
        return None
    scale, offset = (section.fraction(key) for key in _SCALING_KEYS)
    if scale is not None and scale <= 0:
        section.mistake("scale", "a scale must be above 0", "write one such as 0.01 or 1/128")
        return None
    if (scale or 1, offset or 0) == (1, 0):
        return None
    if kind.bits > _MOST_SCALED_BITS:
        problem = f"a float cannot hold every value of a scaled {kind}"
        section.mistake("scale", problem, "leave it an integer, and name its step in `unit`")
    return Scaling(scale or Fraction(1), offset or Fraction(0))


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
    if not isinstance(kind, Checksum):
        section.forbid(["seed"], "is for a checksum")
    if not isinstance(kind, Union):
        section.forbid(["cases"], "goes with `switch`")
    if isinstance(kind, Checksum):
        section.forbid(["type", "value", *_MEASURE_KEYS, *_MEMBER_KEYS], "is not for a checksum")
    elif isinstance(kind, Union):
        own = {"switch", "cases", "error", "description"}
        section.forbid(set(keys.FIELD.keys) - own, "is not for a union")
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
    if isinstance(kind, Number) and kind.bits % 8 and low != high:
        problem = "the items of an array of varying count must be whole bytes"
        section.mistake("type", problem, "give it a `count`, or repeat a structure of bit-fields")
    if isinstance(kind, Struct) and kind.is_open_ended:
        problem = f"ambiguous layout: '{kind.name}' runs to the end, so it cannot be repeated"
        section.mistake("type", problem, "give its last field a `count_of` or `size_of` field")
    return Count(low, high)


def _read_constant(section: Section, number: Number) -> int | None:
    if "value" in section and number.enum:
        return section.lookup("value", "value", {v.name: v.value for v in number.enum.values})
    return section.integer("value", number.low, number.high)


def _read_measure(section: Section) -> Measure | None:
    plus = int(section.integer("plus", -MAX_PAYLOAD_BYTES, MAX_PAYLOAD_BYTES) or 0)
    if target := section.identifier("count_of"):
        return Measure(target, "items", plus)
    if target := section.identifier("size_of"):
        return Measure(target, "bytes", plus)
    return None


def _read_limits(
    section: Section, kind: FieldType, scaling: Scaling | None
) -> tuple[float | None, float | None, int | None]:
    if not isinstance(kind, Number):
        return None, None, None
    if "max" in section:
        section.forbid(["below"], "does not go with `max`")
    if kind.kind == "float":
        minimum, maximum = (_read_real(section, key, kind.bits) for key in ("min", "max"))
        below = None
    elif scaling:
        minimum, maximum, below = (_read_scaled(section, key, kind, scaling) for key in _LIMIT_KEYS)
    else:
        minimum, maximum = (section.integer(key, kind.low, kind.high) for key in ("min", "max"))
        below = section.integer("below", kind.low + 1, kind.high + 1)
    highest = maximum if below is None else below - 1
    if minimum is not None and highest is not None and minimum > highest:
        section.mistake("min", "no value is within these limits", "lower `min`")
    return minimum, maximum, below


def _read_scaled(section: Section, key: str, number: Number, scaling: Scaling) -> int | None:
    """A limit in the field's unit, as the integer on the wire that has the same effect."""
    if (value := section.fraction(key)) is None:
        return None
    raw = (math.floor if key == "max" else math.ceil)((value - scaling.offset) / scaling.scale)
    if not number.low <= raw - (key == "below") <= number.high:
        low, high = map(scaling.value_of, (number.low, number.high))
        section.mistake(key, f"`{key}` cannot be {section.text(key)}", f"use {low:g} to {high:g}")
    return raw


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
