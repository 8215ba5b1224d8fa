"""Runs the main computer, both boards and the body on one virtual clock."""

from functools import cache
from pathlib import Path
from random import Random
from typing import Self

from firmgen.host import Firmware, Library, build_library

from ..channels import Channel
from ..gait import TICK, Gait
from ..kinematics import from_counts, to_counts
from ..protocols import SENSOR_SPEC, SERVO_SPEC
from ..robot import Robot
from .body import Body
from .maze import Maze
from .parts import Cable, Sensors, Servos

_SECONDS_A_CELL = 60


@cache
def _library(spec: Path) -> Library:
    return build_library(spec)


class Simulation:
    """The robot stands at the start, in manual mode."""

    def __init__(self, maze: Maze, seed: int = 0, remote: Channel | None = None) -> None:
        self.maze, self._ticks = maze, 0
        self.servo_cable, self.sensor_cable = (
            Cable(Firmware(_library(spec)), Random(f"{spec.name} {seed}"))
            for spec in (SERVO_SPEC, SENSOR_SPEC)
        )
        stance = to_counts(Gait().feet)
        self._servos = Servos(self.servo_cable.board, stance)
        self._sensors = Sensors(self.sensor_cable.board, maze, Random(seed))
        self.body = Body(maze, from_counts(stance))
        self._sensors.sense(self.body, 0)
        self.robot = Robot(self.servo_cable, self.sensor_cable, remote)

    @property
    def seconds(self) -> float:
        return self._ticks * TICK

    @property
    def has_escaped(self) -> bool:
        return self.maze.is_outside(self.body.place)

    def press_button(self) -> None:
        """The one on the sensor board, which changes the mode."""
        for level in (1, 0):
            self.sensor_cable.board.pins["mode"] = level

    def tick(self) -> None:
        self.robot.tick(self.seconds)
        for cable in (self.servo_cable, self.sensor_cable):
            cable.advance(1000 * TICK)
        self._ticks, heading = self._ticks + 1, self.body.heading
        self.body.follow(from_counts(self._servos.turn()))
        self._sensors.sense(self.body, (self.body.heading - heading) / TICK)

    def run(self, seconds: float | None = None) -> None:
        """Until the robot is out or has given up. By default, it has a minute for each cell."""
        if seconds is None:
            seconds = _SECONDS_A_CELL * (sum(map(len, self.maze.rows)) - len(self.maze.walls))
        until = self.seconds + seconds - TICK / 2
        while self.seconds < until and not self.has_escaped:
            self.tick()
            if self.robot.pilot and self.robot.pilot.has_given_up:
                return

    def result(self) -> dict[str, float]:
        return {
            "escaped": self.has_escaped,
            "wall_touches": self.body.wall_touches,
            "seconds": round(self.seconds, 2),
            "worst_slide_mm": round(self.body.worst_slide, 2),
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.servo_cable.board.close()
        self.sensor_cable.board.close()
