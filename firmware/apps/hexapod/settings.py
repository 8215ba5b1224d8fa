"""What a controller can set, and the JSON lines that set it."""

import json
from dataclasses import dataclass, field, fields
from math import inf, isfinite

from . import assumed
from .gait import FOOT_RADIUS, Motion
from .pid import Gains

_MAX_GAIN = 100
_BOUNDS: dict[str, tuple[float, float]] = {
    "velocity": (0, assumed.TOP_SPEED),
    "angular_velocity": (0, assumed.TOP_SPEED),
    "movement_x": (-inf, inf),
    "movement_y": (-inf, inf),
    "rotation": (-inf, inf),
    "set_height": assumed.HEIGHTS,
    "set_torque": (0, 1),
    **{f"set_{loop}_{f.name}": (0, _MAX_GAIN) for loop in assumed.GAINS for f in fields(Gains)},
}
KEYS = ("autonomic", *_BOUNDS)
_FASTEST_MOVEMENT = 1e6


class BadLine(ValueError):
    pass


def parse(line: bytes) -> dict[str, float]:
    try:
        given = json.loads(line.decode("utf-8-sig"), parse_int=float)
    except json.JSONDecodeError as error:
        raise BadLine(f"this is not JSON: {error.msg}, at column {error.colno}") from None
    except (UnicodeDecodeError, RecursionError):
        raise BadLine("this is not an object of JSON in UTF-8") from None
    if not isinstance(given, dict):
        raise BadLine('a line must be an object, such as {"movement_x": 100}')
    changes = {key.lower(): value for key, value in given.items()}
    for key, value in changes.items():
        if key not in KEYS:
            raise BadLine(f"no key is named {key[:40]!r}; there are {', '.join(KEYS)}")
        if key == "autonomic":
            if not isinstance(value, bool):
                raise BadLine("autonomic must be true or false")
        elif not isinstance(value, float) or not isfinite(value):
            raise BadLine(f"{key} must be a number")
        elif not _BOUNDS[key][0] <= value <= _BOUNDS[key][1]:
            raise BadLine("{} must be from {} to {}".format(key, *_BOUNDS[key]))
    return changes


@dataclass
class Settings:
    """Speeds are in mm a second, `angular_velocity` too, at the feet. `rotation` is in radians."""

    velocity: float = assumed.SPEED
    angular_velocity: float = assumed.SPEED
    movement_x: float = 0
    movement_y: float = 0
    rotation: float = 0
    height: float = assumed.HEIGHT
    torque: float = 1
    gains: dict[str, Gains] = field(
        default_factory=lambda: {loop: Gains(*gains) for loop, gains in assumed.GAINS.items()}
    )

    @property
    def top_turning(self) -> float:
        return self.angular_velocity / FOOT_RADIUS

    @property
    def manual_motion(self) -> Motion:
        x, y = (clamp(each, _FASTEST_MOVEMENT) for each in (self.movement_x, self.movement_y))
        return self.limit(Motion(complex(x, y), self.rotation))

    def limit(self, motion: Motion) -> Motion:
        speed = abs(motion.velocity)
        velocity = motion.velocity * (self.velocity / speed if speed > self.velocity else 1)
        return Motion(velocity, clamp(motion.turning, self.top_turning))

    def set(self, key: str, value: float) -> None:
        name = key.removeprefix("set_")
        loop, _, gain = name.partition("_")
        if loop in self.gains:
            setattr(self.gains[loop], gain, value)
        else:
            setattr(self, name, value)

    def stop(self) -> None:
        self.movement_x = self.movement_y = self.rotation = 0


def clamp(value: float, most: float) -> float:
    return min(max(value, -most), most)
