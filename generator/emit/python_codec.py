"""Python source for the generated codec's classes and tables."""

from dataclasses import astuple

from ..spec.model import Field, Message, Number, Part, Struct
from ..spec.names import python_class, python_member
from ..wire.checksums import Checksum


def declare(field: Field) -> str:
    name, kind = python_member(field.name), field.type
    if isinstance(kind, Checksum):
        return f"{name}: bool = _dataclasses.field(default=True, kw_only=True)"
    if isinstance(kind, str):
        return f"{name}: {'str' if kind == 'string' else 'bytes'}"
    if isinstance(kind, Struct):
        item = python_class(kind.name)
    elif kind.enum:
        # A value that the spec does not name stays an int.
        item = f"{python_class(kind.enum.name)} | int"
    else:
        item = "int" if kind.is_integer else kind.kind
    return f"{name}: list[{item}]" if field.count else f"{name}: {item}"


def field(field: Field) -> str:
    measure = field.measure
    target = measure and python_member(measure.target)
    return _call(
        "wire.Field",
        repr(python_member(field.name)),
        _type(field.type),
        order="big" if field.order == "big" else None,
        count=field.count and astuple(field.count),
        constant=field.constant,
        count_of=target if measure and measure.unit == "items" else None,
        size_of=target if measure and measure.unit == "bytes" else None,
        plus=(measure and measure.plus) or None,
        minimum=field.minimum,
        maximum=field.highest,
        error=field.error and field.error.code,
        header=field.header,
    )


def part(part: Part) -> str:
    checksum = [f"checksum=wire.{part.checksum!r}"] if part.checksum else []
    return _call(
        "wire.Part",
        *map(repr, (part.name, part.kind, part.size)),
        *checksum,
        order="big" if part.order == "big" else None,
        sync=part.sync or None,
        covers=part.covers or None,
        plus=part.plus or None,
        accept=part.accept or None,
        errors=[error.code for error in part.errors] or None,
    )


def message(message: Message) -> str:
    return _call(
        "wire.MessageType",
        repr(message.name),
        f"_layout_{message.name}",
        repr(message.link),
        f"_frame_{message.frame.name}",
        repr(message.direction),
        min_payload=message.body.sizes.low,
        id=message.id,
        header=message.header or None,
        answers=message.answers,
        ignores_extra_bytes=message.ignores_extra_bytes or None,
    )


def _type(kind: Number | Struct | Checksum | str) -> str:
    if isinstance(kind, Number):
        enum = [python_class(kind.enum.name)] if kind.enum else []
        return _call("wire.Number", repr(kind.kind), repr(kind.bits), *enum)
    if isinstance(kind, Struct):
        return f"_layout_{kind.name}"
    return repr(kind) if isinstance(kind, str) else f"wire.{kind!r}"


def _call(function: str, *sources: str, **values: object) -> str:
    keywords = [f"{name}={value!r}" for name, value in values.items() if value is not None]
    return f"{function}({', '.join([*sources, *keywords])})".replace("'", '"')
