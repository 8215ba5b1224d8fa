"""Says which field of a message cannot be sent, and why. It runs only once packing has failed."""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from .values import to_text


@dataclass(frozen=True)
class Integer:
    low: int
    high: int

    def vet(self, value: Any, path: str) -> int:
        """A whole float passes."""
        try:
            is_within = self.low <= value <= self.high
        except TypeError:
            raise TypeError(f"{path} holds an integer, not {value!r}") from None
        if not is_within:
            raise ValueError(f"{path} holds {self.low} to {self.high}, not {value}")
        if value != int(value):
            raise ValueError(f"{path} holds a whole number, not {value}")
        return int(value)


@dataclass(frozen=True)
class Real:
    letter: Literal["f", "d"]

    def vet(self, value: Any, path: str) -> Any:
        if not hasattr(value, "__float__"):
            raise TypeError(f"{path} holds a number, not {value!r}")
        try:
            struct.pack(f"<{self.letter}", value)
        except (OverflowError, struct.error):
            raise ValueError(f"{path} cannot hold a number as large as {value}") from None
        return value


@dataclass(frozen=True)
class Scaled:
    low: float
    high: float

    def vet(self, value: Any, path: str) -> Any:
        if not self.low <= Real("d").vet(value, path) <= self.high:
            raise ValueError(f"{path} holds {self.low} to {self.high}, not {value}")
        return value


@dataclass(frozen=True)
class Union:
    tag: str
    cases: Mapping[int | None, Layout | None]
    """The tag None stands for all others."""

    def vet(self, value: Any, path: str, tag: int) -> Any:
        if tag not in self.cases and None not in self.cases:
            raise ValueError(f"{path} has no case for {self.tag} = {tag}")
        layout = self.cases.get(tag, self.cases.get(None))
        if not isinstance(value, layout.cls if layout else type(None)):
            wanted = f"a {layout.cls.__name__}" if layout else "None"
            raise TypeError(f"{path} holds {wanted} when {self.tag} is {tag}, not {value!r}")
        return layout and layout.vet(value, path)


@dataclass(frozen=True)
class Field:
    name: str
    type: Integer | Real | Scaled | Layout | Union | Literal["bytes", "string"]
    count: tuple[int, int] | None = None

    def vet(self, value: Any, path: str, earlier: Mapping[str, Any]) -> Any:
        if isinstance(self.type, Union):
            return self.type.vet(value, path, earlier[self.type.tag])
        if self.type == "string":
            return self._vet_text(value, path)
        kind = Integer(0, 255) if isinstance(self.type, str) else self.type
        if not self.count:
            return kind.vet(value, path)
        if isinstance(value, str) or not hasattr(value, "__len__"):
            wanted = "bytes" if self.type == "bytes" else "a list"
            raise TypeError(f"{path} holds {wanted}, not {value!r}")
        low, high = self.count
        if not low <= len(value) <= high:
            amount = f"{low} to {high}" if low < high else high
            raise ValueError(f"{path} holds {amount} items, not {len(value)}")
        return [kind.vet(item, f"{path}[{index}]") for index, item in enumerate(value)]

    def _vet_text(self, value: Any, path: str) -> str:
        if not isinstance(value, str):
            raise TypeError(f"{path} holds text, not {value!r}")
        try:
            size = len(to_text(value))
        except UnicodeError:
            raise ValueError(f"{path} holds a character that UTF-8 lacks") from None
        assert self.count
        low, high = self.count
        if size > high or size < low < high:
            amount = f"{low} to {high}" if low < high else f"up to {high}"
            raise ValueError(f"{path} holds {amount} bytes of text, not {size}")
        return value


@dataclass(frozen=True)
class Layout:
    cls: type
    fields: Sequence[Field]

    def vet(self, value: Any, path: str) -> Any:
        """Gives a copy that can be packed, or raises an error that names the field."""
        if not all(hasattr(value, field.name) for field in self.fields):
            raise TypeError(f"{path} holds a {self.cls.__name__}, not {value!r}")
        vetted: dict[str, Any] = {}
        for field in self.fields:
            vetted[field.name] = field.vet(
                getattr(value, field.name), f"{path}.{field.name}", vetted
            )
        return self.cls(**vetted)
