"""The servos, the sensors and the cables, as the two boards' C meets them."""

import cmath
from collections.abc import Sequence
from math import degrees
from random import Random
from typing import Any

from firmgen.host import Firmware

from .. import assumed
from ..gait import TICK
from ..kinematics import RADIANS_PER_COUNT
from ..protocols import servo
from ..senses import FRONT_CURVE, SIDE_CURVE, Curve, interpolate
from .body import Body
from .maze import Maze

_FARTHEST = 4000
_MAX_COUNTS = 4095
_PEAK = 0.7
"""Nearer than this share of its least distance, a Sharp sensor's voltage falls again."""

# Each one's curve, place and direction.
_FINDERS = [
    (FRONT_CURVE, complex(assumed.FRONT_AHEAD), 1 + 0j),
    *(
        (SIDE_CURVE, complex(end * assumed.SIDE_AHEAD, side * assumed.SIDE_OUT), side * 1j)
        for side in (1, -1)
        for end in (1, -1)
    ),
]


class Servos:
    """With torque, each turns towards its goal as fast as it may. Without, it stays."""

    def __init__(self, board: Firmware, positions: Sequence[int]) -> None:
        self._servos = list(board.servos[servo.FIRST_SERVO : servo.FIRST_SERVO + servo.SERVO_COUNT])
        for each, position in zip(self._servos, positions, strict=True):
            each.position = each.goal = position

    def turn(self) -> list[int]:
        for each in self._servos:
            if each.torque and each.load_limit:
                limit = each.speed_limit * assumed.SERVO_SPEED_PER_COUNT or assumed.SERVO_SPEED
                most = round(min(limit, assumed.SERVO_SPEED) * TICK / RADIANS_PER_COUNT)
                goal = min(each.goal, assumed.SERVO_COUNTS)
                each.position += min(max(goal - each.position, -most), most)
        return [each.position for each in self._servos]


class Sensors:
    def __init__(self, board: Firmware, maze: Maze, rng: Random) -> None:
        self._pins, self._maze, self._rng = board.pins, maze, rng
        self._gains = [1 + rng.uniform(-1, 1) * assumed.RANGE_GAIN_ERROR for _ in _FINDERS]
        self._bias = rng.uniform(-1, 1) * assumed.GYRO_BIAS_DEGREES

    def sense(self, body: Body, turning: float) -> None:
        turned, gauss = cmath.rect(1, body.heading), self._rng.gauss
        for number, (curve, place, direction) in enumerate(_FINDERS):
            mm = self._maze.distance(body.in_maze(place), direction * turned, _FARTHEST)
            volts = volts_at(curve, mm / 10) * self._gains[number]
            self._set(f"range_{number}", gauss(volts, assumed.RANGE_NOISE_VOLTS))
        rate = gauss(degrees(turning) + self._bias, assumed.GYRO_NOISE_DEGREES)
        self._set("gyro", assumed.GYRO_ZERO_VOLTS + rate * assumed.GYRO_VOLTS_PER_DEGREE)

    def _set(self, pin: str, volts: float) -> None:
        self._pins[pin] = min(max(round(volts / assumed.VOLTS_PER_COUNT), 0), _MAX_COUNTS)


def volts_at(curve: Curve, cm: float) -> float:
    peak = _PEAK * curve.nearest
    return interpolate(1 / max(cm, peak), curve.per_cm, curve.volts) * min(cm / peak, 1)


class Cable:
    """A board as its client sees it. Bits can be flipped, and the board held in reset."""

    def __init__(self, board: Firmware, rng: Random) -> None:
        self.board, self._rng = board, rng
        self.damage = 0.0
        """The chance that a piece of data, which is a packet or part of one, gets a wrong bit."""
        self.now_ms = self._held_until_ms = 0.0
        self._is_held = False

    @property
    def pins(self) -> Any:
        return {"brain.ready": 0} if self._is_held else self.board.pins

    def hold_in_reset(self, seconds: float) -> None:
        self._is_held, self._held_until_ms = True, self.now_ms + 1000 * seconds

    def advance(self, ms: float) -> None:
        self.now_ms += ms
        if self._is_held and self.now_ms >= self._held_until_ms:
            self._is_held = False
            self.board.reset()
        if not self._is_held:
            self.board.advance(ms)

    def feed(self, data: bytes, link: str) -> None:
        if not self._is_held:
            self.board.feed(self._damaged(data), link)

    def read(self, link: str, **_: float) -> bytes:
        """Nothing can be waited for, since only the simulation moves the clock."""
        return self._damaged(self.board.read(link))

    def _damaged(self, data: bytes) -> bytes:
        if not data or self._rng.random() >= self.damage:
            return data
        wrong_bit = 1 << self._rng.randrange(8 * len(data))
        return (int.from_bytes(data) ^ wrong_bit).to_bytes(len(data))
