"""The maze logic: seven states, and the loops that keep the robot straight in each."""

from collections.abc import Callable
from enum import Enum
from math import degrees, inf, radians

from . import assumed
from .chart import Chart
from .gait import STILL, TICK, Motion
from .locator import CELL, Locator, cell_at
from .pid import Pid
from .senses import LEFT, RIGHT, Range, Senses
from .settings import Settings, clamp

_LOOK_SECONDS = 0.5
"""To come to rest, and for the board's means to catch up."""
_CLOSING_RATE = 3
"""Near its goal, it would cover what is left this many times in a second."""
_NEAR_ENOUGH, _STRAIGHT_ENOUGH = 15, radians(2)
_FRONT_CM_IN_THE_MIDDLE = (CELL / 2 - assumed.FRONT_AHEAD) / 10

# Our own shapes, by whether there is a way ahead and how many there are to the sides.
_JUNCTIONS = {
    (False, 0): "a dead end",
    (True, 0): "a corridor",
    (False, 1): "junction A, a bend",
    (True, 1): "junction B, a side turning",
    (False, 2): "junction C, a T",
    (True, 2): "junction D, a crossing",
}
_WAYS = {1: "ahead", 1j: "left", -1j: "right", -1: "back"}


class State(Enum):
    EVALUATE = "evaluate junction"
    WALK_FORWARD = "walk forward"
    WALK_SIDEWAYS = "walk sideways"
    STEP_ROTATE = "step-rotate"
    STEP_FORWARD = "step forward"
    STEP_SIDEWAYS = "step sideways"
    WIN = "win"


_FORWARD, _SIDEWAYS = ("v", "omega"), ("front", "omega")
ACTIVE_LOOPS = {
    State.WALK_FORWARD: _FORWARD,
    State.STEP_FORWARD: _FORWARD,
    State.WALK_SIDEWAYS: _SIDEWAYS,
    State.STEP_SIDEWAYS: _SIDEWAYS,
}


