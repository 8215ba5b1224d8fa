"""Robots, their tasks and the serial line between them, in virtual time and under a referee."""

import heapq
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from random import Random
from typing import Any

from pytests.fleet.floors import Cell, Floor, can_reach
from pytests.fleet.manager import Kind
from pytests.fleet.referee import Foul, Referee

STEP_BYTES, REPORT_BYTES, COMMAND_BYTES, ACKNOWLEDGEMENT_BYTES = 9, 10, 11, 9
BITS_PER_BYTE = 10
MAX_EVENTS_PER_INSTANT = 10_000


@dataclass(frozen=True)
class Line:
    """Faults are chances per packet. A damaged packet counts as lost.

    A late one holds up that robot's later ones, and a copy comes right behind its original.
    """

    baud: int = 9600
    step_ms: tuple[float, float] = (0, 0)
    report_pause_ms: float = 0
    lost: float = 0
    late: float = 0
    doubled: float = 0
    late_ms: float = 2000


TIMINGS = (Line(), Line(step_ms=(20, 200)), Line(baud=115200))
BAD_LINE = Line(lost=0.04, late=0.03, doubled=0.03)


@dataclass
class Robot:
    """The robot itself, its task, and what the tests want to know of both."""

    orders: deque[tuple[Sequence[Cell], bool]] = field(default_factory=deque)
    stops_ahead: deque[Cell] = field(default_factory=deque)
    has_order: bool = False
    repeats: bool = False
    is_dead: bool = False
    ready_at: float = 0
    reported_at: float = 0
    alarm: int = 0
    steps: int = 0
    probes: int = 0
    decisions: int = 0
    reached: list[Cell] = field(default_factory=list)
    outcomes: list[Kind] = field(default_factory=list)
    finished_at: float = 0
    could_reach: bool = False
    """It gave up a stop to which the robots with orders could have let it through."""


