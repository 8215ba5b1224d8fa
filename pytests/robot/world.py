"""Robots on the far end of the line, the faults of that line, and a referee."""

import heapq
from collections import Counter, defaultdict
from itertools import count
from random import Random

from pytests.robot.wire import ACK, ADD, ERROR, MOVE, OFFSETS, REPLY_BYTES, STEP, read_reply, report
from pytests.robot.wire import command as encode

LINE_FAULTS = range(1, 6)
GAVE_UP = 100


class World:
    """Fails at a crash, and at any Step that could be one if the robots moved slowly."""

    def __init__(self, device, size=(40, 19), seed=0):
        self.device = device
        self.size = size
        self.rng = Random(seed)
        self.fault_rate = 0.0
        self.dead = set()
        self.at = {}
        self.paths = defaultdict(list)
        self.probes = Counter()
        self.answers = []
        self.line_faults = []
        self.gave_up = []
        self.commands = 0
        self._left = {}
        self._placing = {}
        self._unread = b""
        self._later = []
        self._order = count()
        self._step_due = defaultdict(float)
        self._report_due = defaultdict(float)

    @property
    def steps(self):
        return sum(map(len, self.paths.values()))

    def send(self, kind, robot, *cells):
        if kind == ADD:
            self._placing[self.commands] = robot, cells[0]
        self.commands += 1
        self.device.feed(encode(kind, robot, *cells))

    def ask(self, kind, robot, *cells):
        """Gives "ack", or the error's code."""
        self.send(kind, robot, *cells)
        self.run_until(lambda: len(self.answers) == self.commands)
        return self.answers[-1]

    def place(self, cells):
        for robot, cell in enumerate(cells, 3):
            assert self.ask(ADD, robot, cell) == "ack"

    def drive(self, goals, within_ms=120_000):
        """Sends robots from address 3 on to their goals, and waits until all stand there."""
        for robot, goal in enumerate(goals, 3):
            self.send(MOVE, robot, goal)
        self.run_until(lambda: all(self.at[r] == g for r, g in enumerate(goals, 3)), within_ms)

    def run_until(self, condition, within_ms=20_000):
        deadline = self.device.now_ms + within_ms
        while not condition():
            assert self.device.now_ms < deadline, f"{self.at=} {self.gave_up=} {self.answers[-5:]=}"
            self._pump(deadline)

    def run(self, ms):
        deadline = self.device.now_ms + ms
        while self.device.now_ms < deadline:
            self._pump(deadline)

    def _pump(self, deadline):
        now = self.device.now_ms
        wake = min(deadline, self._later[0][0]) if self._later else deadline
        wanted = REPLY_BYTES - len(self._unread)
        self._unread += self.device.read(wait_ms=max(wake - now, 0.001), size=wanted)
        while len(self._unread) >= REPLY_BYTES:
            data, self._unread = self._unread[:REPLY_BYTES], self._unread[REPLY_BYTES:]
            self._hear(*read_reply(data))
        while self._later and self._later[0][0] <= self.device.now_ms:
            _, _, action, arguments = heapq.heappop(self._later)
            action(*arguments)

    def _at_time(self, ms, action, *arguments):
        heapq.heappush(self._later, (ms, next(self._order), action, arguments))

    def _fault(self, *kinds):
        return self.rng.choice(kinds) if self.rng.random() < self.fault_rate else None

    def _hear(self, kind, destination, value):
        if kind == STEP:
            # A damaged Step is a lost one. A late one holds up those behind it.
            fault = self._fault("lost", "damaged", "late")
            if fault in (None, "late") and destination not in self.dead:
                due = self.device.now_ms + (self.rng.uniform(0, 1500) if fault else 0)
                self._step_due[destination] = due = max(due, self._step_due[destination])
                self._at_time(due, self._step, destination, value)
        elif kind == ERROR and value in LINE_FAULTS:
            self.line_faults.append(value)
        elif kind == ERROR and value > GAVE_UP:
            self.gave_up.append(value - GAVE_UP)
        else:
            robot, cell = self._placing.pop(len(self.answers), (None, None))
            self.answers.append("ack" if kind == ACK else value)
            if robot and kind == ACK:
                assert cell not in self.at.values()
                self.at[robot] = cell

    def _step(self, robot, direction):
        if direction:
            (x, y), (dx, dy) = self.at[robot], OFFSETS[direction]
            self._move(robot, (x, y), (x + dx, y + dy))
        else:
            self.probes[robot] += 1
        fault, arguments = (
            self._fault("lost", "damaged", "doubled", "late"),
            (robot, self.at[robot]),
        )
        # A late report holds up the robot's later ones, and a copy is right behind its original.
        for is_late in {None: [False], "late": [True], "doubled": [False, True]}.get(fault, []):
            delay = is_late * self.rng.choice([0, 50, 2000]) * self.rng.random()
            due = self._report_due[robot] = max(self.device.now_ms + delay, self._report_due[robot])
            self._at_time(due, self._report, *arguments)
        if fault == "damaged":
            data = bytearray(report(*arguments))
            data[self.rng.choice([0, 1, 2, 4, 5, 6, 7, 8, 9])] ^= 1 << self.rng.randrange(8)
            self.device.feed(bytes(data))

    def _move(self, robot, start, end):
        assert 0 <= end[0] < self.size[0] and 0 <= end[1] < self.size[1], f"{robot} left the floor"
        assert end not in self.at.values(), f"{robot} crashed at {end}"
        for other, left in self._left.items():
            assert other == robot or end != left, f"{robot} took {end} before {other} reported"
            crossing = {(start[0], end[1]), (end[0], start[1])}
            assert other == robot or {left, self.at[other]} != crossing, f"{robot} crossed {other}"
        self._left[robot], self.at[robot] = start, end
        self.paths[robot].append(end)

    def _report(self, robot, cell):
        if cell == self.at[robot]:
            self._left.pop(robot, None)
        self.device.feed(report(robot, cell))
