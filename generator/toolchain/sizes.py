"""Flash and RAM by part, from the linker's map."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from . import tools

PARTS = ("protocol", "tasks and queues", "stacks", "application", "runtime", "kernel", "board")
_REST = "libc and padding"


@dataclass(frozen=True)
class Sizes:
    flash: Counter[str]
    ram: Counter[str]

    def table(self) -> str:
        if not self.flash["kernel"]:
            return "Link-time optimisation has merged the parts."
        rows = [(part, self.flash[part], self.ram[part]) for part in (*PARTS, _REST)]
        lines = [f"{part:16}  {flash:6}  {ram:6}" for part, flash, ram in rows]
        return "\n".join([f"{'Part':16}  {'Flash':>6}  {'RAM':>6}", *lines])


def measure(elf: Path, parts: dict[Path, str | None], ram_start: int) -> Sizes:
    """`parts` says which part each object is."""
    link_map = elf.with_suffix(".map")
    placed = link_map.read_text(errors="replace").partition("Linker script and memory map")[2]
    placed = placed.partition("\n.debug")[0]
    pattern = r"(?m)^ (\.(?:text|rodata|data|bss|noinit|vectors)\S*)\s+0x(\w+)\s+0x(\w+) (.+)$"
    pieces = sorted(
        (int(at, 16), int(size, 16), name, file)
        for name, at, size, file in re.findall(pattern, placed)
    )

    def part_of(file: str) -> str | None:
        """The project's libraries are archives beside the image."""
        return (
            "application"
            if file.startswith(f"{elf.parent}/") and file.endswith(")")
            else parts.get(Path(file))
        )

    sizes = Sizes(Counter(), Counter())
    for (address, size, name, file), (following, *_) in pairwise([*pieces, (1 << 32, 0, "", "")]):
        size = min(size, following - address)  # The linker merges equal strings.
        if part := "stacks" if re.search(r"\.(stacks_of_|idle_stack)", name) else part_of(file):
            sizes.flash[part] += size * (address < ram_start or name.startswith(".data"))
            sizes.ram[part] += size * (address >= ram_start)
    if interrupt_stack := re.search(r"(?m)^\.stack\s+0x\w+\s+0x(\w+)", placed):
        sizes.ram["stacks"] += int(interrupt_stack[1], 16)

    text, data, bss = map(int, tools.run(["arm-none-eabi-size", elf]).split()[6:9])
    sizes.flash[_REST] = text + data - sizes.flash.total()
    sizes.ram[_REST] = data + bss - sizes.ram.total()
    return sizes
