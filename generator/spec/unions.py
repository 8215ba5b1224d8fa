"""Reads a field that is one of several structures."""

from collections.abc import Callable

from .model import Case, Field, Number, Struct, Union
from .nodes import Entry, Node, Scalar, Sequence, canonical
from .reader import Section

MAX_CASES = 256


def read_union(
    section: Section, earlier: dict[str, Field | None], struct: Callable[[Scalar], Struct | None]
) -> Union | None:
    """`struct` looks up a type by its name."""
    section.require("cases", "Name a structure for each tag.")
    if not (tag := section.lookup("switch", "earlier field", earlier)):
        return None
    number = tag.type
    is_plain = tag.is_member and not (tag.count or tag.header or tag.scaling)
    if not isinstance(number, Number) or number.kind == "float" or not is_plain:
        mend = "name an integer, an enum or a bool of the payload"
        section.mistake("switch", f"'{tag.name}' cannot pick a case", mend)
        return None

    cases, taken = [], set[int | None]()
    for name, entry in section.table("cases", MAX_CASES):
        kind = None if name == "nothing" else struct(entry.key)
        tags = _read_tags(section, entry, number)
        if tags is None or (kind is None and name != "nothing"):
            return None
        if taken.intersection(tags or [None]):
            section.reader.report.add(entry.value.place, "another case has this tag", "keep one")
        taken.update(tags or [None])
        cases.append(Case(Field(name, entry.key.place, "", kind) if kind else None, tags))
    union = Union(tag, tuple(sorted(cases, key=lambda case: not case.tags)))
    if not union.fields:
        if "cases" in section:
            section.mistake("cases", "no case holds anything", "name a structure, with its tag")
        return None
    return union


def _read_tags(section: Section, entry: Entry, number: Number) -> tuple[int, ...] | None:
    named = {value.name: value.value for value in number.enum.values} if number.enum else {}

    def tag(node: Node) -> int | None:
        if isinstance(node, Scalar) and canonical(node.text) in named:
            return named[canonical(node.text)]
        return section.reader.integer(node, "a tag", number.low, number.high)

    node = entry.value
    if isinstance(node, Scalar) and canonical(node.text) == "other" and "other" not in named:
        return ()
    tags = [tag(each) for each in (node.items if isinstance(node, Sequence) else [node])]
    return None if None in tags else tuple(dict.fromkeys(t for t in tags if t is not None))
