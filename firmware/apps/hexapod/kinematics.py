"""Between a foot's place under the body, its leg's three angles, and their servos' counts."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass
from math import acos, atan2, cos, hypot, pi, sin
from typing import NamedTuple

from . import assumed
from .assumed import COXA, FEMUR, TIBIA

_MID_SWEEP = assumed.SERVO_COUNTS / 2
RADIANS_PER_COUNT = assumed.SERVO_SWEEP / assumed.SERVO_COUNTS


class Point(NamedTuple):
    """Ahead, to the left and up."""

    x: float
    y: float
    z: float


class Angles(NamedTuple):
    """The coxa's is anticlockwise from outwards. The others are upwards from the part before."""

    coxa: float
    femur: float
    tibia: float


class OutOfReach(ValueError):
    pass


@dataclass(frozen=True)
class Leg:
    hip: complex
    outward: float

    @property
    def home(self) -> complex:
        return self.hip + cmath.rect(assumed.REACH, self.outward)

    def foot(self, angles: Angles) -> Point:
        coxa, femur, tibia = angles
        out = COXA + FEMUR * cos(femur) + TIBIA * cos(femur + tibia)
        place = self.hip + cmath.rect(out, self.outward + coxa)
        return Point(place.real, place.imag, FEMUR * sin(femur) + TIBIA * sin(femur + tibia))

    def knee(self, angles: Angles) -> complex:
        return self.hip + cmath.rect(COXA + FEMUR * cos(angles.femur), self.outward + angles.coxa)

    def angles(self, foot: Point) -> Angles:
        """Of the two ways to get there, the one with the knee up."""
        out, coxa = cmath.polar((complex(foot.x, foot.y) - self.hip) * cmath.rect(1, -self.outward))
        span = hypot(out - COXA, foot.z)
        if not abs(TIBIA - FEMUR) < span < TIBIA + FEMUR:
            raise OutOfReach(f"no foot reaches {span:.0f} mm from its femur's joint")
        femur = atan2(foot.z, out - COXA) + _angle_between(FEMUR, span, opposite=TIBIA)
        return Angles(coxa, femur, _angle_between(FEMUR, TIBIA, opposite=span) - pi)


LEGS = tuple(map(Leg, assumed.HIPS, assumed.OUTWARD))
_SENSES = [sense for leg in LEGS for sense in (1, *[1 if leg.hip.imag > 0 else -1] * 2)]
_ZEROS = assumed.JOINTS_AT_MID_SWEEP * len(LEGS)


def _angle_between(a: float, b: float, *, opposite: float) -> float:
    return acos((a * a + b * b - opposite * opposite) / (2 * a * b))


def to_counts(feet: Sequence[Point]) -> list[int]:
    """For all 18 servos."""
    angles = (angle for leg, foot in zip(LEGS, feet, strict=True) for angle in leg.angles(foot))
    counts = [
        round(_MID_SWEEP + sense * (angle - zero) / RADIANS_PER_COUNT)
        for angle, sense, zero in zip(angles, _SENSES, _ZEROS, strict=True)
    ]
    if not 0 <= min(counts) <= max(counts) <= assumed.SERVO_COUNTS:
        raise OutOfReach("a servo cannot turn so far")
    return counts


def from_counts(counts: Sequence[float]) -> list[Angles]:
    angles = [
        zero + sense * (count - _MID_SWEEP) * RADIANS_PER_COUNT
        for count, sense, zero in zip(counts, _SENSES, _ZEROS, strict=True)
    ]
    return [Angles(*angles[first : first + 3]) for first in range(0, len(angles), 3)]
