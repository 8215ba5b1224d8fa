"""Motion, on the wire of any target."""

from random import Random

import pytest

from pytests.fleet.floors import block, draw_floor, fewest_steps
from pytests.robot.wire import ADD, LOOP, MOVE, PATH, STOP

pytestmark = pytest.mark.firmgen("spec/robot_control.yaml")


def test_a_robot_alone_takes_the_fewest_steps(world):
    world.place([(0, 0)])
    world.drive([(39, 7)])
    world.run(100)
    assert (world.steps, world.probes[3]) == (39, 0)


def test_it_takes_the_fewest_around_parked_robots_and_moves_none(world):
    wall = [(10, y) for y in range(12)]
    world.place([(8, 2), *wall])
    world.drive([(12, 2)])
    assert world.steps == len(world.paths[3]) == fewest_steps((8, 2), (12, 2), wall)


def test_commands_run_in_order_and_a_path_visits_each_stop(world):
    world.place([(0, 0)])
    world.send(MOVE, 3, (2, 0))
    world.send(PATH, 3, (2, 2), (2, 2), (4, 4))
    world.send(MOVE, 3, (3, 4))
    world.run_until(lambda: world.steps == 7)
    assert world.paths[3] == [(1, 0), (2, 0), (2, 1), (2, 2), (3, 3), (4, 4), (3, 4)]


def test_a_loop_cycles_through_its_stops_only(world):
    world.place([(0, 0)])
    world.send(LOOP, 3, (2, 2), (3, 2), (3, 3))
    world.run_until(lambda: world.steps >= 11)
    assert world.paths[3][:11] == [(1, 1), *[(2, 2), (3, 2), (3, 3)] * 3, (2, 2)]


def test_a_loop_on_one_cell_leaves_the_manager_free(world):
    world.place([(1, 1), (5, 5)])
    assert world.ask(LOOP, 3, (1, 1), (1, 1)) == "ack"
    assert world.ask(MOVE, 4, (9, 9)) == "ack"
    world.run_until(lambda: world.at[4] == (9, 9))
    assert world.paths[3] == []


def test_stop_cancels_what_is_running_and_queued_but_not_what_follows(world):
    world.place([(0, 0)])
    world.send(LOOP, 3, (5, 0), (0, 0))
    world.send(MOVE, 3, (30, 18))
    world.run_until(lambda: world.steps > 12)
    assert world.ask(STOP, 3) == "ack"
    steps, (x, y) = world.steps, world.at[3]
    world.run(300)
    assert world.steps == steps
    assert world.ask(STOP, 3) == "ack"
    world.drive([(x, y + 3)])
    world.run(100)
    assert world.steps == steps + 3


def test_the_ninth_waiting_command_is_refused_and_stop_still_gets_through(world):
    world.place([(0, 0)])
    world.send(LOOP, 3, (5, 0), (0, 0))
    assert [world.ask(MOVE, 3, (9, 9)) for _ in range(10)] == ["ack"] * 8 + [62] * 2
    assert [world.ask(STOP, 3), world.ask(MOVE, 3, (0, 9))] == ["ack", "ack"]
    world.run_until(lambda: world.at[3] == (0, 9))


def test_both_cells_of_a_step_in_flight_are_occupied(world):
    world.place([(0, 0)])
    world.dead.add(3)
    world.ask(MOVE, 3, (1, 1))
    world.run(200)
    assert [world.ask(ADD, 4, cell) for cell in [(0, 0), (1, 1), (2, 2)]] == [13, 13, "ack"]


def test_thirteen_robots_move_at_once(world):
    rng = Random(5)
    world.place(rng.sample(block(15, 19), 13))
    goals = rng.sample(block(15, 19, (25, 0)), 13)
    for robot, goal in enumerate(goals, 3):
        world.send(MOVE, robot, goal)
    world.run_until(lambda: list(world.at.values()) == goals)
    assert world.answers == ["ack"] * 26
    assert not world.gave_up


def test_a_crowd_in_a_corner_arrives(world):
    floor = draw_floor("corner", 1)
    world.place(floor.starts)
    world.drive(floor.goals)
    assert not world.gave_up


def test_all_arrive_over_a_link_that_spoils_a_tenth(world):
    world.place([(x, 0) for x in range(13)])
    world.fault_rate = 0.1
    world.drive([(x + 1, 4) for x in range(13)])
    assert world.probes.total() > 0
    assert not world.gave_up
