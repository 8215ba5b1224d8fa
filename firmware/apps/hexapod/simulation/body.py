"""The body, which goes wherever its grounded feet take it."""

import cmath
from collections.abc import Sequence
from itertools import combinations, pairwise
from math import pi, sqrt

from .. import assumed
from ..kinematics import LEGS, Angles, Leg, Point
from ..locator import CELL, cell_at
from .maze import Maze

_TRIPODS = [(0, 2, 4), (1, 3, 5), *combinations(range(len(LEGS)), 3)]
_CORNERS = (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)


class Body:
    def __init__(self, maze: Maze, legs: Sequence[Angles]) -> None:
        self._maze = maze
        self.place, self.heading = maze.start * CELL, pi / 2
        self.height = 0.0
        self.wall_touches = 0
        self.worst_slide = 0.0
        """The farthest that a foot has got from where it landed, before it lifted again."""
        self.feet: list[complex] = []
        """In the maze."""
        self._landings: dict[int, complex] = {}
        self._is_touching = False
        self.follow(legs)

    def follow(self, legs: Sequence[Angles]) -> None:
        self.height, flat, lifts = _on_floor(list(map(Leg.foot, LEGS, legs)))
        grounded = [leg for leg, lift in enumerate(lifts) if lift < assumed.CONTACT]
        if self.feet:
            planted = [leg for leg in grounded if leg in self._landings]
            holding = planted if len(planted) > 1 else grounded
            self._move(*_fit([flat[leg] for leg in holding], [self.feet[leg] for leg in holding]))
        self.feet = list(map(self.in_maze, flat))
        self._landings = {leg: self._landings.get(leg, self.feet[leg]) for leg in grounded}
        slides = (abs(self.feet[leg] - landing) for leg, landing in self._landings.items())
        self.worst_slide = max(self.worst_slide, *slides)

        knees = [self.in_maze(leg.knee(angles)) for leg, angles in zip(LEGS, legs, strict=True)]
        is_touching = any(map(self._maze.is_wall, self.feet + knees)) or self._straddles_a_corner()
        self.wall_touches += is_touching and not self._is_touching
        self._is_touching = is_touching

    def in_maze(self, place: complex) -> complex:
        return self.place + place * cmath.rect(1, self.heading)

    def _move(self, place: complex, turned: complex) -> None:
        """A leg passes through a wall, and is counted. A hip does not."""
        if not any(self._maze.is_wall(place + leg.hip * turned) for leg in LEGS):
            self.place = place
            self.heading += cmath.phase(turned * cmath.rect(1, -self.heading))

    def _straddles_a_corner(self) -> bool:
        middle = (1 + 1j) * CELL / 2
        corner = cell_at(self.place - middle) * CELL + middle
        return _surrounds(self.feet, corner) and any(
            self._maze.is_wall(corner + c) for c in _CORNERS
        )


def _surrounds(corners: Sequence[complex], place: complex) -> bool:
    """The corners go anticlockwise."""
    edges = pairwise([*corners, corners[0]])
    return all(((b - a).conjugate() * (place - a)).imag >= 0 for a, b in edges)


def _on_floor(feet: list[Point]) -> tuple[float, list[complex], list[float]]:
    """The body's height, and each foot's place on the floor and its lift.

    The floor is the plane of three feet that have the body between them and no foot below them.
    """

    def resting_on(tripod: Sequence[int]) -> tuple[Point, list[float]]:
        a, b, c = (feet[leg] for leg in tripod)
        up = _unit(_cross(_difference(b, a), _difference(c, a)))
        return up, [_dot(up, _difference(foot, a)) for foot in feet]

    seen_from_above = [complex(foot.x, foot.y) for foot in feet]
    stable = (t for t in _TRIPODS if _surrounds([seen_from_above[leg] for leg in t], 0j))
    firm = (rest for rest in map(resting_on, stable) if min(rest[1]) > -1e-6)
    up, lifts = next(firm, None) or resting_on(_TRIPODS[0])
    left = _unit(_cross(up, Point(1, 0, 0)))
    ahead = _cross(left, up)
    flat = [complex(_dot(foot, ahead), _dot(foot, left)) for foot in feet]
    return lifts[0] - _dot(up, feet[0]), flat, lifts


def _fit(points: list[complex], places: list[complex]) -> tuple[complex, complex]:
    """The shift and the turn that bring the points nearest to the places, by least squares."""
    middle, goal = sum(points) / len(points), sum(places) / len(places)
    turn = sum((b - goal) * (a - middle).conjugate() for a, b in zip(points, places, strict=True))
    turn /= abs(turn)
    return goal - middle * turn, turn


def _difference(a: Point, b: Point) -> Point:
    return Point(a.x - b.x, a.y - b.y, a.z - b.z)


def _dot(a: Point, b: Point) -> float:
    return a.x * b.x + a.y * b.y + a.z * b.z


def _cross(a: Point, b: Point) -> Point:
    return Point(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)


def _unit(a: Point) -> Point:
    length = sqrt(_dot(a, a))
    return Point(a.x / length, a.y / length, a.z / length)
