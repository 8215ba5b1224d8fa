"""The maze and the robot from above, in half blocks."""

from itertools import groupby

from rich.text import Text

from . import assumed
from .locator import CELL
from .simulation import Maze
from .simulation.body import Body

_PIXELS_A_CELL = range(3, 9)
_WALL, _FLOOR, _TRAIL, _BODY, _HEAD, _FOOT = "grey50", "grey7", "blue", "green", "yellow", "cyan"


class Picture:
    def __init__(self, maze: Maze, body: Body) -> None:
        self._maze, self._body = maze, body
        self._trail: set[complex] = set()

    def draw(self, columns: int, rows: int) -> Text:
        """All of the maze if it fits, and otherwise what is round the robot."""
        maze, body = self._maze, self._body
        width, height = len(maze.rows[0]), len(maze.rows)
        fitting = min(columns // width, 2 * rows // height)
        pixel = CELL / min(max(fitting, _PIXELS_A_CELL[0]), _PIXELS_A_CELL[-1])
        is_whole = fitting >= _PIXELS_A_CELL[0] and not maze.is_outside(body.place)
        middle = complex(width - 1, 1 - height) * CELL / 2 if is_whole else body.place
        # Pixels are counted from the maze's corner, so that no wall's edge falls in one.
        origin = (-1 + 1j) * (CELL - pixel) / 2
        corner = _snapped(middle - origin, pixel) - complex(columns // 2, -rows) * pixel + origin

        def pixel_of(place: complex) -> complex:
            return _snapped(place - corner, pixel) / pixel

        self._trail.add(_snapped(body.place, CELL / _PIXELS_A_CELL[-1]))
        layers = {
            _TRAIL: list(self._trail),
            _FOOT: body.feet,
            _BODY: [body.place, *map(body.in_maze, assumed.HIPS)],
            _HEAD: [body.in_maze(max(pixel, assumed.FRONT_AHEAD))],
        }
        marks = {_snapped(pixel_of(p), 1): colour for colour, ps in layers.items() for p in ps}

        def colour_at(spot: complex) -> str:
            return marks.get(spot) or (_WALL if maze.is_wall(corner + spot * pixel) else _FLOOR)

        def line(row: int) -> Text:
            spots = (complex(column, -2 * row) for column in range(columns))
            runs = groupby(f"{colour_at(spot)} on {colour_at(spot - 1j)}" for spot in spots)
            return Text.assemble(*(("▀" * len(list(run)), style) for style, run in runs))

        return Text("\n", no_wrap=True).join(map(line, range(rows)))


def _snapped(place: complex, step: float) -> complex:
    return complex(round(place.real / step), round(place.imag / step)) * step
