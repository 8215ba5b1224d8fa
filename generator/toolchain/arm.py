"""Builds the firmware for the Cortex-M3."""

import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .. import cache, emit
from ..errors import FirmgenError
from ..resources import FIRMWARE
from ..spec import Spec
from . import linking, sizes, stacks, targets, tools
from .objects import Object, compile_cached, compile_into, link_inputs
from .project import describe, find_app
from .targets import ARM_CC


@dataclass(frozen=True)
class Image:
    elf: Path
    sizes: sizes.Sizes
    stacks: list[stacks.Stack]

    @property
    def flash_bytes(self) -> int:
        return self.sizes.flash.total()

    @property
    def ram_bytes(self) -> int:
        return self.sizes.ram.total()

    def report(self) -> str:
        total = f"{self.elf}: flash {self.flash_bytes} bytes, RAM {self.ram_bytes} bytes"
        return "\n\n".join([stacks.table(self.stacks), self.sizes.table(), total])


def build_image(
    spec: Spec, directory: Path, app: Path | None = None, *, emulated: bool = False
) -> Image:
    """Writes firmware.elf and firmware.bin, and the generated sources beside them."""
    board = spec.require_board()
    tools.find(ARM_CC)
    generated = directory.resolve() / "generated"
    if generated.is_relative_to(folder := find_app(spec, app)):
        raise FirmgenError(f"{directory}: error: all C in {folder} is compiled; build elsewhere")
    changes = emit.update(emit.render(spec), generated)
    for warning in changes.warnings(directory / "generated"):
        print(warning, file=sys.stderr)
    recipe = describe(spec, targets.arm(board, emulated=emulated), generated, app)
    with tempfile.TemporaryDirectory(prefix="firmgen-") as scratch:
        folder = Path(scratch)
        elf = folder / "firmware.elf"
        objects = compile_cached(recipe) if cache.is_writable() else compile_into(folder, recipe)
        print(linking.link(spec, recipe, link_inputs(recipe, objects, folder), elf), end="")
        worst_cases = linking.check(spec, recipe, [each.path for each in objects], elf)
        tools.run(["arm-none-eabi-objcopy", "-O", "binary", elf, elf.with_suffix(".bin")])
        for suffix in (".elf", ".bin"):
            shutil.copy(elf.with_suffix(suffix), directory)
        parts = {each.path: _part(each, generated) for each in objects}
        return Image(
            directory / elf.name, sizes.measure(elf, parts, board.chip.ram_start), worst_cases
        )


def _part(compiled: Object, generated: Path) -> str | None:
    source = compiled.unit.source
    if not compiled.unit.is_supplied:
        return "application"
    if source.parent == generated:
        is_protocol = source.stem.endswith(("_parser", "_encoders", "_checks", "_crc_tables"))
        return "protocol" if is_protocol else "tasks and queues"
    top = source.relative_to(FIRMWARE).parts[0]
    return None if top == "libc" else top.removesuffix("s")
