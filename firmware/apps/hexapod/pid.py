"""A PID loop, for errors of about -1 to 1."""

from dataclasses import dataclass

from .gait import TICK


@dataclass
class Gains:
    kp: float
    ki: float
    kd: float
    sc: float = 1.0
    """It scales the other three."""


class Pid:
    def __init__(self, gains: Gains) -> None:
        self._gains = gains
        self.reset()

    def reset(self) -> None:
        self._integral = self._previous = 0.0

    def step(self, error: float) -> float:
        gains = self._gains
        self._integral += error * TICK
        slope, self._previous = (error - self._previous) / TICK, error
        return gains.sc * (gains.kp * error + gains.ki * self._integral + gains.kd * slope)
