"""XML as a tree that knows its places. It has no entities, so it reads no other file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from .. import textfile
from ..errors import FirmgenError

MAX_FILE_BYTES = 8 << 20
MAX_DEPTH = 32


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    place: str
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join("".join(self.pieces).split())

    def all(self, *tags: str) -> Iterator[Element]:
        """What this path of tags leads to."""
        for child in self.children:
            if child.tag == tags[0]:
                yield from child.all(*tags[1:]) if tags[1:] else [child]

    def require(self, name: str) -> str:
        if not (value := self.attributes.get(name, "").strip()):
            raise self.error(f"this <{self.tag}> has no {name}")
        return value

    def error(self, problem: str) -> FirmgenError:
        return FirmgenError(f"{self.place}: error: {problem}")


def read_xml(path: Path) -> Element:
    data = textfile.read_bytes(path, MAX_FILE_BYTES)
    parser, open_elements = expat.ParserCreate(), [Element("", {}, str(path))]

    def place() -> str:
        return f"{path}:{parser.CurrentLineNumber}:{parser.CurrentColumnNumber + 1}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, place())
        if len(open_elements) > MAX_DEPTH:
            raise element.error(f"nesting is over the limit of {MAX_DEPTH} levels")
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse(*_: object) -> None:
        raise FirmgenError(f"{place()}: error: a DOCTYPE and its entities are not allowed")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda text: open_elements[-1].pieces.append(text)
    parser.StartDoctypeDeclHandler = refuse
    try:
        # An editor may have saved it otherwise than it says, so only a code page is believed.
        has_code_page = re.match(rb"<\?xml[^>]*encoding=.(?i:iso|windows|latin)", data)
        parser.Parse(data if has_code_page else textfile.decode(data), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        problem = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        raise FirmgenError(f"{place()}: error: this is not valid XML: {problem}") from None
    return open_elements[0].children[0]
