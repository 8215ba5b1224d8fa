"""What has a name and a place in the spec."""

from dataclasses import dataclass

from ..diagnostics import Place


class NamedInt(int):
    """A constant's value, which remembers its name so that generated code can use it."""

    name: str


@dataclass(frozen=True, eq=False)
class Item:
    name: str
    place: Place
    description: str


@dataclass(frozen=True, eq=False)
class Constant(Item):
    value: int


@dataclass(frozen=True, eq=False)
class ErrorCode(Item):
    code: int
    plus: range
    """What may be added to the code, such as an address."""
