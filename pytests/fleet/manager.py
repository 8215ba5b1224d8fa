"""The C fleet, with Python's types at its surface."""

from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple

from pytests.fleet.floors import Cell
from pytests.support import edited

ROOT = Path(__file__).parents[2]
SPEC = ROOT / "spec" / "robot_control.yaml"
SOURCES = ROOT / "firmware" / "apps" / "robot_control" / "fleet"


def yielding_spec(folder: Path) -> Path:
    return edited(folder, ("yield:\n    value: 0", "yield:\n    value: 1"))


class Kind(IntEnum):
    STEP = 0
    WAIT = 1
    DONE = 2
    GAVE_UP = 3


class Action(NamedTuple):
    kind: int
    direction: int = 0
    wait_ms: int = 0


class Manager:
    def __init__(self, instance: Any, protocol: Any) -> None:
        self.ffi, self.lib = instance.ffi, instance.lib
        self.size = (protocol.FLOOR_WIDTH, protocol.FLOOR_HEIGHT)
        self.parked_robots_yield = bool(protocol.PARKED_ROBOTS_YIELD)
        self.fleet = self.ffi.new("fleet_t *")
        self.lib.fleet_init(self.fleet)

    def add(self, robot: int, at: Cell) -> None:
        self.lib.fleet_add(self.fleet, robot, at)

    def is_taken(self, cell: Cell) -> bool:
        return self.lib.fleet_is_taken(self.fleet, cell)

    def is_idle(self, robot: int) -> bool:
        return self.lib.fleet_is_idle(self.fleet, robot)

    def start(self, robot: int, stops: Sequence[Cell], repeats: bool, now: int) -> None:
        order = {"repeats": repeats, "stops": list(stops), "stops_count": len(stops)}
        self.lib.fleet_start(self.fleet, robot, self.ffi.new("rc_order_t *", order), now)

    def stop(self, robot: int) -> None:
        self.lib.fleet_stop(self.fleet, robot)

    def report(self, robot: int, at: Cell, now: int) -> None:
        self.lib.fleet_report(self.fleet, robot, at, now)

    def decide(self, robot: int, now: int) -> Action:
        action = self.lib.fleet_decide(self.fleet, robot, now)
        return Action(action.kind, action.direction, action.wait_ms)

    def take_wakeups(self) -> int:
        return self.lib.fleet_take_wakeups(self.fleet)
