"""Reads constants, enums and error codes."""

from collections.abc import Callable

from . import keys
from .fields import read_integer_type
from .model import Constant, Enum, ErrorCode, Field, Number
from .reader import Section

MAX_ERROR_CODE = 65535


def read_constants(spec: Section) -> list[Constant]:
    constants = []
    for section in spec.sections("constants", keys.CONSTANT):
        value = section.integer("value", -(1 << 63), (1 << 64) - 1)
        spec.reader.constants[section.name] = value
        if value is not None:
            constants.append(Constant(*section.identity, int(value)))
    return constants


def read_enums(spec: Section) -> dict[str, Enum | None]:
    return {section.name: _read_enum(section) for section in spec.sections("enums", keys.ENUM)}


def _read_enum(section: Section) -> Enum | None:
    base = read_integer_type(section, "type") if "type" in section else Number("unsigned", 8)
    if base is None:
        return None
    values: dict[int, Constant] = {}
    for entry in section.sections("values", keys.CONSTANT):
        value = entry.integer("value", base.low, base.high)
        if value in values:
            first = values[value]
            problem = f"{value} is already the value of '{first.name}' on line {first.place.line}"
            entry.mistake("value", problem, "give each name its own value")
        elif value is not None:
            values[value] = Constant(*entry.identity, int(value))
    if section.is_sound and not values:
        section.mistake("values", f"{section.title} has no values", "add `name: number`")
    return (
        Enum(*section.identity, base, tuple(values.values()), section.flag("open"))
        if values
        else None
    )


def read_errors(spec: Section, alias: Callable[[Section, str], Field | None]) -> list[ErrorCode]:
    """`alias` looks up the type that a key names."""
    errors = spec.reader.errors
    owners: dict[int, ErrorCode] = {}
    # Errors with `plus` come last, because they need types, which may name the other errors.
    for section in sorted(spec.sections("errors", keys.ERROR), key=lambda s: "plus" in s):
        errors[section.name] = None
        code = section.integer("code", 1, MAX_ERROR_CODE)
        plus = _read_plus(section, alias(section, "plus")) if "plus" in section else range(1)
        if code is None or plus is None:
            continue
        error = errors[section.name] = ErrorCode(*section.identity, int(code), plus)
        for taken in (code, *(code + extra for extra in plus)):
            first = owners.setdefault(taken, error)
            if first is not error:
                problem = f"code {taken} is already '{first.name}' on line {first.place.line}"
                section.mistake("code", problem, "give each error its own code")
                break
    return sorted(filter(None, errors.values()), key=lambda error: error.code)


def _read_plus(section: Section, field: Field | None) -> range | None:
    if field is None:
        return None
    if isinstance(field.type, Number) and field.type.kind == "unsigned" and not field.count:
        high = field.type.high if field.highest is None else int(field.highest)
        if high <= 255:
            return range(int(field.minimum or 0), high + 1)
    section.mistake("plus", "`plus` needs an unsigned type of at most 255", "give the type a `max`")
    return None
