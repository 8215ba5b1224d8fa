"""Works out which of the headers' names Python can have, and why not the others."""

import re
import struct
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from elftools.elf.elffile import ELFFile

from ...toolchain import tools
from . import dwarf
from .cdef import Cdef, Unsupported, is_variadic, parameters
from .dwarf import RECORDS, Die
from .headers import Headers
from .namespaces import Catalogue

_ASSEMBLY = {"asm", "__asm", "__asm__"}
_VALUE = "const unsigned long long firmgen_value_{0}[] = {{({0}) < 0, ({0}) | 0}};"
_POINTER = "DW_TAG_pointer_type"


@dataclass(frozen=True)
class Function:
    """With its types as C spells them, except that every pointer is to void."""

    name: str
    result: str
    parameters: list[str]


@dataclass
class Survey:
    catalogue: Catalogue = field(default_factory=Catalogue)
    functions: list[Function] = field(default_factory=list)
    """Those that are called through the glue."""
    module: str = ""
    """The source that makes `ffi`."""


def survey(headers: Headers, library: Path, sources: set[Path], scratch: Path) -> Survey:
    """`sources` are those of the library's that may lay the headers' structures out otherwise."""
    probe = scratch / "probe.o"
    reasons = _probe(headers, probe)
    with probe.open("rb") as file:
        elf = ELFFile(file)
        unit = next(elf.get_dwarf_info().iter_CUs())
        places = dict(dwarf.top_level(unit))
        symbols = {
            name.removeprefix("firmgen_type_"): dwarf.target(dwarf.target(die))
            for die in places
            if (name := dwarf.name(die)).startswith("firmgen_type_")
        }
        exported = _exported(library)
        statics = _statics(headers, symbols, exported, reasons)
        padded: set[int] = set()
        opaque = _laid_out_otherwise(places, library, sources)
        while True:
            cdef, found = Cdef(list(places), padded, opaque), Survey()
            found.catalogue.reasons = dict(reasons)
            _declare_types(cdef, places, found.catalogue)
            for name, kind in symbols.items():
                try:
                    if name not in reasons:
                        _declare_symbol(cdef, found, name, kind, name in statics, exported)
                except Unsupported as error:
                    found.catalogue.reasons[name] = str(error)
            cdef.statements.append("extern void *firmgen_calls[];")
            if module := cdef.build():
                found.module = module
                found.catalogue.integers = _integers(elf)
                found.catalogue.calls = [function.name for function in found.functions]
                found.catalogue.callback_types = sorted(cdef.callback_types)
                return found


def _probe(headers: Headers, output: Path) -> dict[str, str]:
    """Compiles a pointer to each name that has an address, and the value of each macro."""
    words = (word for each in headers.declarations() for word in each.head)
    lines = {
        f"&{word}": f"__typeof__(&{word}) firmgen_type_{word};"
        for word in words
        if not re.match("_[_A-Z]", word)
    }
    reasons = {}
    for name, text in headers.macros().items():
        if text is None:
            reasons[name] = (
                "it is a macro that takes arguments; wrap it in a static inline function"
            )
        elif text != name:
            lines.pop(f"&{name}", None)
            reasons[name] = "it is a macro, and not an integer constant"
            if text and not re.search('[{};"]', text) and text.count("(") == text.count(")"):
                lines[name] = _VALUE.format(name)
    flags = ("-c", "-O0", "-g", "-fno-eliminate-unused-debug-types", "-fno-sanitize=all")
    for key in headers.compile_what_can_be(lines, *flags, "-o", output):
        reasons.pop(key.removeprefix("&"), None)
    known = set(re.findall(r"\w+", headers.preprocessed))
    for path, complaint in headers.left_out.items():
        for word in set(re.findall(r"\w+", path.read_text(errors="replace"))) - known:
            reasons[word] = f"{path} does not compile as C with the other headers: {complaint}"
    return reasons


def _integers(elf: Any) -> dict[str, int]:
    found, sections = {}, {}
    for symbol in elf.get_section_by_name(".symtab").iter_symbols():
        if symbol.name.startswith("firmgen_value_"):
            if (index := symbol["st_shndx"]) not in sections:
                sections[index] = elf.get_section(index).data()
            is_negative, bits = struct.unpack_from("QQ", sections[index], symbol["st_value"])
            found[symbol.name.removeprefix("firmgen_value_")] = bits - (is_negative << 64)
    return found


def _exported(library: Path) -> dict[str, int]:
    """With their sizes."""
    listing = tools.run(["nm", "--dynamic", "--defined-only", "--portability", library])
    rows = (line.split() for line in listing.splitlines())
    return {name: int(rest[2], 16) if rest[2:] else 0 for name, *rest in rows}


