"""Seeded floors of each crowd family, as plain data. They are drawn for 40 × 19 and 13 robots."""

import math
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import product
from random import Random

Cell = tuple[int, int]

WIDTH, HEIGHT, ROBOTS = 40, 19, 13
OFFSETS = ((0, 0), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1))
"""Indexed by direction."""


@dataclass(frozen=True)
class Floor:
    """Robot i walks from starts[i] to goals[i], or round loops[i]. Commands come in that order."""

    starts: tuple[Cell, ...]
    goals: tuple[Cell, ...] = ()
    parked: tuple[Cell, ...] = ()
    loops: tuple[tuple[Cell, ...], ...] = ()
    gaps_ms: tuple[float, float] = (11, 30)
    """Between commands."""


def chebyshev(a: Cell, b: Cell) -> int:
    return max(abs(a[0] - b[0]), abs(a[1] - b[1]))


def fewest_steps(
    start: Cell, goal: Cell, parked: Iterable[Cell] = (), size: Cell = (WIDTH, HEIGHT)
) -> int | None:
    """By breadth-first search; None if there is no way."""
    seen = set(parked)
    if not seen:
        return chebyshev(start, goal)
    queue = deque([(start, 0)])
    while queue:
        (x, y), steps = queue.popleft()
        if (x, y) == goal:
            return steps
        for dx, dy in OFFSETS[1:]:
            cell = (x + dx, y + dy)
            if cell not in seen and 0 <= cell[0] < size[0] and 0 <= cell[1] < size[1]:
                seen.add(cell)
                queue.append((cell, steps + 1))
    return None


def can_reach(start: Cell, goal: Cell, parked: set[Cell], movable: set[Cell], size: Cell) -> bool:
    """By a search of every arrangement, unless there is more room than could matter."""

    def beside(cell: Cell) -> list[Cell]:
        around = ((cell[0] + dx, cell[1] + dy) for dx, dy in OFFSETS[1:])
        return [
            c for c in around if c not in parked and 0 <= c[0] < size[0] and 0 <= c[1] < size[1]
        ]

    room = [start]
    for cell in room:
        room += [other for other in beside(cell) if other not in room]
        if len(room) > 2 * ROBOTS:
            return fewest_steps(start, goal, parked, size) is not None
    seen = {first := (start, frozenset(movable.intersection(room)))}
    queue = deque([first] * (goal in room))
    while queue:
        at, others = queue.popleft()
        if at == goal:
            return True
        for mover in (at, *others):
            for to in set(beside(mover)) - others - {at}:
                state = (to, others) if mover == at else (at, others - {mover} | {to})
                if state not in seen:
                    seen.add(state)
                    queue.append(state)
    return False


def block(width: int, height: int, corner: Cell = (0, 0)) -> list[Cell]:
    return [(corner[0] + x, corner[1] + y) for x, y in product(range(width), range(height))]


def _arranged(
    rng: Random, trips: Iterable[tuple[Cell, Cell]], parked: Iterable[Cell] = ()
) -> Floor:
    """Mirrors the floor at random and shuffles the order of the commands."""
    flip_x, flip_y = rng.random() < 0.5, rng.random() < 0.5

    def mirrored(cells: Iterable[Cell]) -> tuple[Cell, ...]:
        return tuple(
            (WIDTH - 1 - x if flip_x else x, HEIGHT - 1 - y if flip_y else y) for x, y in cells
        )

    shuffled = list(trips)
    rng.shuffle(shuffled)
    starts, goals = zip(*shuffled, strict=True)
    return Floor(mirrored(starts), mirrored(goals), mirrored(parked))


def _both_ways(rng: Random, inside: list[Cell], walls: list[Cell]) -> Floor:
    """Of the robots that are not walls, half leave `inside` while the others enter it."""
    movers = ROBOTS - len(walls)
    leaving = (movers + rng.randrange(2)) // 2
    outside = [cell for cell in block(WIDTH, HEIGHT) if cell not in inside and cell not in walls]
    starts = rng.sample(inside, leaving) + rng.sample(outside, movers - leaving)
    goals = rng.sample(outside, leaving) + rng.sample(inside, movers - leaving)
    return _arranged(rng, zip(starts, goals, strict=True), walls)


def scattered(rng: Random) -> Floor:
    cells = block(WIDTH, HEIGHT)
    return _arranged(rng, zip(rng.sample(cells, ROBOTS), rng.sample(cells, ROBOTS), strict=True))


def columns(rng: Random) -> Floor:
    """Two solid columns change sides, each robot head-on with the one in its row."""
    west, east = rng.randrange(0, 15), rng.randrange(25, WIDTH)
    south = rng.randrange(HEIGHT - 6)
    trips = [((west, y), (east, y)) for y in range(south, south + 7)]
    return _arranged(rng, trips + [(goal, start) for start, goal in trips[:6]])


