"""Keeps a virtual clock in step with the wall's."""

import time
from typing import Protocol

_LONGEST_CATCH_UP_MS = 250


class Clocked(Protocol):
    @property
    def now_ms(self) -> float: ...


class Pacer:
    def __init__(self, device: Clocked) -> None:
        self._device = device
        self._offset_ms = 1000 * time.monotonic() - device.now_ms

    def due_ms(self) -> float:
        """How far the device is behind. After a long stall it gives up the lost time."""
        behind = 1000 * time.monotonic() - self._offset_ms - self._device.now_ms
        self._offset_ms += max(behind - _LONGEST_CATCH_UP_MS, 0)
        return min(behind, _LONGEST_CATCH_UP_MS)
