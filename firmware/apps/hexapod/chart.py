"""What the robot has seen of the maze. Cells and directions are whole complex numbers."""

from collections import deque

TURNS = (1, 1j, -1j, -1)
"""In the order of preference: straight on, left, right and back."""

# A way that has not been seen is likelier a wall than not, so a known one nearby goes first.
_DETOUR_FOR_A_KNOWN_WAY = 2


class Chart:
    def __init__(self) -> None:
        self.visited: set[complex] = set()
        self._is_open: dict[complex, bool] = {}
        """By the point half way between two cells."""

    def note(self, cell: complex, ways: dict[complex, bool]) -> None:
        self.visited.add(cell)
        self._is_open |= {cell + way / 2: is_open for way, is_open in ways.items()}

    def is_open(self, cell: complex, way: complex) -> bool | None:
        return self._is_open.get(cell + way / 2)

    def way_on(self, start: complex, facing: complex) -> complex | None:
        """The first step towards the nearest place that is new, if there is any."""
        found: list[tuple[float, complex]] = []
        reached, queue = {start}, deque([(start, 0j, 0)])
        while queue:
            cell, first, steps = queue.popleft()
            for way in (facing * turn for turn in TURNS):
                is_open, beyond = self.is_open(cell, way), cell + way
                if is_open is None and beyond not in self.visited:
                    found.append((steps + _DETOUR_FOR_A_KNOWN_WAY, first or way))
                elif is_open and beyond not in self.visited:
                    found.append((steps, first or way))
                elif is_open and beyond not in reached:
                    reached.add(beyond)
                    queue.append((beyond, first or way, steps + 1))
        return min(found, key=lambda each: each[0])[1] if found else None
