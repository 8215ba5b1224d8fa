"""A sample of the crowd benchmark, and the referee that it relies on."""

import pytest

from pytests.benchmarks.crowds import TARGETS, measure_family, meets
from pytests.fleet.baseline import Baseline
from pytests.fleet.floors import (
    FAMILIES,
    HEIGHT,
    OFFSETS,
    ROBOTS,
    WIDTH,
    block,
    can_reach,
    draw_floor,
)
from pytests.fleet.referee import Foul, Referee

SAMPLE = {"corner": 300, "shared_loops": 12}


@pytest.mark.parametrize("family", FAMILIES)
def test_family_meets_its_target(new_manager, family):
    result = measure_family(new_manager, family, range(SAMPLE.get(family, 60)))
    assert meets(TARGETS[family], result), result


@pytest.mark.parametrize("family", ["pocket", "room", "corner", "dead_end", "typed"])
def test_family_defeats_the_baseline(family):
    assert measure_family(Baseline, family, range(6))["arrive"] < 1


@pytest.mark.parametrize("family", FAMILIES)
def test_floors_are_full_and_well_formed(family):
    cells = set(block(WIDTH, HEIGHT))
    for seed in range(50):
        floor = draw_floor(family, seed)
        robots = len(floor.starts + floor.parked)
        assert robots == ROBOTS or (family == "dead_end" and robots < ROBOTS)
        assert len(cells & {*floor.starts, *floor.parked}) == robots
        assert floor.loops or len(cells & {*floor.goals, *floor.parked}) == robots


@pytest.mark.parametrize(
    ("offset", "foul"),
    [
        ((0, -1), "off the floor"),
        ((-1, 0), "runs into"),
        ((0, 1), "runs into"),
        ((-1, 1), "crosses"),
    ],
)
def test_the_referee_calls_fouls(offset, foul):
    referee = Referee(WIDTH, HEIGHT)
    referee.place(0, (0, 0))
    referee.place(1, (1, 0))
    referee.begin_step(0, OFFSETS.index((1, 1)))
    with pytest.raises(Foul, match=foul):
        referee.begin_step(1, OFFSETS.index(offset))


def test_a_needless_give_up_is_told_from_a_hopeless_one():
    passage, size = {(x, 1) for x in range(4)}, (WIDTH, HEIGHT)
    assert can_reach((3, 0), (0, 0), passage, {(1, 0)}, size)
    assert not can_reach((3, 0), (0, 0), passage | {(1, 0)}, set(), size)
    assert not can_reach((3, 0), (0, 0), passage | {(4, 0), (4, 1)}, {(1, 0)}, size)
    assert measure_family(Baseline, "dead_end", range(6))["needless"] > 0
