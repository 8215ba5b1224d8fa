"""Messages as text, as JSON and as rows, under the spec's own names."""

import math
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from enum import Enum
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

from ..spec import Spec
from ..spec.model import Field, Number, Struct
from ..spec.names import python_member

_PLAIN = (int, bool, str)

Step = tuple[str, Callable[[Any], str] | None]
"""The path of a value in a message, and what spells it if `str` does not."""


def fields(value: Any) -> dict[str, Any]:
    """What JSON can hold: enums by name, bytes in hexadecimal."""
    return {
        name.removesuffix("_"): each if type(each) in _PLAIN else _plain(each)
        for name, each in vars(value).items()
    }


def describe(spec: Spec, protocol: Any, message: Any) -> str:
    return describer(spec, protocol.protocol.type_of(message).name)(message)


@cache
def describer(spec: Spec, name: str) -> Callable[[Any], str]:
    """A long capture has a million messages, so all that the spec decides is done once."""
    message = next(each for each in spec.messages if each.name == name)
    steps: list[Step] = []
    words = [f"{field.name}={_pattern(field, '', steps)}" for field in message.body.members]
    code = message.own_members[0] if spec.link(message.link).error_report is message else None
    if code and isinstance(code.type, Number) and not code.type.enum:
        words.append("(%s)")
        steps.append((python_member(code.name), spec.error_name))
    pattern = " ".join([name, *words])
    if not steps:
        return lambda _: pattern
    values = attrgetter(*(path for path, _ in steps), "__class__")
    spellers = [(index, spell) for index, (_, spell) in enumerate(steps) if spell]

    def spelt(message: Any) -> str:
        *items, _ = values(message)
        for index, spell in spellers:
            items[index] = spell(items[index])
        return pattern % tuple(items)

    return spelt if spellers else lambda message: pattern % values(message)[:-1]


def leaves(struct: Struct, value: Any, prefix: str = "") -> Iterator[tuple[str, Any, str]]:
    """Each single value in a message, with its path and its unit."""
    for field in struct.members:
        held, path = getattr(value, python_member(field.name)), prefix + field.name
        is_list = isinstance(held, list)
        for index, item in enumerate(held if is_list else [held]):
            name = f"{path}[{index}]" if is_list else path
            if not is_dataclass(item):
                yield name, _plain(item), field.unit
                continue
            wanted = type(item).__name__.lower().strip("_")
            inner = next(s for s in field.structs if s.name.replace("_", "") == wanted)
            for leaf, each, unit in leaves(inner, item, f"{name}."):
                yield leaf, each, unit or field.unit


def harmless(text: str) -> str:
    """With every character that a terminal would act on spelt out."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


def _pattern(field: Field, prefix: str, steps: list[Step]) -> str:
    path, kind = prefix + python_member(field.name), field.type
    if isinstance(kind, Struct) and not field.count:
        return f"({','.join(_pattern(inner, f'{path}.', steps) for inner in kind.members)})"
    if field.count or field.kind == "union":
        steps.append((path, _spell))
    else:
        is_enum = isinstance(kind, Number) and kind.enum
        steps.append((path, lru_cache(256)(_spell) if is_enum else None))
    return "%s"


def _spell(value: Any) -> str:
    return _text(_plain(value))


def _plain(value: Any) -> Any:
    if hasattr(value, "__dataclass_fields__"):
        return fields(value)
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, Enum):
        return value.name.lower()
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return f"({','.join(map(_text, value.values()))})"
    if isinstance(value, list):
        return f"[{' '.join(map(_text, value))}]"
    return repr(value) if isinstance(value, str) and not value.isalnum() else str(value)
