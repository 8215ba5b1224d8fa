"""Spells the compiler's types for cffi, and holds cffi's layouts against the compiler's."""

import io
from contextlib import redirect_stdout, suppress
from functools import cache
from itertools import pairwise
from typing import Any

import _cffi_backend
import cffi

from . import dwarf
from .dwarf import RECORDS, Die

_ENUM = "DW_TAG_enumeration_type"
_SIGNED = (0x05, 0x06)  # DWARF's encodings
_COMPLEX = 0x03
_CFFIS_FILE = "_IO_FILE"  # cffi declares this one itself, and aborts if it gets members.


class Unsupported(Exception):
    """It says why."""


class Cdef:
    """One try at declaring types. Each adds what it finds out to `padded` and `opaque`."""

    def __init__(self, top_level: list[Die], padded: set[int], opaque: dict[int, str]) -> None:
        """Those are structures, by their offsets in the debugging information."""
        self._padded, self._opaque = padded, opaque
        self._tags = _tags(top_level)
        self._names: dict[int, str] = {}
        self._records: dict[int, tuple[Die, str]] = {}
        self._enums: dict[str, str] = {}
        self._pointed_at: list[Die] = []
        self.statements: list[str] = []
        self.callback_types: set[str] = set()

    def spell(self, die: Die, declarator: str = "") -> str:
        die = dwarf.unqualified(die)
        kind = dwarf.tag(die)
        if kind == "DW_TAG_pointer_type":
            inner = dwarf.unqualified(dwarf.target(die))
            if dwarf.tag(dwarf.resolved(inner)) == "DW_TAG_subroutine_type":
                self.callback_types.add(self.spell(inner, "(*)"))
            binds_tighter = dwarf.tag(inner) in ("DW_TAG_array_type", "DW_TAG_subroutine_type")
            return self.spell(inner, f"(*{declarator})" if binds_tighter else f"*{declarator}")
        if kind == "DW_TAG_array_type" and not dwarf.value(die, "GNU_vector"):
            self.require_layout(dwarf.target(die))
            counts = ("" if count is None else count for count in dwarf.dimensions(die))
            return self.spell(dwarf.target(die), declarator + "".join(f"[{n}]" for n in counts))
        if kind == "DW_TAG_subroutine_type":
            kinds = [dwarf.target(die), *parameters(die)]
            for each in kinds:
                self._require_passable(each)
            words = [*map(self.spell, kinds[1:]), *(["..."] if is_variadic(die) else [])]
            return self.spell(kinds[0], f"{declarator}({', '.join(words) or 'void'})")
        return f"{self._name(die)} {declarator}".strip()

    def require_layout(self, die: Die) -> None:
        record = dwarf.resolved(die)
        if dwarf.tag(record) not in RECORDS or record.offset in self._records:
            return
        if record.offset not in self._opaque:
            try:
                self._records[record.offset] = record, self._body(record)
                return
            except Unsupported as error:
                self._opaque[record.offset] = str(error)
        raise Unsupported(self._opaque[record.offset])

    def build(self) -> str | None:
        """The source of a module with `ffi`, or None if there must be another try."""
        while self._pointed_at:
            with suppress(Unsupported):
                self.require_layout(self._pointed_at.pop())
        ffi = cffi.FFI()
        ffi.cdef("\n".join(self.statements))
        for is_padded in (False, True):
            bodies = [
                f"{self._name(record)} {body};"
                for record, body in self._records.values()
                if (record.offset in self._padded) == is_padded
            ]
            ffi.cdef("\n".join(bodies), packed=is_padded)
        _set_enum_sizes(ffi, self._enums)
        ffi.set_source("bindings", None)
        source: Any = io.StringIO()
        with redirect_stdout(io.StringIO()):
            ffi.emit_python_code(source)
        return module if self._layouts_agree(module := str(source.getvalue())) else None

    def _layouts_agree(self, source: str) -> bool:
        """Only the innermost that differ are mended in one try, so that none is blamed unjustly."""
        module: dict[str, Any] = {}
        exec(source, module)
        wrong: set[int] = set()
        for offset, (record, _) in self._records.items():  # Each comes after its members.
            if wrong & _contained(record):
                wrong.add(offset)
            elif not _has_layout(module["ffi"], self._name(record), record):
                wrong.add(offset)
                if offset in self._padded:
                    self._opaque[offset] = "cffi cannot lay it out as the compiler does"
                self._padded.add(offset)
        return not wrong

    def _name(self, die: Die) -> str:
        if die is None:
            return "void"
        if die.offset not in self._names:
            self._names[die.offset] = self._declare(die)
        return self._names[die.offset]

    def _declare(self, die: Die) -> str:
        name, kind = dwarf.name(die), dwarf.tag(die)
        if name == _CFFIS_FILE:
            name = "FILE"
        elif kind in RECORDS:
            self._pointed_at.append(die)
            name = f"{RECORDS[kind]} {self._tags.get(die.offset, f'anonymous_{die.offset}')}"
            self.statements.append(f"{name};")
        elif kind == _ENUM:
            name = f"enum {self._tags.get(die.offset, f'anonymous_{die.offset}')}"
            values = {dwarf.name(e): dwarf.value(e, "const_value") for e in die.iter_children()}
            self.statements.append(
                f"{name} {{{', '.join(f'{k} = {v}' for k, v in values.items())}}};"
            )
            is_signed = min(values.values()) < 0 or dwarf.value(die, "encoding") in _SIGNED
            self._enums[name] = f"{'' if is_signed else 'u'}int{8 * dwarf.size(die)}_t"
        elif kind == "DW_TAG_typedef":
            if not _is_built_in(name, die):
                self.statements.append(f"typedef {self.spell(dwarf.target(die), name)};")
        elif dwarf.value(die, "endianity"):
            raise Unsupported("cffi has no scalar_storage_order")
        else:
            name = _plain_name(name)
            if dwarf.value(die, "encoding") == _COMPLEX or not _is_built_in(name, die):
                raise Unsupported(f"cffi has no {name or 'vectors'}")
        return name

    def _body(self, record: Die, is_padded: bool | None = None) -> str:
        """Padded, it has bit-fields without names in its gaps, and is declared as packed."""
        if dwarf.value(record, "declaration") or dwarf.name(record) == _CFFIS_FILE:
            raise Unsupported("no header gives its members")
        is_padded = record.offset in self._padded if is_padded is None else is_padded
        is_union = RECORDS[record.tag] == "union"
        lines, end = [], 0
        for member in dwarf.members(record):
            if is_padded and not is_union:
                lines += _padding(end, member.first_bit)
            if member.name or member.bits:
                self.require_layout(member.type)
                width = f" : {member.bits}" if member.bits else ""
                lines.append(f"{self.spell(member.type, member.name)}{width};")
            else:
                inner = dwarf.resolved(member.type)
                lines.append(f"{RECORDS[inner.tag]} {self._body(inner, is_padded)};")
            end = max(end, member.first_bit + (member.bits or 8 * dwarf.size(member.type)))
        if is_padded and is_union and end < 8 * dwarf.size(record):
            lines.append(f"struct {{ {' '.join(_padding(0, 8 * dwarf.size(record)))} }};")
        elif is_padded:
            lines += _padding(end, 8 * dwarf.size(record))
        return f"{{ {' '.join(lines)} }}"

    def _require_passable(self, die: Die) -> None:
        self.require_layout(die)
        record = dwarf.resolved(die)
        if dwarf.tag(record) in RECORDS and self._padded & {record.offset, *_contained(record)}:
            raise Unsupported("cffi cannot pass a packed or aligned structure by value")


