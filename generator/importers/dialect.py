"""Reads a MAVLink dialect and those that it includes."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..spec.algorithms import Crc
from ..spec.checksums import CATALOGUE
from ..spec.diagnostics import quoted
from .xml_tree import Element, read_xml

MAX_FILES = 64
MAX_PAYLOAD_BYTES = 255

_TYPES = {
    f"{sign}int{bits}_t": f"{sign or 'i'}{bits}" for sign in ("u", "") for bits in (8, 16, 32, 64)
}
_TYPES |= {"float": "f32", "double": "f64", "char": "string"}


@dataclass(frozen=True)
class Field:
    source: Element
    name: str
    c_type: str
    count: int
    """0 if it is no array."""
    is_extension: bool

    @property
    def type(self) -> str:
        return _TYPES[self.c_type]

    @property
    def item_size(self) -> int:
        return 1 if self.type == "string" else int(self.type[1:]) // 8


@dataclass(frozen=True)
class Message:
    source: Element
    name: str
    id: int
    fields: list[Field]
    """In wire order: the widest first, and then the extensions as they were written."""

    @property
    def crc_extra(self) -> int:
        data = f"{self.name} ".encode()
        for each in (each for each in self.fields if not each.is_extension):
            data += f"{each.c_type} {each.name} ".encode() + bytes(
                [each.count] if each.count else []
            )
        crc = CATALOGUE["crc_16/mcrf4xx"]
        assert isinstance(crc, Crc)
        high, low = divmod(crc.of(data), 256)
        return high ^ low


@dataclass
class Enum:
    source: Element
    entries: dict[int, Element] = field(default_factory=dict)


class Dialect:
    def __init__(self, path: Path) -> None:
        self.messages: dict[str, Message] = {}
        self.enums: dict[str, Enum] = {}
        """A dialect may add entries to an enum that it includes."""
        self._ids: dict[int, Message] = {}
        self._seen = {path.resolve()}
        self._read(path)

    def _read(self, path: Path) -> None:
        root = read_xml(path)
        if root.tag != "mavlink":
            raise root.error(f"a dialect starts with <mavlink>, not {quoted(root.tag)}")
        for include in root.all("include"):
            included = path.parent / include.text
            if not included.is_file():
                raise include.error(f"there is no file {quoted(include.text)} beside this one")
            if included.resolve() not in self._seen:
                self._seen.add(included.resolve())
                if len(self._seen) > MAX_FILES:
                    raise include.error(f"the includes are over the limit of {MAX_FILES} files")
                self._read(included)
        for element in root.all("enums", "enum"):
            enum = self.enums.setdefault(_name(element), Enum(element))
            for entry in element.all("entry"):
                is_given = "value" in entry.attributes
                value = (
                    _number(entry, "value", 2**64) if is_given else max(enum.entries, default=0) + 1
                )
                _name(entry)
                enum.entries.setdefault(value, entry)
        for element in root.all("messages", "message"):
            message = _read_message(element)
            if twin := self.messages.get(message.name) or self._ids.get(message.id):
                raise element.error(f"{twin.name} has the same name or id, at {twin.source.place}")
            self.messages[message.name] = self._ids[message.id] = message


def _read_message(element: Element) -> Message:
    fields, is_extension = [], False
    for child in element.children:
        is_extension |= child.tag == "extensions"
        if child.tag == "field":
            fields.append(_read_field(child, is_extension))
    fields.sort(key=lambda each: 0 if each.is_extension else -each.item_size)
    if (size := sum(each.item_size * (each.count or 1) for each in fields)) > MAX_PAYLOAD_BYTES:
        raise element.error(f"its fields take {size} bytes, over the limit of {MAX_PAYLOAD_BYTES}")
    return Message(element, _name(element), _number(element, "id", 2**24), fields)


def _read_field(element: Element, is_extension: bool) -> Field:
    text = element.require("type")
    found = re.fullmatch(r"(\w+?)(?:_mavlink_version)?(?:\[([1-9]\d{0,2})\])?", text, re.ASCII)
    if not found or found[1] not in _TYPES:
        raise element.error(f"{quoted(text)} is no type of MAVLink's")
    return Field(element, _name(element), found[1], int(found[2] or 0), is_extension)


def _name(element: Element) -> str:
    if not re.fullmatch(r"_*[A-Za-z]\w*", name := element.require("name"), re.ASCII):
        raise element.error(f"{quoted(name)} cannot be a name")
    return name


def _number(element: Element, key: str, limit: int) -> int:
    text = element.require(key)
    if found := re.fullmatch(r"2\*\*(\d{1,2})", text):
        value = 1 << int(found[1])
    elif re.fullmatch(r"\d{1,20}|0[xX][0-9a-fA-F]{1,16}|0[bB][01]{1,64}", text, re.ASCII):
        value = int(text, 10 if text.isdigit() else 0)
    else:
        value = -1
    if not 0 <= value < limit:
        raise element.error(f"its {key} must be 0 to {limit - 1}, not {quoted(text)}")
    return value
