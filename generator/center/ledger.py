"""Matches the manager's answers to commands. They name no robot, but they come in order."""

from collections import Counter, deque
from typing import Any

from ..spec import Spec
from .floor import Floor, Order

ANSWER_TIMEOUT_MS = 3000


class Ledger:
    def __init__(self, spec: Spec, protocol: Any, floor: Floor) -> None:
        self._protocol = protocol
        self._floor = floor
        self._unanswered: deque[tuple[float, Any]] = deque()
        self._names = {message.id: message.name for message in spec.links[0].incoming}
        frame = spec.links[0].receive_frame
        faults = [frame.timeout_error, *(error for part in frame.parts for error in part.errors)]
        self._line_faults = {error.code for error in faults if error}
        self.sent: Counter[str] = Counter()
        self.acknowledged: Counter[str] = Counter()
        self.errors: list[int] = []

    def is_waiting(self, now_ms: float) -> bool:
        while self._unanswered and now_ms - self._unanswered[0][0] > ANSWER_TIMEOUT_MS:
            self._unanswered.popleft()
        return bool(self._unanswered)

    def note_command(self, command: Any, now_ms: float, *, is_intact: bool) -> None:
        self.sent[self._protocol.protocol.type_of(command).name] += 1
        if is_intact and isinstance(command, self._protocol.Reset):
            self._unanswered.clear()
            self._floor.robots.clear()
        elif is_intact:
            self._unanswered.append((now_ms, command))

    def note_acknowledgement(self, command_id: int) -> None:
        self.acknowledged[self._names.get(command_id, f"type {command_id}")] += 1
        # Commands before the one that it answers were lost on the way.
        while self._unanswered:
            command = self._unanswered.popleft()[1]
            if self._protocol.protocol.type_of(command).id == command_id:
                self._carry_out(command)
                return

    def note_error(self, code: int) -> None:
        self.errors.append(code)
        address = code - self._protocol.ErrorCode.GAVE_UP
        if self._protocol.FIRST_ROBOT <= address <= self._protocol.LAST_ROBOT:
            if (robot := self._floor.robots.get(address)) and robot.orders:
                robot.orders.popleft()
                robot.tick_off_goals()
        elif code not in self._line_faults and self._unanswered:
            self._unanswered.popleft()

    def _carry_out(self, command: Any) -> None:
        protocol, robot = self._protocol, self._floor.robots.get(command.robot)
        if isinstance(command, protocol.AddRobot):
            self._floor.add(command.robot, (command.at.x, command.at.y))
        elif robot and isinstance(command, protocol.Stop):
            robot.orders.clear()
        elif robot:
            stops = [command.goal] if isinstance(command, protocol.MoveRobot) else command.stops
            repeats = isinstance(command, protocol.Loop)
            cells = deque((stop.x, stop.y) for stop in stops)
            robot.orders.append(Order(protocol.protocol.type_of(command).name, cells, repeats))
            robot.tick_off_goals()
