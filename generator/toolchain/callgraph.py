"""How deep a function's calls can take the stack."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from . import tools

_INDIRECT = "__indirect_call"


@dataclass
class _Function:
    name: str
    frame: int = 0
    callees: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Depth:
    """The deepest chain of calls, each with its frame. With doubts, it is only a lower bound."""

    chain: tuple[tuple[str, int], ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def bytes(self) -> int:
        return sum(frame for _, frame in self.chain)


class CallGraph:
    def __init__(self, graph_files: Iterable[Path], elf: Path) -> None:
        """From GCC's -fcallgraph-info=su, and for library code from its instructions."""
        self._functions = _from_instructions(elf)
        compiled: dict[str, _Function] = {}
        for path in graph_files:
            for title, function in _from_compiler(path).items():
                compiled[title] = _merged(function, compiled.get(title))
        self._functions |= compiled
        default = self._functions.get("unexpected_exception")
        self.handlers = [
            title
            for title, function in self._functions.items()
            if title.endswith("_IRQHandler") and function is not default
        ]
        """Of the interrupts that have their own."""
        self._depths: dict[str, Depth] = {}

    def find(self, name: str, file: str = "") -> str:
        """The title of a function, which may be static in a file that ends so."""
        pattern = re.compile(rf"(.*:)?{re.escape(name)}(\..+)?")
        titles = [title for title in self._functions if pattern.fullmatch(title)]
        return max(titles, key=lambda title: (f"{file}:" in title, ":" in title), default=name)

    def frame(self, title: str) -> int:
        """One that was inlined has none."""
        return self._functions[title].frame if title in self._functions else 0

    def resolve_pointers(self, title: str, callees: list[str]) -> None:
        """Says what a function's calls through pointers reach."""
        if function := self._functions.get(title):
            function.callees = [name for name in function.callees if name != _INDIRECT] + callees

    def depth(self, root: str) -> Depth:
        """`root` is a function's name, after its file and a colon if it is static."""
        stack, open_titles = [(root, iter(self._callees(root)))], {root}
        while stack and root not in self._depths:
            title, callees = stack[-1]
            callee = next(
                (c for c in callees if c not in self._depths and c not in open_titles), None
            )
            if callee:
                stack.append((callee, iter(self._callees(callee))))
                open_titles.add(callee)
            else:
                self._depths[title] = self._finish(title)
                open_titles.remove(stack.pop()[0])
        return self._depths[root]

    def _callees(self, title: str) -> list[str]:
        return self._functions[title].callees if title in self._functions else []

    def _finish(self, title: str) -> Depth:
        if not (function := self._functions.get(title)):
            return Depth()  # GCC lists some library calls that it then turns into instructions.
        doubts, deepest = list(function.doubts), Depth()
        for callee in function.callees:
            if callee == _INDIRECT:
                doubts.append(f"{function.name} calls through a pointer")
            elif depth := self._depths.get(callee):
                doubts += depth.doubts
                deepest = max(deepest, depth, key=lambda each: each.bytes)
            else:
                doubts.append(f"{self._functions[callee].name} is recursive")
        return Depth(
            ((function.name, function.frame), *deepest.chain), tuple(dict.fromkeys(doubts))
        )


def _merged(one: _Function, other: _Function | None) -> _Function:
    """A weak function and its replacement count as the worse of the two."""
    if other is None:
        return one
    return _Function(
        one.name,
        max(one.frame, other.frame),
        one.callees + other.callees,
        one.doubts + other.doubts,
    )


def _from_compiler(path: Path) -> dict[str, _Function]:
    text, functions = path.read_text(errors="replace"), {}
    for title, frame, kind in re.findall(
        r'title: "(.*?)" label: ".*\\n(\d+) bytes \((.*?)\)', text
    ):
        name = title.rpartition(":")[2].partition(".")[0]
        doubts = [f"{name} has a frame of varying size"] * (kind == "dynamic")
        functions[title] = _Function(name, int(frame), [], doubts)
    for caller, callee in re.findall(r'sourcename: "(.*?)" targetname: "(.*?)"', text):
        functions[caller].callees.append(callee)
    return functions


def _from_instructions(elf: Path) -> dict[str, _Function]:
    """Adds up all that each function pushes, whichever path it takes."""
    listing = tools.run(["arm-none-eabi-objdump", "-d", "--no-show-raw-insn", elf])
    pieces = re.split(r"(?m)^([0-9a-f]+) <(.*)>:$", listing)[1:]
    names, by_address = pieces[1::3], {}
    for address, name, code, following in zip(
        pieces[::3], names, pieces[2::3], [*names[1:], ""], strict=True
    ):
        by_address[int(address, 16)] = _read_code(name, code, following)
    # The listing shows one name for each address, and library functions often have several.
    symbols = re.findall(
        r"(?m)^(\w+) \S (.+)$", tools.run(["arm-none-eabi-nm", "--defined-only", elf])
    )
    aliases = {name: by_address.get(int(address, 16)) for address, name in symbols}
    return {name: function for name, function in aliases.items() if function}


def _read_code(name: str, code: str, following: str) -> _Function:
    function, last = _Function(name), ""
    for mnemonic, operands in re.findall(r"(?m)^ *[0-9a-f]+:\t([a-z][\w.]*)\t?([^@;\n]*)", code):
        if mnemonic.startswith("push") or (mnemonic.startswith("stmdb") and "sp!" in operands):
            function.frame += 4 * len(operands.partition("{")[2].split(","))
        elif amount := re.fullmatch(
            r"sub\S* sp, (?:sp, )?#(\d+)\s*|st.*\[sp, #-(\d+)\]!\s*", f"{mnemonic} {operands}"
        ):
            function.frame += int(amount[1] or amount[2])
        elif mnemonic.startswith("sub") and operands.startswith("sp,"):
            function.doubts.append(f"{name} has a frame of varying size")
        elif mnemonic.startswith(("blx", "bx")) and operands.strip() != "lr":
            function.callees.append(_INDIRECT)
        elif target := re.search(r"<([^+>]+)(\+?)", operands):
            is_call_to_itself = mnemonic == "bl" and not target[2]
            function.callees += [target[1]] * (target[1] != name or is_call_to_itself)
        last = last if mnemonic.startswith("nop") else f"{mnemonic} {operands}"
    # Hand-written library code may run on into the next function.
    if not re.match(r"(b|bl|bx|udf)(\.[nw])? |(pop|ldmia|ldr)(\.w)? .*\bpc\b", last):
        function.callees += [following] * bool(following)
    return function
