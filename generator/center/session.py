"""The control center without its screen: it runs scripts, and answers for the robots."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, TextIO

from ..errors import FirmgenError
from ..host.device import Device
from ..plan import Plan
from ..spec import Spec
from ..talk.traffic import Packet, Traffic
from .commands import Command
from .floor import Floor
from .ledger import Ledger
from .sabotage import Saboteur
from .script import Script

RESTART_MS = 300
"""How long the line is left alone after a Reset, and after whatever still comes out."""

_URGENT = ("QU", "RE", "DF")
_POLL_MS = 5
_SHORTEST_WAIT_MS = 0.001
_VOCABULARY = """
    Reset AddRobot MoveRobot FollowPath Loop Stop Step HereIAm Acknowledgement ErrorReport Cell
    Direction FLOOR_WIDTH FLOOR_HEIGHT MAX_STOPS FIRST_ROBOT LAST_ROBOT STALL_TIMEOUT_MS UNUSED_TYPE
    """


def require_robot_protocol(spec: Spec, protocol: Any) -> None:
    if missing := [name for name in _VOCABULARY.split() if not hasattr(protocol, name)]:
        raise FirmgenError(
            f"{spec.path}: error: the control center needs a spec like robot_control, and this one "
            f"has no {missing[0]}; `firmgen serve` and `firmgen decode` work with any spec"
        )


@dataclass
class _Runner:
    """A script in progress. Its steps yield how many milliseconds to pause."""

    steps: Iterator[float]
    resume_ms: float = 0


class Session:
    def __init__(
        self, spec: Spec, protocol: Any, device: Device, log: TextIO | None = None
    ) -> None:
        self.spec = spec
        self.protocol = protocol
        self.device = device
        self.floor = Floor(protocol.FLOOR_WIDTH, protocol.FLOOR_HEIGHT)
        self.ledger = Ledger(spec, protocol, self.floor)
        self.traffic = Traffic(spec, protocol, log)
        self.saboteur = Saboteur(protocol, Plan(spec).receptions[0].intakes[0].framing)
        self.delay_us = 0
        self.has_sound = False
        self.has_quit = False
        self.waits_for_keys = False

        line = spec.links[0].line
        self._byte_ms = line.byte_ms if line else 0
        self._parser = protocol.parser("out")
        self._runners: list[_Runner] = []
        self._outbox: deque[Any] = deque()
        self._has_command_queued = False
        self._sent_ms, self._sent_size = 0.0, 0
        self._line_free_ms = 0.0
        self._restarted_ms = 0.0

    @property
    def is_busy(self) -> bool:
        """Whether there is more to send, or an answer to come."""
        return bool(self._runners or self._outbox) or self.ledger.is_waiting(self.device.now_ms)

    @property
    def is_unanswered(self) -> bool:
        """Whether commands have called for an answer, and none at all has come."""
        ledger = self.ledger
        has_asked = ledger.sent.total() > ledger.sent["reset"]
        return has_asked and not ledger.acknowledged and not ledger.errors

    @property
    def has_script(self) -> bool:
        return bool(self._runners)

    @property
    def is_waiting_for_key(self) -> bool:
        return any(runner.resume_ms == math.inf for runner in self._runners)

    def start(self, commands: Iterable[Command]) -> None:
        """They run after earlier ones, but do not wait for those that are paused."""
        self._runners.append(_Runner(pause for c in commands for pause in self._perform(c)))

    def enter(self, typed: Script) -> None:
        """Like `start`, but a command that is the way out of a slow line does not wait for it."""
        match list(islice(typed, 2)):
            case [command] if command.name in _URGENT:
                if command.name == "RE":
                    self._drop_waiting_commands()
                next(self._perform(command), None)
            case _:
                self.start(typed)

    def press_key(self) -> None:
        for runner in self._runners:
            if runner.resume_ms == math.inf:
                runner.resume_ms = 0

    def run(self, ms: float) -> None:
        until = self.device.now_ms + ms
        while True:
            wake = min(until, self._run_scripts(), self._transmit())
            wait = max(wake - self.device.now_ms, _SHORTEST_WAIT_MS)
            for event in self._parser.feed(self.device.read(wait_ms=wait, size=self._parser.needs)):
                self._receive(event)
            if self.device.now_ms >= until:
                return

    def _run_scripts(self) -> float:
        """One command waits at a time, so that reports get their turn. Gives when to go on."""
        while not self._has_command_queued and self._runners:
            now = self.device.now_ms
            runner = next((r for r in self._runners if r.resume_ms <= now), None)
            if runner is None:
                return min(r.resume_ms for r in self._runners)
            if (pause := next(runner.steps, None)) is None:
                self._runners.remove(runner)
            else:
                runner.resume_ms = now + pause
            if self.has_quit:
                self._runners.clear()
        return math.inf

    def _perform(self, command: Command) -> Iterator[float]:
        p, numbers = self.protocol, command.numbers
        cells = [p.Cell(x, y) for x, y in zip(numbers[1::2], numbers[2::2], strict=False)]
        match command.name:
            case "AD":
                yield self._queue(p.AddRobot(numbers[0], cells[0]))
            case "MV":
                yield self._queue(p.MoveRobot(numbers[0], cells[0]))
            case "PA":
                yield self._queue(p.FollowPath(numbers[0], cells))
            case "LP":
                yield self._queue(p.Loop(numbers[0], cells))
            case "ST":
                # Which robots there are is known only once every Add has its answer.
                while not numbers and self.ledger.is_waiting(self.device.now_ms):
                    yield _POLL_MS
                for address in numbers or sorted(self.floor.robots):
                    yield self._queue(p.Stop(address))
            case "RE":
                self._outbox.appendleft(p.Reset())
                self._has_command_queued = True
                self._hurry_line(0)
                yield 0
            case "FE":
                self.saboteur.force(*numbers)
            case "DF":
                self.delay_us = numbers[0]
                self._hurry_line(self.delay_us)
            case "DE":
                yield numbers[0]
            case "WA" if self.waits_for_keys:
                yield math.inf
            case "SO":
                self.has_sound = not self.has_sound
            case "QU":
                self.has_quit = True
                yield 0

    def _queue(self, command: Any) -> float:
        self._outbox.append(command)
        self._has_command_queued = True
        return 0

    def _drop_waiting_commands(self) -> None:
        """Scripts that are in a pause stay."""
        self._runners = [r for r in self._runners if r.resume_ms > self.device.now_ms]
        self._outbox = deque(m for m in self._outbox if isinstance(m, self.protocol.HereIAm))

    def _end_of_packet_ms(self, delay_us: int) -> float:
        return self._sent_ms + self._sent_size * (self._byte_ms + delay_us / 1000)

    def _hurry_line(self, delay_us: int) -> None:
        self._line_free_ms = min(self._line_free_ms, self._end_of_packet_ms(delay_us))

    def _transmit(self) -> float:
        """Sends no faster than the line can carry. Gives when to come back."""
        now, free_ms = self.device.now_ms, max(self._line_free_ms, self._restarted_ms)
        if not self._outbox or now < free_ms:
            return free_ms if self._outbox else math.inf
        message = self._outbox.popleft()
        data, is_intact = self.saboteur.encode(message)
        self.device.feed(data)
        self.traffic.record(Packet(now, True, data, message, "" if is_intact else "(spoilt)"))
        self._sent_ms, self._sent_size = now, len(data)
        self._line_free_ms = self._end_of_packet_ms(self.delay_us)
        if not isinstance(message, self.protocol.HereIAm):
            self._has_command_queued = False
            self.ledger.note_command(message, now, is_intact=is_intact)
        if is_intact and isinstance(message, self.protocol.Reset):
            self._outbox.clear()
            self._restarted_ms = self._end_of_packet_ms(0) + RESTART_MS
        return now

    def _receive(self, event: Any) -> None:
        p, message, now = self.protocol, event.message, self.device.now_ms
        remark = f"({event.fault.value})" if event.fault else ""
        self.traffic.record(Packet(now, False, event.raw, message, remark))
        if now < self._restarted_ms:
            self._restarted_ms = max(self._restarted_ms, now + RESTART_MS)
        if isinstance(message, p.Step) and isinstance(message.direction, p.Direction):
            if at := self.floor.step(message.robot, message.direction.name, now):
                self._outbox.append(p.HereIAm(message.robot, p.Cell(*at)))
        elif isinstance(message, p.Acknowledgement):
            self.ledger.note_acknowledgement(message.command)
        elif isinstance(message, p.ErrorReport):
            self.ledger.note_error(message.code)
