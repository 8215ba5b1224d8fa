"""The two boards, through their generated clients. Those pass over damaged packets."""

from collections import deque
from collections.abc import Callable
from math import inf

from . import assumed
from .gait import TICK_HZ
from .protocols import sensor, servo
from .senses import Converter, Senses

Log = Callable[[str], None]

_WAKING_TICKS = TICK_HZ
_TOP_SPEED = 0
_LAG_TICKS, _SLACK_COUNTS = 12, 25
"""A report may be this much older than the latest goal, and this far from where it should be."""


class SensorBoard:
    def __init__(self, device: object, log: Log) -> None:
        self._client, self._log = sensor.Client(device), log
        self._converter = Converter()
        self._heard_at = -inf
        self.senses: Senses | None = None
        """None while the board is not ready, or silent."""

    def poll(self, now: float, *, is_still: bool) -> bool:
        """Tells whether its button was pressed."""
        was_there, is_ready, presses = self.senses is not None, self._client.is_ready, 0
        for packet in self._client.messages():
            if is_ready:
                self.senses = self._converter.convert(packet.ranges, packet.gyro, is_still=is_still)
                self._heard_at, presses = now, presses + packet.was_pressed
        if not is_ready or now - self._heard_at > assumed.SENSOR_SECONDS:
            self.senses = None
        if was_there != (self.senses is not None):
            self._log("waiting for the sensor board" if was_there else "the sensor board is ready")
        return presses % 2 == 1


class ServoBoard:
    """Whenever the servos may be astray, it eases them from where they are to their goals."""

    def __init__(self, device: object, log: Log) -> None:
        self._client, self._log = servo.Client(device), log
        self._reported: list[int] = []
        self._start: list[int] = []
        self._goals: deque[list[int]] = deque(maxlen=_LAG_TICKS)
        self._heard_at, self._ticks, self._torque = -inf, 0, -1.0
        self._is_following = False

    def poll(self, now: float) -> bool:
        """Tells whether the legs can take another step."""
        for packet in self._client.messages():
            if isinstance(packet, servo.Positions):
                self._hear(packet.positions, now)
        if not self._client.is_ready or now - self._heard_at > assumed.SERVO_SECONDS:
            if self._start:
                self._log("waiting for the servo board")
            self._start, self._is_following = [], False
        return self._is_following and self._torque > 0

    def send(self, goal: list[int], torque: float) -> None:
        if not self._start:
            return
        # Again and again, since a packet can be lost and a board reset unnoticed.
        if self._ticks % TICK_HZ == 0 or torque != self._torque:
            self._client.set_load_limit(round(torque * assumed.SERVO_COUNTS))
            self._client.set_speed_limit(_TOP_SPEED)
            self._client.set_torque(torque > 0)
        self._ticks, self._torque = self._ticks + 1, torque
        if torque == 0:  # A goal would turn it on again.
            self._wake()
            return
        if (share := self._ticks / _WAKING_TICKS) < 1:
            goal = [round(a + (b - a) * share) for a, b in zip(self._start, goal, strict=True)]
        self._goals.append(goal)
        self._client.set_positions(goal)

    def _hear(self, positions: list[int], now: float) -> None:
        self._reported, self._heard_at = positions, now
        if not self._start:
            self._wake()
        elif self._ticks >= _WAKING_TICKS:
            astray = [
                number
                for number, (position, *goals) in enumerate(
                    zip(positions, *self._goals, strict=True), servo.FIRST_SERVO
                )
                if not min(goals) - _SLACK_COUNTS <= position <= max(goals) + _SLACK_COUNTS
            ]
            if astray:
                self._log(f"servo {astray[0]} does not follow; is the emergency stop on?")
                self._wake()
            elif not self._is_following:
                self._log("the servo board is ready")
            self._is_following = not astray

    def _wake(self) -> None:
        self._start, self._ticks, self._is_following = self._reported, 0, False