class Simulator:
    def __init__(
        self, manager: Any, line: Line = TIMINGS[0], seed: int = 0, epoch: int = 0
    ) -> None:
        self.manager, self.line, self.epoch = manager, line, epoch
        self.rng = Random(seed)
        self.referee = Referee(*manager.size)
        self.robots: list[Robot] = []
        self.now = self.last_start_at = 0.0
        self._events: list[tuple[float, int, Callable[..., None], tuple[Any, ...]]] = []
        self._serial = count(1)
        self._wire_free_at = {"out": 0.0, "in": 0.0}

    @property
    def clock(self) -> int:
        return (self.epoch + int(self.now)) % 2**32

    @property
    def steps(self) -> int:
        return sum(robot.steps for robot in self.robots)

    @property
    def probes(self) -> int:
        return sum(robot.probes for robot in self.robots)

    @property
    def outcomes(self) -> list[Kind]:
        return [outcome for robot in self.robots for outcome in robot.outcomes]

    @property
    def needless_give_ups(self) -> int:
        """For distinct goals. If all had their orders before any parked, all should arrive."""
        ended = [robot for robot in self.robots if robot.outcomes]
        was_known = all(robot.finished_at >= self.last_start_at for robot in ended)
        return sum(Kind.GAVE_UP in r.outcomes and (was_known or r.could_reach) for r in ended)

    def add(self, at: Cell) -> int:
        robot = len(self.robots)
        self.referee.place(robot, at)
        self.robots.append(Robot())
        self.manager.add(robot, at)
        self._pass_on_wakeups()
        return robot

    def order(self, robot: int, *stops: Cell, repeats: bool = False) -> None:
        self.robots[robot].orders.append((stops, repeats))
        self.wake(robot)

    def stop(self, robot: int) -> None:
        self.robots[robot].orders.clear()
        self.robots[robot].has_order = False
        self.manager.stop(robot)
        self.wake(robot)

    def load(self, floor: Floor) -> "Simulator":
        """Adds the robots, and has their commands arrive one by one."""
        for cell in floor.starts + floor.parked:
            self.add(cell)
        due = self.now
        for robot, stops in enumerate(floor.loops or [(goal,) for goal in floor.goals]):
            due += self.rng.uniform(*floor.gaps_ms)
            self.at(due, self._send_command, robot, stops, bool(floor.loops))
        return self

    def at(self, time: float, call: Callable[..., None], *arguments: Any) -> None:
        heapq.heappush(self._events, (time, next(self._serial), call, arguments))

    def run_for(self, ms: float) -> "Simulator":
        end = self.now + ms
        self._run_until(end)
        self.now = end
        return self

    def finish(self, within_ms: float = 600_000) -> "Simulator":
        """Runs until nothing is left to happen."""
        self._run_until(self.now + within_ms)
        if self._events or any(robot.has_order for robot in self.robots):
            raise Foul(f"the floor has not come to rest after {within_ms} ms")
        return self

    def report(self, robot: int, at: Cell) -> None:
        self.manager.report(robot, at, self.clock)
        self.wake(robot)

    def wake(self, robot: int) -> None:
        """Runs the robot's task until it sleeps."""
        me = self.robots[robot]
        me.alarm = next(self._serial)
        while True:
            if me.orders and self.manager.is_idle(robot):
                self._start_order(robot)
            kind, direction, wait_ms = self.manager.decide(robot, self.clock)
            me.decisions += 1
            self._pass_on_wakeups()
            if kind in (Kind.STEP, Kind.WAIT):
                break
            self._end_order(robot, Kind(kind))
        if kind == Kind.STEP:
            self._send_step(robot, direction)
        if wait_ms:
            self.at(self.now + wait_ms, self._ring, robot, me.alarm)

    def _run_until(self, end: float) -> None:
        burst = 0
        while self._events and self._events[0][0] <= end:
            time, _, call, arguments = heapq.heappop(self._events)
            burst = burst + 1 if time == self.now else 0
            if burst > MAX_EVENTS_PER_INSTANT:
                raise Foul("the tasks keep waking each other")
            self.now = time
            call(*arguments)

    def _ring(self, robot: int, alarm: int) -> None:
        if self.robots[robot].alarm == alarm:
            self.wake(robot)

    def _pass_on_wakeups(self) -> None:
        if wakeups := self.manager.take_wakeups():
            for robot, other in enumerate(self.robots):
                if wakeups >> robot & 1:
                    self.at(self.now, self._ring, robot, other.alarm)

    def _start_order(self, robot: int) -> None:
        me = self.robots[robot]
        stops, me.repeats = me.orders.popleft()
        me.has_order, me.stops_ahead = True, deque(stops)
        self.last_start_at = self.now
        self.manager.start(robot, stops, me.repeats, self.clock)
        self._tick_off_stops(robot)

    def _end_order(self, robot: int, outcome: Kind) -> None:
        me = self.robots[robot]
        if not me.has_order:
            raise Foul(f"robot {robot} ends an order that it does not have")
        if outcome == Kind.DONE and (
            me.stops_ahead or self.referee.tracks[robot] != me.reached[-1:]
        ):
            raise Foul(f"robot {robot} is said to be done, on {self.referee.tracks[robot]}")
        if outcome == Kind.GAVE_UP and me.stops_ahead:
            cells: dict[bool, set[Cell]] = {False: set(), True: set()}
            for index, other in enumerate(self.robots):
                cells[other.has_order].add(self.referee.position(index))
            at, size = self.referee.position(robot), self.manager.size
            me.could_reach = can_reach(
                at, me.stops_ahead[0], cells[False], cells[True] - {at}, size
            )
        me.has_order, me.finished_at = False, self.now
        me.outcomes.append(outcome)

    def _tick_off_stops(self, robot: int) -> None:
        me, at = self.robots[robot], self.referee.position(robot)
        for _ in range(len(me.stops_ahead)):
            if me.stops_ahead[0] != at:
                return
            me.reached.append(me.stops_ahead.popleft())
            if me.repeats:
                me.stops_ahead.append(at)

    def _transmit(self, wire: str, length: int, pause_ms: float = 0) -> float:
        """Returns when the packet's last byte arrives."""
        start = max(self.now, self._wire_free_at[wire])
        self._wire_free_at[wire] = start + pause_ms + 1000 * length * BITS_PER_BYTE / self.line.baud
        return self._wire_free_at[wire]

    def _happens(self, chance: float) -> bool:
        return chance > 0 and self.rng.random() < chance

    def _lateness(self) -> float:
        return self.rng.uniform(0, self.line.late_ms) if self._happens(self.line.late) else 0

    def _send_command(self, robot: int, stops: Sequence[Cell], repeats: bool) -> None:
        def receive() -> None:
            self._transmit("out", ACKNOWLEDGEMENT_BYTES)
            self.order(robot, *stops, repeats=repeats)

        self.at(self._transmit("in", COMMAND_BYTES + 2 * (len(stops) - 1)), receive)

    def _send_step(self, robot: int, direction: int) -> None:
        me = self.robots[robot]
        if direction and not me.has_order and not self.manager.parked_robots_yield:
            raise Foul(f"robot {robot} is parked, and was told to move")
        me.steps += direction != 0
        me.probes += direction == 0
        arrival = self._transmit("out", STEP_BYTES)
        if me.is_dead or self._happens(self.line.lost):
            return
        me.ready_at = max(me.ready_at, arrival + self._lateness())
        if direction:
            self.referee.begin_step(robot, direction)
            me.ready_at += self.rng.uniform(*self.line.step_ms)
        self.at(me.ready_at, self._obey, robot, direction)

    def _obey(self, robot: int, direction: int) -> None:
        if direction:
            self.referee.end_step(robot)
            self._tick_off_stops(robot)
        arrival = self._transmit("in", REPORT_BYTES, self.line.report_pause_ms)
        if self.robots[robot].is_dead or self._happens(self.line.lost):
            return
        me, at = self.robots[robot], self.referee.position(robot)
        for _ in range(1 + self._happens(self.line.doubled)):
            me.reported_at = max(me.reported_at, arrival + self._lateness())
            self.at(me.reported_at, self.report, robot, at)
