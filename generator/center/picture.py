"""The floor as coloured text."""

from rich.color import Color, blend_rgb
from rich.text import Text

from .floor import Cell, Floor

TRAIL_MS = 3000

_COLOURS = (
    *("#ff8787", "#ffaf5f", "#ffd75f", "#afd75f", "#5fd787", "#5fd7d7", "#5fafff"),
    *("#af87ff", "#ff87d7", "#d7af87", "#87ffaf", "#afd7ff", "#e4e4e4"),
)
_LABELS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWYZ"
_DIM = "#6c6c6c"


def colour(address: int) -> str:
    return _COLOURS[address % len(_COLOURS)]


def label(address: int) -> str:
    """One character, which for the usual addresses is their hexadecimal digit."""
    return _LABELS[address % len(_LABELS)]


def _faded(address: int, age_ms: float) -> str:
    fresh, dim = (Color.parse(name).get_truecolor() for name in (colour(address), _DIM))
    return blend_rgb(fresh, dim, age_ms / TRAIL_MS).hex


def floor_picture(floor: Floor, now_ms: float, *, wide: bool = False) -> Text:
    """With `wide`, a cell takes two columns, and so looks square."""
    marks: dict[Cell, tuple[str, str]] = {}
    robots = floor.robots.items()
    for address, robot in robots:
        for cell, left_ms in robot.trail:
            if now_ms - left_ms < TRAIL_MS:
                marks[cell] = ("•", _faded(address, now_ms - left_ms))
    for address, robot in robots:
        if robot.goal:
            marks[robot.goal] = ("○", f"bold {colour(address)}")
    for address, robot in robots:
        alive = (label(address), f"bold black on {colour(address)}")
        marks[robot.at] = ("X", "bold white on red") if robot.has_crashed else alive

    margin, columns = len(str(floor.height - 1)), 1 + wide
    picture = Text(no_wrap=True)
    for y in reversed(range(floor.height)):
        picture.append(f"{y:{margin}} ", _DIM)
        for x in range(floor.width):
            mark, style = marks.get((x, y), ("·", _DIM))
            picture.append(mark.ljust(columns), style)
        picture.append("\n")
    axis = "".join(str(x).ljust(5 * columns) for x in range(0, floor.width, 5))
    return picture.append(f"{'':{margin}} {axis.rstrip()}", _DIM)
