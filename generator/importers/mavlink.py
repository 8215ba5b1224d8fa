"""Writes a spec for a MAVLink dialect, with versions 1 and 2 on one link."""

import json
import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from ..emit.environment import Templates
from ..errors import FirmgenError
from ..spec import Spec, SpecError, load
from ..spec.diagnostics import quoted
from ..spec.nodes import canonical
from ..spec.reader import MAX_NAME
from ..spec.suggestions import nearest
from .dialect import Dialect, Enum, Field, Message
from .xml_tree import Element

_MARK = "# Imported by firmgen from"
_HEADER_FIELDS = ("header_sequence", "header_system", "header_component")


@dataclass(frozen=True)
class Typed:
    """An enum as the spec has it."""

    name: str
    bits: int
    source: Element
    values: dict[str, tuple[int, Element]]


def import_mavlink(source: Path, output: Path, only: list[str] | None = None) -> Spec:
    """A file that is already there is replaced only if it was imported too."""
    if output.exists() and _MARK.encode() not in output.read_bytes()[:200]:
        raise FirmgenError(f"{output}: error: it was not imported; move it, or choose another -o")
    dialect = Dialect(source)
    if not (messages := _chosen(dialect, only)):
        raise FirmgenError(f"{source}: error: this dialect has no messages")
    names = dict(zip((m.name for m in messages), _distinct(m.name for m in messages), strict=True))
    text = Templates(_yaml_text, _about).fill(
        "importers/mavlink.yaml.j2",
        mark=_MARK,
        file=source.name,
        name=_spec_name(source.stem)
        if source.stem[:1].isalpha() and source.stem.isascii()
        else "mavlink",
        messages=messages,
        names=names,
        enums=_enums(dialect, messages, set(names.values())),
        field_names=lambda message: _distinct((f.name for f in message.fields), _HEADER_FIELDS),
    )
    with tempfile.TemporaryDirectory() as scratch:
        (draft := Path(scratch) / output.name).write_text(text, encoding="utf-8")
        try:
            spec = load(draft)
        except SpecError as error:
            problem = error.mistakes[0].problem
            raise FirmgenError(f"{source}: error: {problem}; leave it out with --only") from None
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text(text, encoding="utf-8")
    return spec


def _chosen(dialect: Dialect, only: list[str] | None) -> list[Message]:
    known = {name.lower(): message for name, message in dialect.messages.items()}
    wanted = {name.lower() for word in only or known for name in word.split(",") if name}
    for name in sorted(wanted - known.keys()):
        meant = nearest(name, known)
        hint = f"; did you mean {known[meant].name}?" if meant else ""
        raise FirmgenError(f"error: the dialect has no message named {quoted(name)}{hint}")
    return sorted((known[name] for name in wanted), key=lambda message: message.id)


def _enums(dialect: Dialect, messages: list[Message], taken: set[str]) -> dict[str, Typed]:
    """Those that unsigned fields use. Each is as wide as the widest of its fields."""
    users: dict[str, list[Field]] = {}
    for field in (field for message in messages for field in message.fields):
        enum = dialect.enums.get(name := field.source.attributes.get("enum", ""))
        if enum and enum.entries and field.type[0] == "u":
            users.setdefault(name, []).append(field)
    enums = {}
    for name, fields in sorted(users.items()):
        enum = dialect.enums[name]
        fitting = [f.item_size for f in fields if max(enum.entries) < 256**f.item_size]
        if fitting:
            (own,) = _distinct([name], taken, "_enum")
            taken.add(own)
            enums[name] = Typed(own, 8 * max(fitting), enum.source, _values(name, enum))
    return enums


def _values(name: str, enum: Enum) -> dict[str, tuple[int, Element]]:
    """Without the words that all start with, since C puts the enum's name in front."""
    names = [entry.require("name") for entry in enum.entries.values()]
    columns = zip(name.split("_"), *(each.split("_")[:-1] for each in names), strict=False)
    shared = len(list(takewhile(lambda column: len(set(column)) == 1, columns)))
    tails = (each.split("_", shared)[-1] for each in names)
    words = (tail if tail[:1].isalpha() else f"v{tail}" for tail in tails)
    return dict(zip(_distinct(words), enum.entries.items(), strict=True))


def _spec_name(name: str) -> str:
    return "_".join(re.findall("[a-z0-9]+", canonical(name)))[: MAX_NAME - 6].rstrip("_")


def _distinct(names: Iterable[str], taken: Iterable[str] = (), suffix: str = "") -> list[str]:
    found, used = [], set(taken)
    for name in map(_spec_name, names):
        choices = (name, name + suffix, *(f"{name}_{n}" for n in range(2, len(used) + 3)))
        found.append(next(choice for choice in choices if choice not in used))
        used.add(found[-1])
    return found


def _about(element: Element) -> str:
    """A field is its own description."""
    return next((each.text for each in element.all("description")), element.text)


def _yaml_text(text: str) -> str:
    return json.dumps(
        "".join(c if c.isprintable() and c != "\ufffd" else " " for c in text), ensure_ascii=False
    )
