"""C types, as the compiler's debugging information has them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from types import SimpleNamespace
from typing import Any

Die = Any
"""An entry of pyelftools. As a type, None is void."""

RECORDS = {"DW_TAG_structure_type": "struct", "DW_TAG_union_type": "union"}
QUALIFIERS = {f"DW_TAG_{name}_type" for name in ("const", "volatile", "restrict", "atomic")}


@dataclass(frozen=True)
class Member:
    name: str
    type: Die
    first_bit: int
    bits: int | None
    """Of a bit-field."""


def value(die: Die, attribute: str) -> Any:
    found = die.attributes.get(f"DW_AT_{attribute}")
    return found.value if found else None


def name(die: Die) -> str:
    return str((value(die, "name") or b"").decode())


def target(die: Die) -> Die:
    return die.get_DIE_from_attribute("DW_AT_type") if "DW_AT_type" in die.attributes else None


def tag(die: Die) -> str:
    return str(die.tag) if die else ""


def unqualified(die: Die) -> Die:
    return unqualified(target(die)) if tag(die) in QUALIFIERS else die


def resolved(die: Die) -> Die:
    """Without qualifiers and typedefs."""
    die = unqualified(die)
    return resolved(target(die)) if tag(die) == "DW_TAG_typedef" else die


def children(die: Die, kind: str) -> list[Die]:
    return [child for child in die.iter_children() if child.tag == f"DW_TAG_{kind}"]


def dimensions(array: Die) -> list[int | None]:
    def count(span: Die) -> int | None:
        last = value(span, "upper_bound")
        found: int | None = value(span, "count") if last is None else (last + 1) % (1 << 64)
        return found

    return [count(span) for span in children(array, "subrange_type")]


def size(die: Die) -> int:
    die = resolved(die)
    if tag(die) != "DW_TAG_array_type":
        return int(value(die, "byte_size") or die.cu["address_size"] * (tag(die) not in RECORDS))
    total = size(target(die))
    for count in dimensions(die):
        total *= count or 0
    return total


def members(record: Die) -> list[Member]:
    found = []
    for member in children(record, "member"):
        bits, from_top = value(member, "bit_size"), value(member, "bit_offset")
        first = value(member, "data_bit_offset") or 8 * (value(member, "data_member_location") or 0)
        if from_top is not None:  # DWARF 2 counts from the top of the unit that holds it.
            first += 8 * (value(member, "byte_size") or size(target(member))) - from_top - bits
        found.append(Member(name(member), target(member), first, bits))
    return found


def layout(record: Die, first_bit: int = 0) -> dict[str, tuple[int, int | None]]:
    """Each member's first bit, and width if it is a bit-field, with anonymous ones written out."""
    places = {}
    for member in members(record):
        if member.name:
            places[member.name] = first_bit + member.first_bit, member.bits
        elif tag(inner := resolved(member.type)) in RECORDS:
            places |= layout(inner, first_bit + member.first_bit)
    return places


def top_level(unit: Any) -> Iterator[tuple[Die, str]]:
    """What a compilation unit declares, each with its file's name and its place there."""
    program = unit.dwarfinfo.line_program_for_CU(unit)
    files = (
        [PurePath(entry.name.decode()).name for entry in program["file_entry"]] if program else []
    )
    first = 0 if program and program["version"] >= 5 else 1
    for die in unit.get_top_DIE().iter_children():
        index = value(die, "decl_file")
        line, column = value(die, "decl_line"), value(die, "decl_column")
        yield die, "" if index is None else f"{files[index - first]}:{line}:{column}"


def read(kind: Die, data: bytes) -> Any:
    """Memory as a structure of unsigned integers, arrays and text."""
    kind = resolved(kind)
    if tag(kind) in RECORDS:
        values = {m.name: read(m.type, data[m.first_bit // 8 :]) for m in members(kind)}
        return SimpleNamespace(**values)
    data = data[: size(kind)]
    if tag(kind) != "DW_TAG_array_type":
        return int.from_bytes(data, "little")
    if name(resolved(item := target(kind))) == "char":
        return data.partition(b"\0")[0].decode(errors="replace")
    return [read(item, data[start:]) for start in range(0, len(data), size(item))]
