"""The tests of a message's values, in the order that they run."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..spec.model import ErrorCode, Field, Number, Struct, Union


@dataclass(frozen=True, slots=True)
class Limit:
    """A number that has bounds or an enum."""

    path: tuple[Field, ...]
    """From the message's field down to the number's. A union is followed by one of its cases."""
    number: Number
    error: ErrorCode | None

    @property
    def field(self) -> Field:
        return self.path[-1]

    @property
    def scopes(self) -> list[tuple[Field, ...]]:
        """The path of each array and each case that it is in, outermost first."""
        paths = (self.path[:depth] for depth in range(1, len(self.path) + 1))
        return [p for p in paths if p[-1].count or (len(p) > 1 and p[-2].kind == "union")]


def limits_of(body: Struct) -> tuple[Limit, ...]:
    """Lowest error code first, after those that have none."""
    return tuple(
        sorted(_walk(body.members, (), None), key=lambda it: it.error.code if it.error else -1)
    )


def _walk(
    fields: Iterable[Field], path: tuple[Field, ...], inherited: ErrorCode | None
) -> Iterator[Limit]:
    for field in fields:
        error = field.error or inherited
        if isinstance(field.type, Struct):
            yield from _walk(field.type.members, (*path, field), error)
        elif isinstance(field.type, Union):
            yield from _walk(field.type.fields, (*path, field), error)
        elif isinstance(field.type, Number) and (
            (field.type.enum and not field.type.enum.is_open)
            or field.minimum is not None
            or field.highest is not None
        ):
            yield Limit((*path, field), field.type, error)