class Pilot:
    def __init__(self, settings: Settings, log: Callable[[str], None]) -> None:
        self.state = State.EVALUATE
        self.has_given_up = False
        self._settings, self._log = settings, log
        self._loops = {name: Pid(gains) for name, gains in settings.gains.items()}
        self._me, self._chart = Locator(), Chart()
        self._seconds = 0.0
        """In this state."""
        self._goal = 0j
        """In cells. Only in a cell's middle is there a junction to evaluate."""
        self._came_sideways = self._has_seen_walls = False
        self._latest_clearing: complex | None = None

    def tick(self, senses: Senses | None, moved: Motion) -> Motion:
        """`moved` is the gait's latest. Without senses it waits."""
        self._me.move(moved, senses.gyro if senses else degrees(moved.turning))
        if senses is None:
            return STILL
        self._seconds += TICK
        self._sight(senses)
        return self._settings.limit(self._regulated(self._act(senses, moved)))

    def _act(self, senses: Senses, moved: Motion) -> Motion:
        match self.state:
            case State.EVALUATE:
                return self._evaluate(senses)
            case State.WALK_FORWARD:
                return self._walk_forward(senses, moved)
            case State.WALK_SIDEWAYS:
                return self._walk_sideways(senses)
            case State.STEP_ROTATE:
                return self._step_rotate()
            case State.STEP_FORWARD:
                return self._step_forward(senses)
            case State.STEP_SIDEWAYS:
                return self._step_sideways(senses)
            case State.WIN:
                return STILL

    def _enter(self, state: State, goal: complex = 0j) -> Motion:
        self.state, self._goal, self._seconds, self._has_seen_walls = state, goal, 0, False
        return STILL

    def _sight(self, senses: Senses) -> None:
        if self.state in ACTIVE_LOOPS or (self.state is State.EVALUATE and self._is_at_rest):
            self._me.sight_sides(senses, is_moving=self.state is not State.EVALUATE)
            self._me.sight_front(senses, is_passing=ACTIVE_LOOPS.get(self.state) == _SIDEWAYS)

    @property
    def _is_at_rest(self) -> bool:
        return self._seconds > _LOOK_SECONDS / 2

    def _regulated(self, motion: Motion) -> Motion:
        """No loop acts in the direction of travel."""
        offset = -self._me.offset / assumed.FULL_OFFSET
        errors = {
            "front": offset.real,
            "v": offset.imag,
            "omega": -self._me.skew / assumed.FULL_SKEW,
        }
        outputs = dict.fromkeys(errors, 0.0)
        for name, loop in self._loops.items():
            if name in ACTIVE_LOOPS.get(self.state, ()):
                outputs[name] = clamp(loop.step(errors[name]), 1)
            else:
                loop.reset()
        return Motion(
            motion.velocity + complex(outputs["front"], outputs["v"]) * self._settings.velocity,
            motion.turning + outputs["omega"] * self._settings.top_turning,
        )

    def _evaluate(self, senses: Senses) -> Motion:
        if self._seconds < _LOOK_SECONDS or self.has_given_up:
            return STILL
        cell, facing = self._me.cell, self._me.facing
        junction = self._note_junction(senses)
        if self._is_outside(senses):
            self._log("out in the open: a win")
            return self._enter(State.WIN)
        if (way := self._chart.way_on(cell, facing)) is None:
            self._log("there is no way out")
            self.has_given_up = True
            return STILL
        self._came_sideways = self._is_for_sideways(senses, way)
        junction = "junction E, a jog" if self._came_sideways else junction
        self._log(f"{junction}: {_WAYS[way / facing]}")
        if self._came_sideways:
            return self._enter(State.WALK_SIDEWAYS, cell + way)
        if way == facing:
            return self._leave_cell()
        self._me.face(way)
        return self._enter(State.STEP_ROTATE)

    def _note_junction(self, senses: Senses) -> str:
        """Where a side's two sensors disagree, the one that sees a wall is believed."""
        pairs = {
            side: [each > Range.SHORT for each in senses.beside(side)] for side in (LEFT, RIGHT)
        }
        facing, is_open_ahead = self._me.facing, senses.ahead > Range.SHORT
        ways = {facing * side * 1j: all(pair) for side, pair in pairs.items()}
        self._chart.note(self._me.cell, {facing: is_open_ahead, **ways})
        if any(front != rear for front, rear in pairs.values()):
            return "an unknown junction"
        return _JUNCTIONS[is_open_ahead, sum(ways.values())]

    def _is_outside(self, senses: Senses) -> bool:
        """One cell with no wall in sight may be a crossing. Two in a row cannot be."""
        if min(senses.ahead, *senses.beside(LEFT), *senses.beside(RIGHT)) < Range.LONG:
            return False
        previous, self._latest_clearing = self._latest_clearing, self._me.cell
        return previous is not None and abs(previous - self._me.cell) == 1

    def _is_for_sideways(self, senses: Senses, way: complex) -> bool:
        """Along a wall ahead: into a recess one cell deep, or back from one that led nowhere."""
        side, beyond = (way / self._me.facing).imag, self._me.cell + way
        if not side or senses.ahead > Range.SHORT:
            return False
        if beyond in self._chart.visited:
            return self._came_sideways and self._chart.is_open(beyond, self._me.facing) is False
        return max(senses.beside(int(side))) is Range.MEDIUM

    def _leave_cell(self) -> Motion:
        """Blindly, as far as the next cell's edge, since the sides of this one are open."""
        return self._enter(State.STEP_FORWARD, self._me.cell + self._me.facing / 2)

    def _step_rotate(self) -> Motion:
        if abs(self._me.skew) < _STRAIGHT_ENOUGH:
            return self._leave_cell()
        return Motion(turning=-_CLOSING_RATE * self._me.skew)

    def _step_forward(self, senses: Senses) -> Motion:
        left = -self._me.offset_from(self._goal).real
        is_for_middle = self._goal == cell_at(CELL * self._goal)
        if senses.front < _FRONT_CM_IN_THE_MIDDLE + _NEAR_ENOUGH / 10:
            return self._enter(State.EVALUATE)
        if is_for_middle and left < _NEAR_ENOUGH:
            return self._enter(State.EVALUATE)
        if left < 0:
            self._enter(State.WALK_FORWARD)
        return Motion(min(_CLOSING_RATE * left if is_for_middle else inf, self._settings.velocity))

    def _walk_forward(self, senses: Senses, moved: Motion) -> Motion:
        me = self._me
        is_walled = senses.beside(LEFT)[0] is senses.beside(RIGHT)[0] is Range.SHORT
        if is_walled and senses.ahead > Range.SHORT:
            self._has_seen_walls = True
            if abs(me.offset.real) < CELL / 8:
                self._chart.note(
                    me.cell, {me.facing: True, me.facing * 1j: False, me.facing * -1j: False}
                )
        else:
            if self._has_seen_walls and not is_walled:
                me.sight_end_of_wall(moved)
            self._enter(State.STEP_FORWARD, cell_at(me.place + me.facing * CELL / 4))
        return Motion(self._settings.velocity)

    def _walk_sideways(self, senses: Senses) -> Motion:
        if senses.ahead > Range.SHORT:
            self._enter(State.STEP_SIDEWAYS, self._goal)
        motion = self._sideways()
        return self._enter(State.EVALUATE) if motion == STILL else motion

    def _step_sideways(self, senses: Senses) -> Motion:
        if (motion := self._sideways()) != STILL:
            return motion
        self._note_junction(senses)
        self._came_sideways = False
        return self._leave_cell()

    def _sideways(self) -> Motion:
        left = -self._me.offset_from(self._goal).imag
        speed = clamp(_CLOSING_RATE * left, self._settings.velocity)
        return STILL if abs(left) < _NEAR_ENOUGH else Motion(1j * speed)
