"""The main computer. It knows nothing of whether its boards are real."""

import cmath
import json
from collections import deque
from datetime import datetime, timedelta
from math import inf, tau

from . import assumed
from .boards import SensorBoard, ServoBoard
from .channels import MAX_LINE_BYTES, Channel
from .gait import STILL, TICK_HZ, Gait, Pose
from .kinematics import to_counts
from .pilot import Pilot, State
from .settings import BadLine, Settings, parse

_TELEMETRY_TICKS = 4
_KEPT_LOG_LINES = 1000


class Robot:
    def __init__(self, servo_board: object, sensor_board: object, remote: Channel | None) -> None:
        """Each board is whatever a generated client takes: a port's name, or a firmware."""
        self.settings, self.gait = Settings(), Gait()
        self.pilot: Pilot | None = None
        """None in manual mode."""
        self.log: deque[str] = deque(maxlen=_KEPT_LOG_LINES)
        """What the telemetry has not yet carried."""
        self._servos = ServoBoard(servo_board, self.log.append)
        self._sensors = SensorBoard(sensor_board, self.log.append)
        self._remote, self._started = remote, datetime.now().astimezone()
        self._moved, self._ticks, self._moved_at = STILL, 0, -inf
        self._times: deque[float] = deque(maxlen=TICK_HZ + 1)
        self._controller_heard_at, self._controller_has_the_pilot = -inf, False

    def tick(self, now: float) -> None:
        """Call it 35 times a second, with the seconds since the start."""
        if self._remote:
            self._obey(self._remote, now)
        is_still = now - self._moved_at > assumed.SENSOR_SECONDS
        if self._sensors.poll(now, is_still=is_still):
            self._set_autonomous(self.pilot is None)
            self._controller_has_the_pilot = False
        self._walk(now)
        self._ticks += 1
        self._times.append(now)
        if self._remote and self._ticks % _TELEMETRY_TICKS == 0:
            self._remote.write(json.dumps(self._telemetry(now)))

    def _obey(self, remote: Channel, now: float) -> None:
        for line in remote.read():
            try:
                if len(line) > MAX_LINE_BYTES:
                    raise BadLine(f"a line may have {MAX_LINE_BYTES} bytes at most")
                changes = parse(line)
            except BadLine as error:
                remote.write(json.dumps({"error": str(error)}))
                continue
            self._controller_heard_at = now
            if (is_autonomous := changes.pop("autonomic", None)) is not None:
                self._set_autonomous(bool(is_autonomous))
                self._controller_has_the_pilot = bool(is_autonomous)
            for key, value in changes.items():
                self.settings.set(key, value)
        is_driven = self._controller_has_the_pilot or self.settings.manual_motion != STILL
        if is_driven and now - self._controller_heard_at > assumed.CONTROLLER_SECONDS:
            self.log.append("the controller has fallen silent")
            self.settings.stop()
            if self._controller_has_the_pilot:
                self._set_autonomous(False)
                self._controller_has_the_pilot = False

    def _set_autonomous(self, is_autonomous: bool) -> None:
        if is_autonomous != (self.pilot is not None):
            self.pilot = Pilot(self.settings, self.log.append) if is_autonomous else None
            self.settings.stop()
            self.log.append("autonomous mode" if is_autonomous else "manual mode")

    def _walk(self, now: float) -> None:
        can_step, pose = self._servos.poll(now), Pose(self.settings.height)
        motion = self.settings.manual_motion
        if self.pilot:
            motion = self.pilot.tick(self._sensors.senses if can_step else None, self._moved)
            pose = _dance(now) if self.pilot.state is State.WIN else pose
        pose_before = self.gait.pose
        if can_step:
            self.gait.tick(motion, pose)
        self._moved = self.gait.motion if can_step else STILL
        if can_step and (not self.gait.is_standing or self.gait.pose != pose_before):
            self._moved_at = now
        self._servos.send(to_counts(self.gait.feet), self.settings.torque)

    def _telemetry(self, now: float) -> dict[str, object]:
        senses, moved, times = self._sensors.senses, self._moved, self._times
        log = [self.log.popleft() for _ in range(len(self.log))]
        return {
            "timestamp": (self._started + timedelta(seconds=now)).isoformat(
                timespec="milliseconds"
            ),
            "dx": round(moved.velocity.real, 1),
            "dy": round(moved.velocity.imag, 1),
            "d_omega": round(moved.turning, 3),
            "tick_rate": round((len(times) - 1) / (times[-1] - times[0] or inf), 1),
            "front": senses and round(senses.front, 1),
            "gyro": senses and round(senses.gyro, 1),
            "sides": senses and [round(cm, 1) for cm in senses.sides],
            "state": self.pilot.state.value if self.pilot else "manual",
            "log": log,
        }


def _dance(now: float) -> Pose:
    circle = cmath.rect(1, tau * now / assumed.DANCE_SECONDS)
    sway, tilt = circle * assumed.DANCE_SWAY, circle * assumed.DANCE_TILT
    return Pose(assumed.HEIGHT, sway.real, sway.imag, roll=tilt.real, pitch=tilt.imag)