def _statics(
    headers: Headers, symbols: dict[str, Die], exported: dict[str, int], reasons: dict[str, str]
) -> set[str]:
    """What the headers themselves define. Adds the reasons for what nothing usable defines."""
    bodies: dict[str, frozenset[str]] = {}
    statics = set()
    for each in headers.declarations():
        name = next((word for word in each.head if word in symbols), None)
        if name and "static" in each.head:
            statics.add(name)
        if name and each.body is not None:
            bodies[name] = each.body
    for name in symbols.keys() - statics - exported.keys():
        reasons[name] = "it is declared, but nothing that is linked for the host defines it"
    missing = _ASSEMBLY | (symbols.keys() & reasons.keys())
    while spoilt := {
        name for name, body in bodies.items() if name not in missing and body & missing
    }:
        for name in spoilt:
            reasons[name] = f"it uses {min(bodies[name] & missing)}, which the host lacks"
        missing |= spoilt
    return statics


def _laid_out_otherwise(
    places: dict[Die, str], library: Path, sources: set[Path]
) -> dict[int, str]:
    """A source can set macros or packing before it includes a header."""
    records = {place: die for die, place in places.items() if _is_defined_record(die)}
    # A macro can declare several in one place.
    counts = Counter(place for die, place in places.items() if _is_defined_record(die))
    found = {}
    with library.open("rb") as file:
        for unit in ELFFile(file).get_dwarf_info().iter_CUs():
            if (source := Path(unit.get_top_DIE().get_full_path())) not in sources:
                continue
            for die, place in dwarf.top_level(unit):
                if _is_defined_record(die) and counts[place] == 1:
                    ours = records[place]
                    if (dwarf.size(die), dwarf.layout(die)) != (
                        dwarf.size(ours),
                        dwarf.layout(ours),
                    ):
                        found[ours.offset] = f"{source} lays it out otherwise than its header alone"
    return found


def _is_defined_record(die: Die) -> bool:
    return die.tag in RECORDS and not dwarf.value(die, "declaration")


def _declare_types(cdef: Cdef, top_level: Iterable[Die], catalogue: Catalogue) -> None:
    for die in top_level:
        if die.tag in (*RECORDS, "DW_TAG_typedef", "DW_TAG_enumeration_type"):
            try:
                cdef.spell(die)
                cdef.require_layout(die)
            except Unsupported as error:
                catalogue.type_reasons[dwarf.name(die)] = str(error)


def _declare_symbol(
    cdef: Cdef, found: Survey, name: str, kind: Die, is_static: bool, exported: dict[str, int]
) -> None:
    function = dwarf.resolved(kind)
    if dwarf.tag(function) == "DW_TAG_subroutine_type":
        if is_static and is_variadic(function):
            raise Unsupported("it is static, and takes a varying number of arguments")
        cdef.statements.append(
            f"{cdef.spell(function, f'firmgen_call_{name}' if is_static else name)};"
        )
        if not is_variadic(function):
            result, *arguments = map(_in_c, [dwarf.target(function), *parameters(function)])
            found.functions.append(Function(name, result, arguments))
        if is_static:
            found.catalogue.static_functions.append(name)
        return

    cdef.require_layout(kind)
    if is_static:
        if not _is_constant(kind):
            raise Unsupported("it is static, so each file that includes its header has its own")
        cdef.statements.append(f"extern {cdef.spell(kind, f'(*firmgen_at_{name})')};")
        found.catalogue.static_constants.append(name)
    elif dwarf.size(kind) not in (0, exported[name]) and not _may_grow(kind):
        raise Unsupported(
            f"its header gives it {dwarf.size(kind)} bytes, and it has {exported[name]}"
        )
    else:
        is_array = dwarf.tag(dwarf.resolved(kind)) == "DW_TAG_array_type"
        declarator = f"const {name}" if _is_constant(kind) and not is_array else name
        cdef.statements.append(f"extern {cdef.spell(kind, declarator)};")


def _is_constant(kind: Die) -> bool:
    if dwarf.tag(kind) in ("DW_TAG_typedef", "DW_TAG_array_type"):
        return _is_constant(dwarf.target(kind))
    return dwarf.tag(kind) == "DW_TAG_const_type" and dwarf.unqualified(kind) is dwarf.target(kind)


def _may_grow(kind: Die) -> bool:
    """An initialiser can fill a flexible array."""
    record = dwarf.resolved(kind)
    return dwarf.tag(record) in RECORDS and any(
        dwarf.size(m.type) == 0 for m in dwarf.members(record)
    )


def _in_c(kind: Die) -> str:
    kind = dwarf.unqualified(kind)
    if dwarf.tag(dwarf.resolved(kind)) in (_POINTER, ""):
        return "void *" if dwarf.resolved(kind) else "void"
    keyword = {**RECORDS, "DW_TAG_enumeration_type": "enum"}.get(kind.tag, "")
    return f"{keyword} {dwarf.name(kind)}".strip()
