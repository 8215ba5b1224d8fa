"""The control center's command language, one line at a time."""

import re
from dataclasses import dataclass

from ..spec.diagnostics import quoted

MAX_PAUSE_MS = 86_400_000
FAULT_KINDS = 6

HELP = {
    "AD": ("robot x y", "Add a robot"),
    "MV": ("robot x y", "Move a robot"),
    "PA": ("robot x y [x y ...]", "Follow a path"),
    "LP": ("robot x y [x y ...]", "Loop round the stops"),
    "ST": ("[robot]", "Stop a robot, or all of them"),
    "RE": ("", "Reset the Robot Manager and clear the floor"),
    "OF": ("name", "Run a script; its name alone does too"),
    "FE": ("[kind [n]]", "Spoil every nth packet, or with no kind, none"),
    "DF": ("n", "Slow the line by n microseconds a byte"),
    "DE": ("ms", "Pause"),
    "WA": ("", "Wait for a key"),
    "SO": ("", "Turn the sound on or off"),
    "QU": ("", "Quit"),
}


class BadLine(Exception):
    pass


@dataclass(frozen=True)
class Command:
    name: str
    numbers: tuple[int, ...] = ()


def strip_comment(line: str) -> str:
    return line.partition("--")[0].strip()


def parse(text: str, max_stops: int) -> Command:
    """Any command but OF. Values are not held to the floor, so that errors can be tried."""
    word, *arguments = text.split()
    name = word[:2].upper()
    if name not in HELP or not word.isalpha():
        raise BadLine(
            f"{quoted(word)} is no command and no script; the commands are {' '.join(HELP)}"
        )
    if name == "OF":
        raise BadLine("OF needs the name of a script")
    counts = {
        "AD": [3],
        "MV": [3],
        "PA": range(3, 2 * max_stops + 2, 2),
        "LP": range(3, 2 * max_stops + 2, 2),
        "ST": [0, 1],
        "FE": [0, 1, 2],
        "DF": [1],
        "DE": [1],
    }
    if len(arguments) not in counts.get(name, [0]):
        limit = f", with 1 to {max_stops} stops" if name in ("PA", "LP") else ""
        usage = f"{name} {HELP[name][0]}".strip()
        raise BadLine(f"{name} cannot take {len(arguments)} values; write `{usage}`{limit}")

    highest = MAX_PAUSE_MS if name in ("FE", "DF", "DE") else 255
    numbers = tuple(_number(argument, highest) for argument in arguments)
    if name == "FE" and numbers and not 1 <= numbers[0] <= FAULT_KINDS:
        raise BadLine(f"FE has the kinds 1 to {FAULT_KINDS}, not {numbers[0]}")
    return Command(name, numbers)


def _number(text: str, highest: int) -> int:
    if not re.fullmatch(r"[-+]?[0-9]+", text):
        raise BadLine(f"{quoted(text)} is not a whole decimal number")
    if len(text) > 20 or not 0 <= int(text) <= highest:
        raise BadLine(f"{quoted(text)} is outside 0 to {highest}")
    return int(text)
