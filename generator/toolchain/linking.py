"""Links an ARM image and checks it, for `firmgen build` and `pio run` alike."""

import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from elftools.elf.elffile import ELFFile

from ..spec import Spec
from ..spec.diagnostics import Report
from ..spec.tasks import too_much_ram
from . import refusals, stacks, tools
from .recipe import Recipe
from .targets import ARM_CC


def link(spec: Spec, recipe: Recipe, inputs: Sequence[str], elf: Path) -> str:
    """Writes a map beside the image. Gives what the linker printed."""
    has_cxx_library = recipe.has_cxx and _is_installed("libstdc++_nano.a")
    libraries = ["-lstdc++", "-lm"] if has_cxx_library else ["-lm"]
    # With -flto, the code is compiled here.
    command = [ARM_CC, "-g", "-fcallgraph-info=su", *recipe.link_flags, *inputs, *libraries]
    for stale in elf.parent.glob(f"{elf.name}.*.ci"):
        stale.unlink()
    outputs = [f"-Wl,-Map={elf.with_suffix('.map')}", "-o", str(elf)]
    try:
        return tools.run([command[0], *outputs, *command[1:]], cwd=recipe.folder, warns=True)
    except tools.BuildError as error:
        # Habit adds this flag. It brings in newlib's heap, and our snprintf does not need it.
        flags = tuple(flag for flag in recipe.link_flags if "_printf_float" not in flag)
        if flags != recipe.link_flags:
            return link(spec, replace(recipe, link_flags=flags), inputs, elf)
        with tempfile.TemporaryDirectory(prefix="firmgen-") as scratch:
            if found := refusals.refusals(command, str(error), recipe.folder, Path(scratch)):
                raise refusals.Refusal("\n\n".join(found)) from None
        _require_room(spec, str(error))
        raise tools.BuildError(refusals.with_advice(str(error), recipe.target)) from None


def _require_room(spec: Spec, complaint: str) -> None:
    board, report = spec.require_board(), Report(str(spec.path), spec.source)
    if excess := re.search(r"`RAM' overflowed by (\d+)", complaint):
        need = f"the tasks and all variables take {board.ram_bytes + int(excess[1])} bytes"
        largest = max(spec.tasks, key=lambda task: task.instances * task.stack_bytes)
        report.add(largest.place, *too_much_ram(need, board))
        raise tools.BuildError(str(report.error()))


def check(spec: Spec, recipe: Recipe, objects: Iterable[Path], elf: Path) -> list[stacks.Stack]:
    """Refuses an image that would not run, and gives its stacks."""
    if recipe.flash_start not in (None, start := flash_span(elf).start):
        raise tools.BuildError(
            f"error: board_upload.offset_address is {recipe.flash_start:#010x}, "
            f"and the linker script puts the image at {start:#010x}"
        )
    graphs = [path.with_suffix(".ci") for path in objects]
    graphs += elf.parent.glob(f"{elf.name}.*.ci")
    worst_cases = stacks.analyse(spec, filter(Path.exists, graphs), elf)
    stacks.require_fit(worst_cases)
    return worst_cases


def flash_span(elf: Path) -> range:
    with elf.open("rb") as file:
        loaded = [part for part in ELFFile(file).iter_segments("PT_LOAD") if part["p_filesz"]]
        return range(
            min(part["p_paddr"] for part in loaded),
            max(part["p_paddr"] + part["p_filesz"] for part in loaded),
        )


def _is_installed(library: str) -> bool:
    return Path(tools.run([ARM_CC, f"-print-file-name={library}"]).strip()).is_absolute()
