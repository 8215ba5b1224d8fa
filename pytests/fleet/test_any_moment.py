"""Add, Stop and new orders at random moments, in a corner too small for them."""

from random import Random

import pytest

from pytests.fleet.floors import ROBOTS, block
from pytests.fleet.simulator import BAD_LINE, TIMINGS, Simulator

LINES = [*TIMINGS[:2], BAD_LINE]


def interfere(run, rng, cells):
    robot, chance = rng.randrange(len(run.robots)), rng.random()
    if chance < 0.25 and len(run.robots) < ROBOTS:
        run.add(rng.choice([cell for cell in block(9, 9) if not run.manager.is_taken(cell)]))
    elif chance < 0.4:
        run.stop(robot)
    else:
        stops = rng.choices(cells, k=rng.choice((1, 1, 2, 4)))
        run.order(robot, *stops, repeats=rng.random() < 0.15)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("kind", ["new_manager", "new_yielding_manager"])
def test_nobody_crashes_or_starves_and_every_position_is_known(request, kind, seed):
    rng, manager = Random(seed), request.getfixturevalue(kind)()
    cells = block(rng.randint(4, 7), rng.randint(4, 7))
    run = Simulator(manager, LINES[seed % len(LINES)], seed, epoch=2**32 - 5000)
    for cell in rng.sample(cells, 6):
        run.add(cell)
    for _ in range(60):
        interfere(run, rng, cells)
        run.run_for(rng.choice((0, 10, 100, 500)))

    before = [(len(robot.reached), len(robot.outcomes)) for robot in run.robots]
    run.run_for(60_000)
    for robot, earlier in zip(run.robots, before, strict=True):
        is_at_rest = not robot.has_order or (robot.repeats and len(set(robot.stops_ahead)) == 1)
        assert is_at_rest or (len(robot.reached), len(robot.outcomes)) != earlier

    for robot in range(len(run.robots)):
        run.stop(robot)
    run.finish()
    taken = {cell for cell in block(*manager.size) if manager.is_taken(cell)}
    assert taken == {run.referee.position(robot) for robot in range(len(run.robots))}
