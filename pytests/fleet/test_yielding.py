"""With `parked_robots_yield: 1`."""

import pytest

from pytests.benchmarks.crowds import TARGETS_IF_YIELDING
from pytests.fleet.floors import Floor, block, draw_floor
from pytests.fleet.manager import Kind
from pytests.fleet.simulator import BAD_LINE, TIMINGS, Simulator

WALLED_IN = Floor(starts=((0, 0),), goals=((9, 9),), parked=((0, 1), (1, 1), (1, 0)))


def positions(run):
    return tuple(run.referee.position(robot) for robot in range(len(run.robots)))


def test_parked_robots_let_another_out_and_go_back_only_if_the_spec_says_so(
    new_manager, new_yielding_manager
):
    assert Simulator(new_manager()).load(WALLED_IN).finish().outcomes == [Kind.GAVE_UP]
    run = Simulator(new_yielding_manager()).load(WALLED_IN).finish()
    assert (run.outcomes, positions(run)) == ([Kind.DONE], WALLED_IN.goals + WALLED_IN.parked)


def test_they_stay_while_there_is_a_way_round(new_yielding_manager):
    floor = Floor(((0, 0),), ((9, 0),), tuple(block(1, 12, (4, 0))))
    run = Simulator(new_yielding_manager()).load(floor).finish()
    assert run.outcomes == [Kind.DONE] and run.steps == run.robots[0].steps


def test_one_keeps_its_own_cell_from_a_robot_that_is_sent_there(new_yielding_manager):
    run = Simulator(new_yielding_manager()).load(Floor(((0, 0),), ((5, 5),), ((5, 5),))).finish()
    assert (run.outcomes, run.robots[1].steps) == ([Kind.GAVE_UP], 0)


def test_the_cell_that_one_will_come_back_to_stays_taken(new_yielding_manager):
    run, was_vacant = Simulator(new_yielding_manager()).load(WALLED_IN), False
    while not run.outcomes:
        run.run_for(5)
        assert all(map(run.manager.is_taken, WALLED_IN.parked))
        was_vacant |= not set(WALLED_IN.parked) <= set(positions(run))
    assert was_vacant


@pytest.mark.parametrize("family", TARGETS_IF_YIELDING)
def test_every_crowd_arrives_and_every_parked_robot_is_back(new_yielding_manager, family):
    for seed in range(160):
        floor, line = draw_floor(family, seed), (*TIMINGS, BAD_LINE)[seed % 4]
        run = Simulator(new_yielding_manager(), line, seed).load(floor).finish()
        assert run.outcomes == [Kind.DONE] * len(floor.goals)
        assert positions(run) == floor.goals + floor.parked
