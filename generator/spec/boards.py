"""Finds and reads the description of a board: a project's own, or one that firmgen ships."""

import re
from pathlib import Path
from typing import Literal, get_args

from .. import textfile
from ..errors import FirmgenError
from ..resources import BOARDS
from . import nodes
from .chips import chips, fastest_clock
from .diagnostics import Report, quoted
from .keys import NAMES, NUMBER, TEXT, Key, Shape
from .model import Board, Chip, Clock, Console, PinKind, Wiring
from .reader import Reader, Section
from .suggestions import suggest

DEFAULT_BOARD = "stm32f107"
NO_BOARD = "none"
"""For any chip, without a kernel."""
EMULATOR = "qemu"
"""It stands in for whichever board the spec has."""
PROBES = ("jlink", "stlink")

_MAX_FILE_BYTES = 1 << 20
_MAX_KB = 1024

_CONSOLE = Shape(
    "console",
    {
        "usart": Key(NUMBER, "Its USART's number.", True),
        "tx": Key(TEXT, "The pin that the chip sends on.", True),
        "rx": Key(TEXT, "The pin that it receives on.", True),
    },
)
_WIRING = Shape(
    "wiring",
    {
        "pins": Key(NAMES, "Such as [PA5, PB0-PB3].", True),
        "suits": Key(NAMES, "The kinds of pin that it is meant for."),
        "to": Key(TEXT, "What is there, such as `the SD socket`.", True),
    },
)
BOARD = Shape(
    "board",
    {
        "description": Key(TEXT, "What people call it."),
        "chip": Key(TEXT, "Its chip's name in chips.yaml.", True),
        "flash_kb": Key(NUMBER, "Its flash, in kilobytes.", True),
        "ram_kb": Key(NUMBER, "Its RAM, in kilobytes.", True),
        "crystal_hz": Key(NUMBER, "Its crystal's rate."),
        "oscillator_hz": Key(NUMBER, "The rate of a clock signal, in place of a crystal."),
        "pins": Key(NAMES, "Those that its package has, such as [PA0-PA15, PC13].", True),
        "console": Key(_CONSOLE, "Its serial port."),
        "probe": Key(TEXT, "What flashes it."),
        "wired": Key(_WIRING, "The pins that it uses itself."),
    },
)


def board_files(near: Path) -> dict[str, Path]:
    """A folder named boards counts if it is in `near`, or above it. The nearest wins."""
    folders = [folder / "boards" for folder in (near.resolve(), *near.resolve().parents)]
    paths = (
        path
        for folder in (BOARDS / "descriptions", *reversed(folders))
        for path in sorted(folder.glob("*"))
        if path.suffix.lower() in (".yaml", ".yml")
    )
    return {path.stem.lower(): path for path in paths}


def unknown_board(name: str, near: Path) -> tuple[str, str]:
    """The problem, and how to mend it."""
    return f"no board is named {quoted(name)}", suggest(name, [*board_files(near), NO_BOARD])


def find_board(name: str, near: Path) -> Board:
    if path := board_files(near).get(name.lower()):
        return read_board(path)
    raise FirmgenError("error: " + "; ".join(unknown_board(name, near)))


def read_board(path: Path) -> Board:
    text = textfile.decode(textfile.read_bytes(path, _MAX_FILE_BYTES))
    report = Report(str(path), text)
    root = nodes.parse(text if text.strip() else "{}", report)
    section = Section(Reader(report), root, BOARD, path.stem.lower(), root.place)
    if not (chip := section.lookup("chip", "chip", chips())):
        raise report.error()
    pins = [pin for pin in _read_pins(section, chip.pins) if pin not in chip.debug_pins]
    console = _read_console(section, chip, pins)
    wired = _read_wired(section, chip)
    if console:
        wired |= dict.fromkeys((console.tx, console.rx), Wiring("the serial port"))
    flash_kb, ram_kb = (section.integer(key, 4, _MAX_KB) or 0 for key in ("flash_kb", "ram_kb"))
    clock, probe = _read_clock(section, chip), section.choice("probe", PROBES, "stlink")
    description = " ".join(section.text("description").split()) or section.name
    if report.count or clock is None:
        raise report.error()
    memory = 1024 * int(flash_kb), 1024 * int(ram_kb)
    return Board(
        section.name, description, chip, *memory, clock, tuple(pins), console, probe, wired
    )


def _read_pins(section: Section, known: list[str]) -> list[str]:
    pins: list[str] = []
    for node in section.items("pins"):
        if (text := section.reader.text(node)) is None:
            continue
        ends = re.split(r"\s*[-–]\s*", text.strip().upper(), maxsplit=1)
        if set(ends) <= set(known) and known.index(ends[0]) <= known.index(ends[-1]):
            pins += known[known.index(ends[0]) : known.index(ends[-1]) + 1]
        else:
            problem = f"{quoted(text)} is no pin of this chip, and no range of them"
            section.reader.fail(
                node.place, problem, f"use {known[0]} to {known[-1]}, as in PA0-PA7"
            )
    return list(dict.fromkeys(pins))


def _read_console(board: Section, chip: Chip, pins: list[str]) -> Console | None:
    if not (section := board.section("console", _CONSOLE)) or not section.is_sound:
        return None
    if not (number := section.integer("usart", 1, len(chip.usarts))):
        return None
    usart, pair = chip.usarts[number], (section.text("tx").upper(), section.text("rx").upper())
    if pair not in usart.remaps:
        mend = "use " + ", or ".join(" and ".join(each) for each in usart.remaps)
        section.mistake("tx", f"{usart.name} cannot use these pins", mend)
    elif pins and not set(pair) <= set(pins):
        section.mistake("tx", "these are not among the board's `pins`", "add them there")
    return Console(usart, *pair)


def _read_wired(board: Section, chip: Chip) -> dict[str, Wiring]:
    kinds: dict[str, PinKind] = {kind: kind for kind in get_args(PinKind)}
    wired: dict[str, Wiring] = {}
    for node in board.items("wired"):
        section = Section(board.reader, node, _WIRING, "", node.place)
        suits = (board.reader.lookup(each, "kind of pin", kinds) for each in section.items("suits"))
        wiring = Wiring(" ".join(section.text("to").split()), tuple(filter(None, suits)))
        wired |= dict.fromkeys(_read_pins(section, chip.pins), wiring)
    return wired


def _read_clock(section: Section, chip: Chip) -> Clock | None:
    source: Literal["crystal", "oscillator", "internal"] = "internal"
    if "crystal_hz" in section:
        source = "crystal"
        section.forbid(["oscillator_hz"], "does not go with `crystal_hz`")
    elif "oscillator_hz" in section:
        source = "oscillator"
    key = f"{source}_hz"
    hz = section.integer(key, *chip.outside_hz)
    if not (found := fastest_clock(chip, hz and int(hz))):
        problem = "the chip's PLL cannot make whole megahertz of this rate"
        section.mistake(key, problem, "remove it, to run on the internal oscillator")
        return None
    return Clock(source, int(hz or chip.internal_hz), found[1], found[0])
