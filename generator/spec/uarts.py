"""Reads a link's rate, USART and pins, and holds them to the board."""

from . import keys
from .model import Board, Line, Link, Uart, Usart
from .pins import Claims
from .reader import Section

MAX_BAUD_ERROR = 0.02


def read_line(section: Section) -> Line | None:
    parity = section.choice("parity", keys.PARITIES, "none")
    stop_bits = int(section.integer("stop_bits", 1, 2) or 1)
    if "parity" in section or "stop_bits" in section:
        section.require("baud", "The rate, such as 115200.")
    baud = section.integer("baud", 1, 100_000_000)
    return Line(int(baud), parity, stop_bits) if baud else None


def read_uart(section: Section, line: Line | None, claims: Claims) -> Uart | None:
    number, board = section.integer("usart", 1, 255), claims.board
    given = section.section("pins", keys.PINS)
    if number is None or board is None:
        return None
    if not (usart := board.chip.usarts.get(number)):
        problem = f"the board '{board.name}' has no USART {number}"
        section.mistake("usart", problem, f"use 1 to {len(board.chip.usarts)}")
        return None
    tx, rx = next(iter(usart.remaps))
    if given is not None and given.is_sound:
        tx, rx = given.text("tx").upper(), given.text("rx").upper()
    key = "pins" if given else "usart"
    choices = [pair for pair in usart.remaps if set(pair) <= set(board.pins)]
    if (tx, rx) not in choices:
        problem = f"{usart.name} cannot use these pins"
        if (tx, rx) in usart.remaps:
            problem = f"the board '{board.name}' has no {tx} and {rx} for {usart.name}"
        mend = " or ".join(_spelt(*pair) for pair in choices) or "another USART"
        section.mistake(key, problem, f"use {mend}")
        return None
    needs = ((usart.name, "usart"), (tx, key), (rx, key))
    if not all(claims.claim(resource, section, key) for resource, key in needs) or line is None:
        return None
    if not _can_make(line.baud, usart, board, section):
        return None
    if not (board.console and (board.console.tx, board.console.rx) == (tx, rx)):
        for pin in (tx, rx):
            claims.warn_if_wired(pin, None, section, key)
    return Uart(usart.number, usart.name, usart.remaps[tx, rx], tx, rx, line)


def warn_of_silent_console(section: Section, links: list[Link], board: Board) -> None:
    """`section` is the first link's."""
    pairs = [(link.uart.tx, link.uart.rx) for link in links if link.uart]
    if pairs and (port := board.console) and (port.tx, port.rx) not in pairs:
        problem = (
            f"{section.title} is on {' and '.join(pairs[0])}, "
            f"and no link reaches the serial port of the board '{board.name}'"
        )
        mend = (
            f"for that, write `usart: {port.usart.number}` and `pins: {_spelt(port.tx, port.rx)}`"
        )
        section.warn("pins" if "pins" in section else "usart", problem, mend)


def _can_make(baud: int, usart: Usart, board: Board, section: Section) -> bool:
    real = board.real_baud(usart, baud)
    if abs(real / baud - 1) <= MAX_BAUD_ERROR:
        return True
    section.mistake(
        "baud",
        f"{usart.name} cannot make {baud} baud to within {MAX_BAUD_ERROR:.0%} "
        f"from its {board.clock_hz(usart) / 1e6:g} MHz clock",
        f"the nearest rate is {round(real)}",
    )
    return False


def _spelt(tx: str, rx: str) -> str:
    return f"{{tx: {tx}, rx: {rx}}}"