def parameters(function: Die) -> list[Die]:
    return [dwarf.target(each) for each in dwarf.children(function, "formal_parameter")]


def is_variadic(function: Die) -> bool:
    return bool(parameters(function) and dwarf.children(function, "unspecified_parameters"))


def _tags(top_level: list[Die]) -> dict[int, str]:
    """One without a tag goes by its typedef's name."""
    tagged = (die for die in top_level if die.tag in (*RECORDS, _ENUM) and dwarf.name(die))
    tags = {die.offset: dwarf.name(die) for die in tagged}
    taken = set(tags.values())
    for typedef in (die for die in top_level if die.tag == "DW_TAG_typedef"):
        if (inner := dwarf.target(typedef)) and dwarf.name(typedef) not in taken:
            tags.setdefault(inner.offset, dwarf.name(typedef))
    return tags


def _plain_name(name: str) -> str:
    """GCC writes `long unsigned int`."""
    words = sorted(name.split(), key=lambda word: word not in ("signed", "unsigned"))
    return " ".join(words)


def _is_built_in(name: str, die: Die) -> bool:
    size = _built_in_size(name)
    return size is not None and (name == "FILE" or size == dwarf.size(die))


@cache
def _built_in_size(name: str) -> int | None:
    ffi = _cffi_backend.FFI()
    with suppress(ffi.error):
        return 0 if name == "FILE" else int(ffi.sizeof(name))
    return None


def _padding(start: int, end: int) -> list[str]:
    edges = sorted({start, *range(start + -start % 8, end, 8), end}) if start < end else []
    return [f"unsigned char : {b - a};" for a, b in pairwise(edges)]


def _contained(record: Die) -> set[int]:
    """The structures inside it."""
    found = set()
    for member in dwarf.members(record):
        inner = dwarf.resolved(member.type)
        while dwarf.tag(inner) == "DW_TAG_array_type":
            inner = dwarf.resolved(dwarf.target(inner))
        if dwarf.tag(inner) in RECORDS:
            found |= {inner.offset, *_contained(inner)}
    return found


def _has_layout(ffi: Any, name: str, record: Die) -> bool:
    try:
        found = {
            member: (
                8 * field.offset + max(field.bitshift, 0),
                field.bitsize if field.bitsize > 0 else None,
            )
            for member, field in ffi.typeof(name).fields
        }
        return ffi.sizeof(name) == dwarf.size(record) and found == dwarf.layout(record)
    except (ffi.error, NotImplementedError, TypeError):
        return False


def _set_enum_sizes(ffi: Any, enums: dict[str, str]) -> None:
    """cffi takes every enum for an int, and has no public way to be told otherwise."""
    for name, base in enums.items():
        model = ffi._parser._declarations[name][0]
        model.build_baseinttype = lambda *_, base=base: ffi.typeof(base)
