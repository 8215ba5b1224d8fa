"""Where the robot believes it is: by its steps and its gyro, put right by the walls."""

import cmath
from math import atan2, cos, radians, remainder

from . import assumed
from .gait import TICK, Motion
from .senses import LEFT, RIGHT, Range, Senses

CELL = 800

# As a wall ends, the board's mean passes through values that are neither. These keep those out.
_BELIEVABLE_SKEW, _BELIEVABLE_DRIFT = radians(8), 30
_TRUST = 0.1


def cell_at(place: complex) -> complex:
    return complex(round(place.real / CELL), round(place.imag / CELL))


class Locator:
    """It starts in the middle of cell 0, facing along the real axis."""

    def __init__(self) -> None:
        self.place = 0j
        self.facing = 1 + 0j
        """The one of the maze's four directions that it means to face."""
        self.skew = 0.0
        """How far anticlockwise of that it is."""

    @property
    def cell(self) -> complex:
        return cell_at(self.place)

    @property
    def offset(self) -> complex:
        return self.offset_from(self.cell)

    def offset_from(self, cell: complex) -> complex:
        """How far ahead of its middle, and how far left."""
        return (self.place - CELL * cell) / self.facing

    def face(self, direction: complex) -> None:
        self.skew -= cmath.phase(direction / self.facing)
        self.facing = direction

    def move(self, motion: Motion, gyro: float) -> None:
        self.place += motion.velocity * TICK * cmath.rect(1, self.skew) * self.facing
        self.skew += radians(gyro) * TICK

    def sight_sides(self, senses: Senses, *, is_moving: bool) -> None:
        for side in (LEFT, RIGHT):
            front, rear = (10 * cm for cm in senses.pair(side))
            skew = side * atan2(rear - front, 2 * assumed.SIDE_AHEAD)
            is_believable = not is_moving or abs(skew - self.skew) < _BELIEVABLE_SKEW
            if is_believable and max(senses.beside(side)) is Range.SHORT:
                wall = ((front + rear) / 2 + assumed.SIDE_OUT) * cos(skew)
                drift = remainder(side * (CELL / 2 - wall) - self.offset.imag, CELL)
                self.skew += _TRUST * (skew - self.skew)
                self.place += _TRUST * drift * 1j * self.facing

    def sight_front(self, senses: Senses, *, is_passing: bool) -> None:
        """`is_passing` along the wall, which may end at any time."""
        wall = (10 * senses.front + assumed.FRONT_AHEAD) * cos(self.skew)
        drift = remainder(CELL / 2 - wall - self.offset.real, CELL)
        if senses.ahead is Range.SHORT and (not is_passing or abs(drift) < _BELIEVABLE_DRIFT):
            self.place += _TRUST * drift * self.facing

    def sight_end_of_wall(self, motion: Motion) -> None:
        """A front side sensor has just passed from one cell to the next."""
        since = motion.velocity.real * assumed.RANGE_LAG_SECONDS
        ahead = CELL / 2 - assumed.SIDE_AHEAD + since
        self.place += remainder(ahead - self.offset.real, CELL) * self.facing
