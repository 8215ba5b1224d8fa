"""Turns a message's limits into comparisons that can be true for its C members."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from ...plan.limits import Limit
from ...plan.protocol import Packet
from ...spec.model import Constant, Enum, ErrorCode, Field

# clang-format's time grows steeply with the length of one expression.
_COMPARISONS_PER_TEST = 8


@dataclass(frozen=True)
class Comparison:
    """What a value must not be."""

    limit: Limit
    sign: str
    bound: float | Constant | None
    """None for a value that is not in its enum."""


@dataclass(frozen=True)
class Test:
    error: ErrorCode | None
    scopes: list[tuple[Field, ...]]
    comparisons: list[Comparison]


def tests(packet: Packet) -> list[Test]:
    found = []
    for (error, scopes), limits in groupby(packet.limits, lambda it: (it.error, it.scopes)):
        comparisons = [comparison for limit in limits for comparison in _comparisons(limit)]
        for start in range(0, len(comparisons), _COMPARISONS_PER_TEST):
            found.append(Test(error, scopes, comparisons[start : start + _COMPARISONS_PER_TEST]))
    return found


def sparse_enums(packets: Iterable[Packet]) -> list[Enum]:
    enums = dict.fromkeys(limit.number.enum for packet in packets for limit in packet.limits)
    return [enum for enum in enums if enum and not enum.is_open and _has_gaps(enum)]


def _has_gaps(enum: Enum) -> bool:
    values = [entry.value for entry in enum.values]
    return max(values) - min(values) >= len(values)


def _comparisons(limit: Limit) -> Iterator[Comparison]:
    field, number = limit.field, limit.number
    is_float = number.kind == "float"
    if number.enum and _has_gaps(number.enum):
        yield Comparison(limit, "not in", None)
    elif number.enum:
        ordered = sorted(number.enum.values, key=lambda entry: entry.value)
        if ordered[0].value > number.low:
            yield Comparison(limit, "<", ordered[0])
        if ordered[-1].value < number.high:
            yield Comparison(limit, ">", ordered[-1])
    if field.minimum is not None and (is_float or field.minimum > number.low):
        yield Comparison(limit, "<", field.minimum)
    if field.maximum is not None and (is_float or field.maximum < number.high):
        yield Comparison(limit, ">", field.maximum)
    if field.below is not None and field.below <= number.high:
        yield Comparison(limit, ">=", field.below)
