"""Each stack's worst case, against its size."""

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from elftools.elf.elffile import ELFFile

from ..emit.c.system import IDLE_STACK_WORDS
from ..spec import Spec
from .callgraph import CallGraph, Depth
from .tools import BuildError

EXCEPTION_FRAME = ("exception frame", 36)
"""Eight registers, and a word to align them."""
SWITCHED_OUT = ("task switch", 32)


@dataclass(frozen=True)
class Stack:
    name: str
    size: int
    worst: Depth
    mend: str


def analyse(spec: Spec, graph_files: Iterable[Path], elf: Path) -> list[Stack]:
    graph = CallGraph(graph_files, elf)
    main_stack_bytes, constructors = _start_up(elf)
    graph.resolve_pointers(graph.find("run_constructors", "_startup.c"), constructors)

    def as_task(depth: Depth) -> Depth:
        return Depth((*depth.chain, EXCEPTION_FRAME, SWITCHED_OUT), depth.doubts)

    stacks = []
    for task in spec.tasks:
        worst = as_task(graph.depth(graph.find(f"enter_{task.name}", f"{spec.prefix}_main.c")))
        place = f"{spec.path}:{task.place.line}:{task.place.column}"
        mend = f"{place}: raise its `stack_bytes` to {worst.bytes + -worst.bytes % 8}"
        stacks.append(Stack(task.name, task.stack_bytes, worst, mend))

    idle = graph.depth(graph.find("board_idle"))
    caller = ("os_idle_task", graph.frame(graph.find("os_idle_task")))
    idle = as_task(Depth((caller, *idle.chain), idle.doubts))
    stacks.append(Stack("(idle)", 4 * IDLE_STACK_WORDS, idle, "lower the optimisation's stack use"))
    mend = "do less in interrupt handlers and constructors, or enlarge .stack in a linker script"
    return [*stacks, Stack("(interrupts)", main_stack_bytes, _interrupts(spec, graph), mend)]


def _start_up(elf: Path) -> tuple[int, list[str]]:
    """The size of the stack for start-up and interrupts, and the constructors' names."""
    with elf.open("rb") as file:
        image = ELFFile(file)
        table: Any = image.get_section_by_name(".symtab")
        addresses = {symbol.name: symbol["st_value"] for symbol in table.iter_symbols()}
        pointers = b"".join(section.data() for section in image.iter_sections("SHT_INIT_ARRAY"))
    if "__stack_bottom" not in addresses or (pointers and not addresses.get("__init_array_start")):
        raise BuildError(
            "error: the linker script lacks __stack_bottom, or a place for constructors; "
            "take .stack and .init_array from the generated board.ld"
        )
    names = {address: name for name, address in addresses.items()}
    constructors = [names.get(address, "") for (address,) in struct.iter_unpack("<I", pointers)]
    return addresses["__stack_top"] - addresses["__stack_bottom"], constructors


def _interrupts(spec: Spec, graph: CallGraph) -> Depth:
    """The links' share a priority, and so do the spec's. Any other may cut into all the rest."""
    links = [f"{link.uart.name}_IRQHandler" for link in spec.links if link.uart]
    declared = [f"{interrupt.vector}_IRQHandler" for interrupt in spec.interrupts]
    groups = [["SysTick_Handler", *links], declared]
    groups += [[name] for name in graph.handlers if name not in links + declared]
    levels = [
        max((graph.depth(graph.find(name)) for name in group), key=lambda depth: depth.bytes)
        for group in filter(None, groups)
    ]

    chain = [(name, graph.frame(graph.find(name))) for name in ("Reset_Handler", "main", "fg_run")]
    chain += graph.depth(graph.find("OSStart")).chain
    for level in levels:
        chain += [EXCEPTION_FRAME, *level.chain]
    running = Depth(tuple(chain), tuple(doubt for level in levels for doubt in level.doubts))
    starting = graph.depth(graph.find("Reset_Handler"))
    worst = max(running, starting, key=lambda depth: depth.bytes)
    return Depth(worst.chain, (*running.doubts, *starting.doubts))


def require_fit(stacks: list[Stack]) -> None:
    problems = [
        f"error: the stack of '{stack.name}' has {stack.size} bytes, "
        f"and this chain of calls needs {stack.worst.bytes}:\n"
        + "".join(f"  {frame:6}  {name}\n" for name, frame in stack.worst.chain)
        + stack.mend
        for stack in stacks
        if stack.worst.bytes > stack.size
    ]
    if problems:
        raise BuildError("\n\n".join(problems))


def table(stacks: list[Stack]) -> str:
    width = max(len(stack.name) for stack in stacks)
    lines = [f"{'Stack':{width}}  {'Worst':>6}  {'Size':>6}  Deepest call"]
    for stack in stacks:
        worst = f"{'>=' * bool(stack.worst.doubts)}{stack.worst.bytes}"
        calls = [call for call in stack.worst.chain if call not in (EXCEPTION_FRAME, SWITCHED_OUT)]
        lines.append(f"{stack.name:{width}}  {worst:>6}  {stack.size:6}  {calls[-1][0]}")
    for stack in stacks:
        lines += [
            f"warning: cannot bound the stack of '{stack.name}': {d}" for d in stack.worst.doubts
        ]
    return "\n".join(lines)
