"""The tripod gait: three feet carry the body while the other three swing ahead."""

import cmath
from math import cos, sin
from typing import NamedTuple

from . import assumed
from .assumed import STRIDE_RADIUS, SWING_TICKS
from .kinematics import LEGS, Point

TICK_HZ = 35
TICK = 1 / TICK_HZ

_HOMES = [leg.home for leg in LEGS]
FOOT_RADIUS = max(map(abs, _HOMES))
_AT_HOME = 1


class Motion(NamedTuple):
    """The body's, in a second. Turning is anticlockwise."""

    velocity: complex = 0j
    turning: float = 0.0

    def at(self, place: complex) -> complex:
        """The velocity of a point that is fixed to the body."""
        return self.velocity + 1j * self.turning * place

    def scaled(self, factor: float) -> "Motion":
        return Motion(self.velocity * factor, self.turning * factor)

    def within(self, speed: float) -> "Motion":
        """As much of it as keeps every foot's home to this speed."""
        fastest = max(abs(self.at(home)) for home in _HOMES)
        return self.scaled(speed / fastest) if fastest > speed else self


STILL = Motion()


class Pose(NamedTuple):
    """The body's, over its feet's homes."""

    height: float = assumed.HEIGHT
    ahead: float = 0.0
    left: float = 0.0
    roll: float = 0.0
    pitch: float = 0.0
    yaw: float = 0.0

    def towards(self, wanted: "Pose") -> "Pose":
        steps = [assumed.BODY_SPEED * TICK] * 3 + [assumed.BODY_TURNING * TICK] * 3
        parts = zip(self, wanted, steps, strict=True)
        return Pose(*(min(max(goal, now - step), now + step) for now, goal, step in parts))

    def sees(self, place: complex, lift: float) -> Point:
        """A foot, from the body."""
        flat = (place - complex(self.ahead, self.left)) * cmath.rect(1, -self.yaw)
        x, y, z = flat.real, flat.imag, lift - self.height
        x, z = x * cos(self.pitch) - z * sin(self.pitch), x * sin(self.pitch) + z * cos(self.pitch)
        y, z = y * cos(self.roll) + z * sin(self.roll), z * cos(self.roll) - y * sin(self.roll)
        return Point(x, y, z)


class Gait:
    def __init__(self) -> None:
        self.pose = Pose()
        self.motion = STILL
        """What the latest tick really did."""
        self._aim = STILL
        self._places = list(_HOMES)
        self._swinging = range(0, len(LEGS), 2)
        self._ticks = 0
        """Into the swing. At 0, all six feet are down."""

    @property
    def is_standing(self) -> bool:
        away = (abs(place - home) for place, home in zip(self._places, _HOMES, strict=True))
        return self._ticks == 0 and self._aim == self.motion == STILL and max(away) < _AT_HOME

    @property
    def feet(self) -> list[Point]:
        done = self._ticks / SWING_TICKS
        lift = 4 * assumed.LIFT * done * (1 - done)
        return [
            self.pose.sees(place, lift * (leg in self._swinging))
            for leg, place in enumerate(self._places)
        ]

    def tick(self, wanted: Motion, pose: Pose) -> None:
        """Told to be still, it steps on until its feet are home. It leans only while it stands."""
        is_leaning = self.pose != Pose(self.pose.height)
        if self.is_standing and (wanted == STILL or is_leaning):
            self.pose = self.pose.towards(pose if wanted == STILL else Pose(pose.height))
            return
        self.pose = self.pose.towards(Pose(pose.height))
        self._aim = aim = self._accelerated(wanted.within(assumed.TOP_SPEED))
        self.motion = aim.scaled(self._room_for(aim))
        # Every foot keeps its place on the ground, as the body moves over it.
        back, shift = cmath.rect(1, -self.motion.turning * TICK), self.motion.velocity * TICK
        self._places = [(place - shift) * back for place in self._places]
        self._swing(aim)

    def _accelerated(self, wanted: Motion) -> Motion:
        now, most = self._aim, assumed.ACCELERATION * TICK
        change = Motion(wanted.velocity - now.velocity, wanted.turning - now.turning)
        if (allowed := change.within(most)) == change:
            return wanted
        return Motion(now.velocity + allowed.velocity, now.turning + allowed.turning)

    def _room_for(self, motion: Motion) -> float:
        """The share of a tick's motion that keeps each grounded foot within its circle."""
        share = 1.0
        for leg in range(1 - self._swinging.start, len(LEGS), 2):
            away, step = self._places[leg] - _HOMES[leg], -motion.at(self._places[leg]) * TICK
            if step and abs(away + step) > STRIDE_RADIUS:
                # Where the ray meets the circle, in lengths of the step.
                along, radius = away / step, STRIDE_RADIUS / abs(step)
                share = min(share, max(radius**2 - along.imag**2, 0) ** 0.5 - along.real)
        return max(share, 0)

    def _swing(self, motion: Motion) -> None:
        """A foot lands half a stance ahead of home, so as to pass over home in mid-stance.

        Over the ground it starts and ends at rest, and so it does not scuff.
        """
        before, self._ticks = _eased(self._ticks), self._ticks + 1
        share = (_eased(self._ticks) - before) / (1 - before)
        seconds = (SWING_TICKS / 2 + SWING_TICKS - self._ticks) * TICK
        for leg in self._swinging:
            landing = _HOMES[leg] + motion.at(_HOMES[leg]) * seconds
            self._places[leg] += (landing - self._places[leg]) * share
        if self._ticks == SWING_TICKS:
            self._ticks, self._swinging = 0, range(1 - self._swinging.start, len(LEGS), 2)


def _eased(ticks: int) -> float:
    done = ticks / SWING_TICKS
    return done * done * (3 - 2 * done)
