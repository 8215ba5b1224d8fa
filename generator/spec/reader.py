"""Typed values out of YAML nodes.

A getter that meets a mistake reports it and gives None, so that one run finds them all.
"""

from __future__ import annotations

import math
import re
from collections import ChainMap
from collections.abc import Iterable, Iterator
from collections.abc import Mapping as ReadOnly
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from .diagnostics import Place, Report, quoted
from .expressions import BadExpression, evaluate
from .keys import Shape
from .model import ErrorCode
from .nodes import Entry, Mapping, Node, Scalar, Sequence, canonical
from .suggestions import completion, nearest, suggest

MAX_NAME = 48
MAX_ENTRIES = 10_000

T = TypeVar("T")
Word = TypeVar("Word", bound=str)

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass
class Reader:
    """What every part of a spec may refer to. A name that maps to None had a mistake."""

    report: Report
    constants: dict[str, int | None] = field(default_factory=dict)
    errors: dict[str, ErrorCode | None] = field(default_factory=dict)
    has_stray_key: bool = False
    strays: set[str] = field(default_factory=set)
    """Names under unknown keys. That nothing has such a name is no news."""

    def text(self, node: Node) -> str | None:
        if not isinstance(node, Scalar):
            mend = "write one value; quote text that starts with { or ["
            self.report.add(node.place, "a single value belongs here", mend)
        elif "\ufffd" in node.text:
            self.report.add(node.place, "this text is not in UTF-8", "save the file as UTF-8")
        else:
            return node.text
        return None

    def name(self, node: Node) -> str | None:
        if (text := self.text(node)) is None:
            return None
        name = canonical(text)
        if len(name) > MAX_NAME:
            problem = f"this name is over the limit of {MAX_NAME} characters"
            self.report.add(node.place, problem, "shorten it")
        elif not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name):
            mend = "start with a letter, and use letters, digits and single underscores inside"
            self.report.add(node.place, f"{quoted(text)} cannot be a name", mend)
        else:
            return name
        return None

    def integer(self, node: Node, what: str, low: int, high: int) -> int | None:
        if (text := self.text(node)) is None:
            return None
        try:
            value = evaluate(text, ChainMap(self.constants, dict.fromkeys(self.strays)))
        except BadExpression as error:
            if len(letters := _letters(node)) != 1:
                self.fail(node.place, *error.args)
                return None
            value = letters[0]
        if low <= value <= high:
            return value
        shown = value if abs(value) < 1 << 70 else quoted(text)
        self.report.add(node.place, f"{what} cannot be {shown}", f"use {low} to {high}")
        return None

    def byte_string(self, node: Node, what: str) -> bytes | None:
        """One byte, or text that is no number."""
        try:
            evaluate(self.text(node) or "0", self.constants)
        except BadExpression:
            if letters := _letters(node):
                return letters
        value = self.integer(node, what, 0, 255)
        return None if value is None else bytes([value])

    def lookup(self, node: Node, noun: str, known: ReadOnly[str, T | None]) -> T | None:
        if (text := self.text(node)) is None:
            return None
        name = canonical(text)
        if name not in known and name in self.strays:
            self.fail(node.place)
        elif name not in known:
            mend = suggest(name, known, f"define the {noun} first")
            self.report.add(node.place, f"no {noun} is named {quoted(text)}", mend)
        elif known[name] is None:
            self.fail(node.place)
        return known.get(name)

    def fail(self, place: Place, problem: str = "", mend: str = "") -> None:
        """Without a problem, marks a part as spoilt by a mistake that is already reported."""
        if problem:
            self.report.add(place, problem, mend)
        else:
            self.report.count += 1


