"""The reference's rule, for comparison: head for the goal, and sidestep when blocked."""

from collections.abc import Sequence
from dataclasses import dataclass

from pytests.fleet.floors import HEIGHT, OFFSETS, WIDTH, Cell, chebyshev
from pytests.fleet.manager import Action, Kind

TURNS = (0, 1, -1, 2, -2, 3, -3, 4)
RETRY_MS = 50
# The rule itself never gives up. This is the benchmark's patience, in tries without a new best.
MAX_TRIES = 100


@dataclass
class _Robot:
    at: Cell
    to: Cell
    stops: Sequence[Cell] = ()
    repeats: bool = False
    best: int = WIDTH
    tries: int = 0


class Baseline:
    """It is granted our safety rules, so that only the choice of steps is compared."""

    size = (WIDTH, HEIGHT)
    parked_robots_yield = False

    def __init__(self) -> None:
        self.robots: dict[int, _Robot] = {}

    def add(self, robot: int, at: Cell) -> None:
        self.robots[robot] = _Robot(at, at)

    def is_idle(self, robot: int) -> bool:
        return not self.robots[robot].stops

    def start(self, robot: int, stops: Sequence[Cell], repeats: bool, now: int) -> None:
        at = self.robots[robot].at
        self.robots[robot] = _Robot(at, at, stops, repeats)

    def report(self, robot: int, at: Cell, now: int) -> None:
        self.robots[robot].at = at

    def take_wakeups(self) -> int:
        return 0

    def decide(self, robot: int, now: int) -> Action:
        me = self.robots[robot]
        if me.at != me.to or not me.stops:
            return Action(Kind.WAIT)
        if me.at == me.stops[0]:
            me.stops = [*me.stops[1:], me.at] if me.repeats else me.stops[1:]
            me.best = WIDTH
            if not me.stops:
                return Action(Kind.DONE)
        distance = chebyshev(me.at, me.stops[0])
        me.tries = 0 if distance < me.best else me.tries + 1
        me.best = min(me.best, distance)
        if me.tries > MAX_TRIES:
            me.stops = ()
            return Action(Kind.GAVE_UP)
        return self._step(me)

    def _step(self, me: _Robot) -> Action:
        (x, y), (goal_x, goal_y) = me.at, me.stops[0]
        heading = OFFSETS.index(((goal_x > x) - (goal_x < x), (goal_y > y) - (goal_y < y)))
        for turn in TURNS:
            direction = (heading - 1 + turn) % 8 + 1
            dx, dy = OFFSETS[direction]
            if self.is_safe(me.at, (x + dx, y + dy)):
                me.to = (x + dx, y + dy)
                return Action(Kind.STEP, direction)
        return Action(Kind.WAIT, wait_ms=RETRY_MS)

    def is_safe(self, at: Cell, to: Cell) -> bool:
        crossing = {(at[0], to[1]), (to[0], at[1])}
        return (
            0 <= to[0] < WIDTH
            and 0 <= to[1] < HEIGHT
            and not any(
                to in (r.at, r.to) or {r.at, r.to} == crossing for r in self.robots.values()
            )
        )