def pocket(rng: Random) -> Floor:
    """A U of nine parked robots round six cells. Two robots leave it while two enter."""
    inside = block(3, 2, (1, 1))
    walls = [cell for cell in block(5, 3) if cell not in inside]
    if rng.random() < 0.5:
        inside, walls = [(y, x) for x, y in inside], [(y, x) for x, y in walls]
    dx, dy = rng.randrange(2, WIDTH - 7), rng.randrange(2, HEIGHT - 7)
    inside, walls = ([(x + dx, y + dy) for x, y in cells] for cells in (inside, walls))
    return _both_ways(rng, inside, walls)


def ring(rng: Random) -> Floor:
    radius, phase = rng.randint(4, 9), rng.uniform(0, math.tau)
    x, y = rng.randrange(radius, WIDTH - radius), rng.randrange(radius, HEIGHT - radius)
    angles = [phase + math.tau * robot / ROBOTS for robot in range(ROBOTS)]
    spokes = [(round(radius * math.cos(a)), round(radius * math.sin(a))) for a in angles]
    return _arranged(rng, [((x + dx, y + dy), (x - dx, y - dy)) for dx, dy in spokes])


def room(rng: Random) -> Floor:
    """Parked robots wall off 3 × 3 to 4 × 4 cells of a corner, but for a door one cell wide."""
    width, height = rng.randint(3, 4), rng.randint(3, 4)
    inside = block(width, height)
    walls = [cell for cell in block(width + 1, height + 1) if cell not in inside]
    walls.remove(rng.choice(walls[:-1]))
    return _both_ways(rng, inside, walls)


def edge_swaps(rng: Random) -> Floor:
    """Six pairs in an unbroken row along an edge, with a parked robot at its end."""
    if rng.random() < 0.5:
        row = block(ROBOTS, 1, (rng.randrange(WIDTH - ROBOTS + 1), 0))
    else:
        row = block(1, ROBOTS, (0, rng.randrange(HEIGHT - ROBOTS + 1)))
    return _arranged(rng, [(row[i], row[i ^ 1]) for i in range(ROBOTS - 1)], row[-1:])


def corner(rng: Random) -> Floor:
    """Robots on 13 cells of a 4 × 4 corner take each other's places, in any permutation."""
    cells = rng.sample(block(4, 4), ROBOTS)
    return _arranged(rng, zip(cells, rng.sample(cells, ROBOTS), strict=True))


def dead_end(rng: Random) -> Floor:
    """Two to five robots enter, leave or change places in a passage one cell wide along an edge."""
    length = rng.randint(3, 8)
    movers = rng.randint(2, min(length, ROBOTS - length, 5))
    cells = block(length, 1) + rng.sample(block(3, 3, (length, 0)), rng.choice([0, 0, 2]))
    trips = zip(rng.sample(cells, movers), rng.sample(cells, movers), strict=True)
    return _arranged(rng, trips, block(length, 1, (0, 1)))


def gathering(rng: Random) -> Floor:
    """Robots from all over the floor fill 13 cells of a 4 × 4 corner."""
    starts = rng.sample(block(WIDTH, HEIGHT), ROBOTS)
    return _arranged(rng, zip(starts, rng.sample(block(4, 4), ROBOTS), strict=True))


def typed(rng: Random) -> Floor:
    """A dense crowd in a corner, on an edge or in the open, whose commands a person types."""
    width, height = rng.choice([(7, 2), (2, 7), (5, 3), (4, 4), (5, 4), (13, 1)])
    cells = block(width, height, rng.choice([(0, 0), (0, 0), (9, 0), (9, 5)]))
    goals = rng.sample(cells, ROBOTS)
    starts = rng.choice([goals, cells, cells, block(WIDTH, HEIGHT)])
    floor = _arranged(rng, zip(rng.sample(starts, ROBOTS), goals, strict=True))
    gaps = rng.choice([(60, 60), (300, 300), (1500, 1500), (11, 1500)])
    return replace(floor, gaps_ms=gaps)


def shared_loops(rng: Random) -> Floor:
    """Each loop visits two to four of the same six stops."""
    cells = block(WIDTH, HEIGHT)
    stops = rng.sample(cells, 6)
    loops = tuple(tuple(rng.sample(stops, rng.randint(2, 4))) for _ in range(ROBOTS))
    return Floor(tuple(rng.sample(cells, ROBOTS)), loops=loops)


FAMILIES: dict[str, Callable[[Random], Floor]] = {
    draw.__name__: draw
    for draw in (
        *(scattered, columns, pocket, ring, room, edge_swaps, corner),
        *(dead_end, gathering, typed, shared_loops),
    )
}


def draw_floor(family: str, seed: int) -> Floor:
    return FAMILIES[family](Random(f"{family} {seed}"))
