"""Ticks in step with the wall's clock."""

import time
from collections.abc import Callable

from .gait import TICK


class Pacer:
    def __init__(self, tick: Callable[[], None], *, most_at_once: int) -> None:
        """Ticks that are later than `most_at_once` allows are dropped."""
        self._tick, self._most = tick, most_at_once
        self._latest, self._due = time.monotonic(), 0.0

    def keep_up(self, speed: float = 1) -> None:
        before, self._latest = self._latest, time.monotonic()
        self._due += (self._latest - before) * speed / TICK
        whole, self._due = divmod(self._due, 1)
        for _ in range(min(int(whole), self._most)):
            self._tick()

    def run(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            self.keep_up()
            time.sleep(max(self._latest + (1 - self._due) * TICK - time.monotonic(), 0))
