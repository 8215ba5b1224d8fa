"""From the sensor board's counts to centimetres and degrees."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from . import assumed

LEFT, RIGHT = 1, -1

_BIAS_READINGS = 250


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Beyond the ends, the nearest line goes on."""
    after = min(max(bisect(xs, x), 1), len(xs) - 1)
    share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] + share * (ys[after] - ys[after - 1])


class Curve:
    """A Sharp sensor triangulates, so its voltage is nearly a line in 1 / distance."""

    def __init__(self, volts_by_cm: dict[int, float]) -> None:
        self.nearest, self.farthest = min(volts_by_cm), max(volts_by_cm)
        self.volts = sorted(volts_by_cm.values())
        self.per_cm = sorted(1 / cm for cm in volts_by_cm)

    def centimetres(self, counts: float) -> float:
        """What is out of range reads as the range's end."""
        volts = min(max(counts * assumed.VOLTS_PER_COUNT, self.volts[0]), self.volts[-1])
        return 1 / interpolate(volts, self.volts, self.per_cm)


FRONT_CURVE, SIDE_CURVE = Curve(assumed.GP2Y0A21), Curve(assumed.GP2Y0A02)


class Range(IntEnum):
    """From a cell's middle: this cell's wall, the next one's, or none in sight."""

    SHORT = 0
    MEDIUM = 1
    LONG = 2


@dataclass(frozen=True)
class Senses:
    front: float
    sides: tuple[float, ...]
    """Left front, left rear, right front, right rear."""
    gyro: float
    """Degrees a second, anticlockwise."""

    @property
    def ahead(self) -> Range:
        return Range(bisect(assumed.FRONT_BOUNDS, self.front))

    def pair(self, side: int) -> tuple[float, ...]:
        return self.sides[:2] if side == LEFT else self.sides[2:]

    def beside(self, side: int) -> list[Range]:
        """The front sensor's, then the rear one's."""
        return [Range(bisect(assumed.SIDE_BOUNDS, cm)) for cm in self.pair(side)]


class Converter:
    """It learns the gyro's bias whenever the robot is still."""

    def __init__(self) -> None:
        self._bias, self._learnt = 0.0, 0

    def convert(self, ranges: Sequence[int], gyro: Sequence[int], *, is_still: bool) -> Senses:
        volts = sum(gyro) / len(gyro) * assumed.VOLTS_PER_COUNT
        rate = (volts - assumed.GYRO_ZERO_VOLTS) / assumed.GYRO_VOLTS_PER_DEGREE
        if is_still:
            self._learnt = min(self._learnt + 1, _BIAS_READINGS)
            self._bias += (rate - self._bias) / self._learnt
        sides = tuple(map(SIDE_CURVE.centimetres, ranges[1:]))
        return Senses(FRONT_CURVE.centimetres(ranges[0]), sides, rate - self._bias)
