"""The tests of a message's values, in the order that they run."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..spec.model import ErrorCode, Field, Number, Struct


@dataclass(frozen=True, slots=True)
class Limit:
    """A number that has bounds or an enum."""

    path: tuple[Field, ...]
    """From the message's field down to the number's."""
    number: Number
    error: ErrorCode | None

    @property
    def field(self) -> Field:
        return self.path[-1]

    @property
    def arrays(self) -> list[tuple[Field, ...]]:
        """The path of each array that it is in, outermost first."""
        return [self.path[:depth] for depth, field in enumerate(self.path, 1) if field.count]


def limits_of(body: Struct) -> tuple[Limit, ...]:
    """Lowest error code first, after those that have none."""
    return tuple(sorted(_walk(body, (), None), key=lambda it: it.error.code if it.error else -1))


def _walk(struct: Struct, path: tuple[Field, ...], inherited: ErrorCode | None) -> Iterator[Limit]:
    for field in struct.members:
        error = field.error or inherited
        if isinstance(field.type, Struct):
            yield from _walk(field.type, (*path, field), error)
        elif isinstance(field.type, Number) and (
            field.type.enum or field.minimum is not None or field.highest is not None
        ):
            yield Limit((*path, field), field.type, error)
