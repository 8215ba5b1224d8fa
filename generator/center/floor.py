"""The simulated robots. Like the real ones, they never refuse a Step."""

from collections import deque
from dataclasses import dataclass, field

Cell = tuple[int, int]

TRAIL_CELLS = 16


@dataclass
class Order:
    command: str
    stops: deque[Cell]
    repeats: bool


@dataclass
class Robot:
    at: Cell
    steps: int = 0
    reports: int = 0
    direction: str = ""
    has_crashed: bool = False
    trail: deque[tuple[Cell, float]] = field(default_factory=lambda: deque(maxlen=TRAIL_CELLS))
    """The cells that it has left, and when."""
    orders: deque[Order] = field(default_factory=deque)
    """What the manager has acknowledged, and not yet been seen to carry out."""

    @property
    def goal(self) -> Cell | None:
        return self.orders[0].stops[0] if self.orders else None

    def tick_off_goals(self) -> None:
        while self.goal == self.at:
            order = self.orders[0]
            if order.repeats and len(set(order.stops)) == 1:
                return
            order.stops.rotate(-1)
            if not order.repeats:
                order.stops.pop()
            if not order.stops:
                self.orders.popleft()


class Floor:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self.robots: dict[int, Robot] = {}
        self.steps = 0
        self.probes = 0
        self.collisions: list[str] = []

    @property
    def positions(self) -> dict[int, Cell]:
        return {address: robot.at for address, robot in sorted(self.robots.items())}

    def add(self, address: int, at: Cell) -> None:
        self.robots[address] = Robot(at)
        self._arrive(address, at)

    def step(self, address: int, direction: str, now_ms: float) -> Cell | None:
        """Carries out a Step such as "NE" or "NONE". Gives the robot's report, if it makes one."""
        robot = self.robots.get(address)
        if robot is None or robot.has_crashed:
            return None
        if direction == "NONE":
            self.probes += 1
        else:
            self.steps += 1
            robot.steps += 1
            robot.direction = direction
            robot.trail.append((robot.at, now_ms))
            x = robot.at[0] + ("E" in direction) - ("W" in direction)
            y = robot.at[1] + ("N" in direction) - ("S" in direction)
            if not self._arrive(address, (x, y)):
                return None
            robot.tick_off_goals()
        robot.reports += 1
        return robot.at

    def _arrive(self, address: int, at: Cell) -> bool:
        robot = self.robots[address]
        if not (0 <= at[0] < self.width and 0 <= at[1] < self.height):
            self.collisions.append(f"robot {address} stepped off the floor from {robot.at}")
            robot.has_crashed = True
            return False
        robot.at = at
        for other_address, other in self.robots.items():
            if other.at == at and other is not robot:
                self.collisions.append(f"robot {address} ran into robot {other_address} at {at}")
                robot.has_crashed = other.has_crashed = True
                return False
        return True
