"""A maze as text: # is a wall, . is floor and S is the start, facing up."""

import codecs
from math import inf
from pathlib import Path
from random import Random

from firmgen.errors import FirmgenError

from ..locator import CELL, cell_at

MAX_CELLS_A_SIDE = 200
_MAX_FILE_BYTES = 1 << 18


class BadMaze(FirmgenError):
    pass


class Maze:
    """A cell is its column, less 1j for each row from the top."""

    def __init__(self, text: str, name: str = "maze") -> None:
        def bad(row: int, column: int, problem: str) -> BadMaze:
            return BadMaze(f"{name}:{row + 1}:{column + 1}: error: {problem}")

        lines = text.rstrip("\x1a").rstrip().replace("\r\n", "\n").replace("\r", "\n").split("\n")
        first = next((row for row, line in enumerate(lines) if line.strip()), 0)
        self.rows = [line.rstrip() for line in lines[first:]]
        self.walls: set[complex] = set()
        starts = []
        for row, line in enumerate(self.rows):
            for column, mark in enumerate(line):
                if mark not in "#.Ss":
                    raise bad(first + row, column, f"{mark!r} is no cell; use #, . or S")
                if max(row, column) >= MAX_CELLS_A_SIDE:
                    raise bad(
                        first + row, column, f"a side may have {MAX_CELLS_A_SIDE} cells at most"
                    )
                if mark == "#":
                    self.walls.add(complex(column, -row))
                elif mark != ".":
                    starts.append(complex(column, -row))
                if len(starts) > 1:
                    raise bad(first + row, column, "this is a second start; keep one S")
            if len(line) != (width := len(self.rows[0])):
                problem = f"this row has {len(line)} cells, and the first has {width}"
                raise bad(first + row, min(len(line), width), problem)
        if not starts:
            raise bad(first, 0, "there is no start; mark a cell with S")
        self.start = starts[0]

    def is_wall(self, place: complex) -> bool:
        return cell_at(place) in self.walls

    def is_outside(self, place: complex) -> bool:
        cell = cell_at(place)
        return not (0 <= cell.real < len(self.rows[0]) and 0 <= -cell.imag < len(self.rows))

    def distance(self, start: complex, direction: complex, most: float) -> float:
        """To the first wall along a ray, by crossing one cell's edge after another."""
        cell, distance = cell_at(start), 0.0
        steps = 1 if direction.real > 0 else -1, 1j if direction.imag > 0 else -1j
        while cell not in self.walls and distance < most:
            edges = (cell + sum(steps) / 2) * CELL - start
            across = edges.real / direction.real if direction.real else inf
            up = edges.imag / direction.imag if direction.imag else inf
            cell, distance = cell + steps[up < across], min(across, up)
        return min(distance, most)


def read_maze(path: Path) -> Maze:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_FILE_BYTES + 1)
    except OSError as error:
        raise BadMaze(f"{path}: error: cannot read it: {error.strerror}") from None
    if len(data) > _MAX_FILE_BYTES:
        raise BadMaze(f"{path}: error: it is over the limit of {_MAX_FILE_BYTES >> 10} KiB")
    return Maze(data.decode(_encoding(data), errors="replace"), str(path))


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8-sig")


def random_maze(seed: int, rooms: int = 5) -> Maze:
    """A square of rooms, joined by a random tree and a few loops, with a gap in its outer wall."""
    rng, size = Random(seed), 2 * rooms + 1
    places = [(row, column) for row in range(1, size, 2) for column in range(1, size, 2)]
    start = rng.choice(places)
    floor, growing = {start}, [start]
    while growing:
        # Going on from the newest room makes long corridors, and from another a junction.
        row, column = room = growing[-1] if rng.random() < 0.7 else rng.choice(growing)
        near = [each for each in places if abs(each[0] - row) + abs(each[1] - column) == 2]
        if not (new := [each for each in near if each not in floor]):
            growing.remove(room)
        if new or rng.random() < 0.1:
            other = rng.choice(new or near)
            floor |= {other, ((row + other[0]) // 2, (column + other[1]) // 2)}
            growing += [other] if new else []
    edge, along = rng.choice((0, size - 1)), rng.randrange(1, size, 2)
    floor.add(rng.choice([(edge, along), (along, edge)]))
    marks = dict.fromkeys(floor, ".") | {start: "S"}
    return Maze(
        "\n".join("".join(marks.get((r, c), "#") for c in range(size)) for r in range(size))
    )