class Section:
    """A mapping, read against the keys that its shape allows."""

    def __init__(self, reader: Reader, node: Node, shape: Shape, name: str, place: Place) -> None:
        self.reader = reader
        self.name = name
        self.place = place
        self.title = f"the {shape.noun} '{name}'" if name else f"the {shape.noun}"
        self.entries: dict[str, Entry] = {}
        self._mistakes_before = reader.report.count
        self.has_stray_key = False
        """One that is like none it may have. What follows from the others is then unsure."""

        if isinstance(node, Mapping):
            self._take_known_keys(node, shape)
        elif shape.shorthand and not _is_empty(node):
            self.entries[shape.shorthand] = Entry(Scalar(node.place, shape.shorthand), node)
        elif not _is_empty(node):
            example = next(key for key in reversed(shape.keys))
            mend = f"write keys and values, such as `{example}: ...`"
            reader.report.add(node.place, f"{self.title} must be a mapping", mend)
            return
        for key, about in shape.keys.items():
            if about.required:
                self.require(key, about.help)

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    @property
    def is_sound(self) -> bool:
        """Whether no mistake was found since this section was opened."""
        return self.reader.report.count == self._mistakes_before

    @property
    def identity(self) -> tuple[str, Place, str]:
        """The first arguments of every item of the model."""
        return self.name, self.place, self.text("description")

    def mistake(self, key: str | None, problem: str, mend: str) -> None:
        """Reports a mistake at a key's value, or at the section if the key is not there."""
        if self.has_stray_key:
            self.reader.fail(self.place)
        else:
            self.reader.report.add(self._place_of(key), problem, mend)

    def warn(self, key: str | None, problem: str, mend: str) -> None:
        self.reader.report.warn(self._place_of(key), problem, mend)

    def require(self, key: str, about: str) -> None:
        if key not in self:
            self.mistake(None, f"{self.title} has no `{key}`", f"add `{key}:`. {about}")

    def forbid(self, keys: Iterable[str], reason: str) -> None:
        for key in keys:
            if (entry := self.entries.pop(key, None)) and not self.has_stray_key:
                self.reader.report.add(entry.key.place, f"`{key}` {reason}", "remove it")

    def one_of(self, keys: tuple[Word, ...]) -> Word | None:
        """The key that says what kind of thing this is."""
        present = [key for key in keys if key in self]
        if len(present) != 1:
            mend = f"give it exactly one of: {', '.join(keys)}"
            self.mistake(None, f"it is not clear what {self.title} is", mend)
        return present[0] if len(present) == 1 else None

    def text(self, key: str) -> str:
        return (self.reader.text(self.entries[key].value) or "").strip() if key in self else ""

    def identifier(self, key: str) -> str | None:
        return self.reader.name(self.entries[key].value) if key in self else None

    def integer(self, key: str, low: int, high: int) -> int | None:
        if key not in self:
            return None
        return self.reader.integer(self.entries[key].value, f"`{key}`", low, high)

    def byte_string(self, key: str, most: int) -> bytes:
        """A list of bytes and texts. It is empty after a mistake."""
        pieces = [self.reader.byte_string(node, f"a byte of `{key}`") for node in self.items(key)]
        data = b"".join(filter(None, pieces))
        if len(data) > most:
            self.mistake(key, f"`{key}` has a limit of {most} bytes", "shorten it")
        return b"" if None in pieces or len(data) > most else data

    def fraction(self, key: str) -> Fraction | None:
        """Exact, so that 0.1 is a tenth."""
        text = self.text(key).replace(" ", "")
        if re.fullmatch(
            r"[-+]?(\d{1,30}/0*[1-9]\d{0,30}|(\d{1,30}\.?|\.\d)\d{0,30}([eE][-+]?[012]?\d)?)", text
        ):
            return Fraction(text)
        value = self.integer(key, -(1 << 63), 1 << 64)
        return None if value is None else Fraction(int(value))

    def real(self, key: str) -> float | None:
        try:
            value = float(re.sub(r"(?i)\.(inf|nan)", r"\1", self.text(key)))
        except ValueError:
            return self.integer(key, -(1 << 63), 1 << 64)
        if math.isfinite(value):
            return value
        self.mistake(key, f"`{key}` must be finite", "remove it, if there is no limit")
        return None

    def flag(self, key: str, default: bool = False) -> bool:
        return _FLAGS[self.choice(key, _FLAGS, "true" if default else "false")]

    def choice(self, key: str, choices: Iterable[Word], default: Word) -> Word:
        return self.lookup(key, f"value of `{key}`", {word: word for word in choices}) or default

    def lookup(self, key: str, noun: str, known: ReadOnly[str, T | None]) -> T | None:
        return self.reader.lookup(self.entries[key].value, noun, known) if key in self else None

    def error(self, key: str) -> ErrorCode | None:
        return self.lookup(key, "error", self.reader.errors)

    def items(self, key: str) -> list[Node]:
        """A list, or a single value as a list of one."""
        if key not in self:
            return []
        node = self.entries[key].value
        if isinstance(node, Sequence) and not node.items:
            self.mistake(key, f"`{key}` is empty", "fill it in or remove it")
        return node.items if isinstance(node, Sequence) else [node]

    def table(self, key: str, most: int = MAX_ENTRIES) -> Iterator[tuple[str, Entry]]:
        """The entries of a mapping whose keys are the user's names."""
        if key not in self or _is_empty(node := self.entries[key].value):
            return
        if not isinstance(node, Mapping):
            self.mistake(key, f"`{key}` must be a mapping", "write `name: ...` for each, without -")
            return
        if len(node.entries) > most:
            problem = f"`{key}` has {len(node.entries)} entries, over the limit of {most}"
            raise self.reader.report.fatal(self.entries[key].key.place, problem, "use fewer")
        for entry in node.entries.values():
            if name := self.reader.name(entry.key):
                yield name, entry

    def sections(self, key: str, shape: Shape, most: int = MAX_ENTRIES) -> Iterator[Section]:
        for name, entry in self.table(key, most):
            yield Section(self.reader, entry.value, shape, name, entry.key.place)

    def section(self, key: str, shape: Shape) -> Section | None:
        entry = self.entries.get(key)
        return Section(self.reader, entry.value, shape, "", entry.key.place) if entry else None

    def _place_of(self, key: str | None) -> Place:
        return self.entries[key].value.place if key in self.entries else self.place

    def _take_known_keys(self, node: Mapping, shape: Shape) -> None:
        for key, entry in node.entries.items():
            if key in shape.keys:
                self.entries[key] = entry
                continue
            absent = [name for name in shape.keys if name not in node.entries]
            meant = nearest(key, absent) or completion(key, absent)
            mend = f"did you mean '{meant}'?" if meant else suggest("", shape.keys)
            problem = f"unknown key {quoted(entry.key.text)} in {self.title}"
            self.reader.report.add_once(entry.key.place, problem, mend)
            # Reading on as if it were spelt right keeps one slip from causing more errors.
            if meant:
                self.entries[meant] = entry
            else:
                self.has_stray_key = self.reader.has_stray_key = True
                self.reader.strays.update(getattr(entry.value, "entries", ()))


def _letters(node: Node) -> bytes:
    """Of ASCII text that is in quotes, or starts as no name or number does."""
    is_text = isinstance(node, Scalar) and (node.is_quoted or node.text.startswith("$"))
    return (
        node.text.encode() if is_text and isinstance(node, Scalar) and node.text.isascii() else b""
    )


def _is_empty(node: Node) -> bool:
    return isinstance(node, Scalar) and node.text in ("", "~", "null")
