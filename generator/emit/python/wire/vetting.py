"""Says which field of a message cannot be sent, and why. It runs only once packing has failed."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace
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
class Field:
    name: str
    type: Integer | Real | Layout | Literal["bytes", "string"]
    count: tuple[int, int] | None = None

    def vet(self, value: Any, path: str) -> Any:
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
        vetted = {f.name: f.vet(getattr(value, f.name), f"{path}.{f.name}") for f in self.fields}
        return SimpleNamespace(**vetted)
