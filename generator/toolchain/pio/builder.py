"""The targets of `pio run`."""

import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ... import emit
from ...errors import FirmgenError
from ...spec import Spec, load
from ...spec.boards import EMULATOR, find_board
from ...spec.model import Board
from .. import linking, stacks, targets, tools
from ..objects import key_of
from ..recipe import Unit
from ..upload import upload_command
from .program import Program, set_tools

_BINARY = "$BUILD_DIR/${PROGNAME}.bin"
_MAY_SET_FLASH_ASIDE = {"board_upload.maximum_size", "board_build.ldscript"}


def configure(env: Any) -> None:
    """Regenerates, and tells SCons how to build and flash."""
    from SCons.Script import COMMAND_LINE_TARGETS

    env.Replace(
        GDB=targets.arm_gdb(),
        SIZECHECKCMD="$SIZETOOL -A -d $SOURCES",
        SIZEPROGREGEXP=r"^\.(?:vectors|text|rodata|ARM\.ex\w+|init_array|data)\s+(\d+)",
        SIZEDATAREGEXP=r"^\.(?:stack|noinit|data|bss)\s+(\d+)",
        UPLOADCMD=_upload,
    )
    with without_traceback(env):
        spec = _load_spec(env)
        target = targets.arm(spec.require_board(), emulated=env["BOARD"] == EMULATOR)
        target = replace(target, uses_copies=True)
        if "nobuild" in COMMAND_LINE_TARGETS:
            set_tools(env, target)
            elf, binary = env.File("$PROGPATH"), env.File(_BINARY)
            if not Path(binary.abspath).is_file():
                raise FirmgenError(f"{binary}: error: it has not been built; run `pio run` first")
        else:
            elf, binary = _build(env, spec, target)

    env.AlwaysBuild(env.Alias("nobuild", binary))
    size = env.VerboseAction("$SIZETOOL -B -d $SOURCE", "Calculating size $SOURCE")
    env.AddPlatformTarget("size", elf, size, "Program Size")
    upload = env.VerboseAction("$UPLOADCMD", "Uploading $SOURCE")
    env.AddPlatformTarget("upload", binary, upload, "Upload")
    env.Default(env.Alias("buildprog", binary))


def _load_spec(env: Any) -> Spec:
    if not (path := env.GetProjectOption("custom_spec", "")):
        raise FirmgenError("platformio.ini: error: name the spec with `custom_spec`")
    if "BOARD" not in env:
        raise FirmgenError("platformio.ini: error: name the board with `board`")
    return load(path, None if env["BOARD"] == EMULATOR else _board(env))


def _board(env: Any) -> Board:
    return find_board(env["BOARD"], Path(env.subst("$PROJECT_DIR")))


def _build(env: Any, spec: Spec, target: targets.Target) -> tuple[Any, Any]:
    generated = Path(env.subst("$PROJECT_DIR"))
    generated /= env.GetProjectOption("custom_generated", "firmware/generated")
    tools.find(targets.ARM_CC)
    for warning in spec.warnings:
        print(warning, end="\n\n", file=sys.stderr)
    print(emit.update(emit.render(spec), generated).summary(generated))
    _check_monitor_speed(env, spec)
    if app := env.GetProjectOption("custom_app", ""):
        env.Replace(PROJECT_SRC_DIR=str(Path(env.subst("$PROJECT_DIR"), app)))
    program = Program(env, target, generated)
    _follow_what_the_compiler_reads(env, program)

    def link(source: list[Any], target: list[Any], env: Any) -> int:
        recipe, elf = program.recipe(), Path(target[0].abspath)
        try:
            print(linking.link(spec, recipe, program.link_inputs(), elf), end="")
            objects = (Path(node.abspath) for node, _ in program.objects())
            print(stacks.table(linking.check(spec, recipe, objects, elf)))
        except FirmgenError as error:
            elf.unlink(missing_ok=True)
            print(error, file=sys.stderr)
            return 1
        return 0

    about = f"Linking {program.node}"
    env.Replace(LINKCOM=env.Action(link, about, varlist=["LINKFLAGS", "_LIBFLAGS"]))
    env.Depends(program.node, env.Value((program.flash, spec.source)))
    objcopy = env.VerboseAction("$OBJCOPY -O binary $SOURCE $TARGET", "Writing $TARGET")
    return program.node, env.Command(_BINARY, program.node, objcopy)


def _follow_what_the_compiler_reads(env: Any, program: Program) -> None:
    """SCons only searches the text, and misses an #include of a macro, -include and .incbin."""
    recipe = program.recipe()

    def fingerprint(unit: Unit) -> str:
        try:
            return "" if unit.is_supplied else key_of(recipe, unit)
        except tools.BuildError:
            return ""  # Compiling will say what is wrong.

    for (node, _), key in zip(
        program.objects(), tools.in_parallel(fingerprint, recipe.units), strict=True
    ):
        env.Depends(node, env.Value(key))
        env.NoCache(node)  # A build_cache_dir would not keep its call graph.


def _check_monitor_speed(env: Any, spec: Spec) -> None:
    rates = [link.uart.baud for link in spec.links if link.uart]
    speed = env.GetProjectOptions(as_dict=True).get("monitor_speed")
    if speed and speed not in rates:
        warning = f"monitor_speed is {speed}, and the spec's baud rate is {rates[0]}"
        print(f"platformio.ini: warning: {warning}", file=sys.stderr)


def _upload(source: list[Any], target: list[Any], env: Any) -> int:
    with without_traceback(env):
        if env["BOARD"] == EMULATOR:
            raise FirmgenError("error: this image has the emulator's clock; upload a board's")
        chip = _board(env).chip
        protocol, port, baud = (
            env.subst(f"$UPLOAD_{key}") for key in ("PROTOCOL", "PORT", "SPEED")
        )
        binary = Path(source[0].abspath)
        span = linking.flash_span(binary.with_suffix(".elf"))
        options = env.GetProjectOptions(as_dict=True)
        shares_flash = span.start != chip.flash_start or options.keys() & _MAY_SET_FLASH_ASIDE
        command = upload_command(chip, protocol, binary, port, baud, span if shares_flash else None)
        # Before OpenOCD's last command, or stm32flash's port.
        last = -2 if command[0] == "openocd" else -1
        command[last:last] = env.get("UPLOAD_FLAGS", [])
        print(shlex.join(command), flush=True)
        tool = tools.find(command[0])
    return subprocess.run([tool, *command[1:]]).returncode


@contextmanager
def without_traceback(env: Any) -> Iterator[None]:
    from platformio.exception import PlatformioException

    try:
        yield
    except (FirmgenError, PlatformioException) as error:
        is_ours = isinstance(error, FirmgenError)
        print(error if is_ours else f"platformio.ini: error: {error}", file=sys.stderr)
        env.Exit(1)
