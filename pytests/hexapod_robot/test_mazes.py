"""Maze files, and walks. `make mazes` walks a hundred."""

import cmath
import re

import pytest

from hexapod.gait import TICK_HZ
from hexapod.simulation import BadMaze, Maze, Simulation, random_maze, read_maze

BEND = "####\n#...\n#S##\n####\n"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", "1:1", "no start"),
        ("\n###\n#.#", "2:1", "no start"),
        ("#.#\n#S#\n#s#", "3:2", "a second start"),
        ("#.#\n#S\n###", "2:3", "has 2 cells, and the first has 3"),
        ("#.#\n\n#S#", "2:1", "has 0 cells"),
        ("#.#\n#S#\n# #", "3:2", "' ' is no cell"),
        ("S" + "." * 300, "1:201", "200 cells at most"),
    ],
)
def test_a_bad_maze_is_a_located_error(text, place, words):
    with pytest.raises(BadMaze, match=f"^m:{place}: error: .*{re.escape(words)}"):
        Maze(text, "m")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    (tmp_path / "m").write_bytes(BEND.lower().replace("\n", " \r\n").encode(encoding))
    maze = read_maze(tmp_path / "m")
    assert (maze.start, maze.walls) == (1 - 2j, Maze(BEND).walls)


def test_a_ray_ends_at_the_first_wall():
    maze = Maze(BEND)
    rays = [1j, -1, cmath.rect(1, 0.7), cmath.rect(1, 1.0)]
    found = [maze.distance(800 - 1600j, ray, 4000) for ray in rays]
    assert found == pytest.approx([1200, 400, 400 / rays[2].real, 1200 / rays[3].imag])
    assert maze.distance(800 - 800j, 1, 4000) == 4000


def walk(simulation):
    simulation.press_button()
    simulation.run()
    assert simulation.body.worst_slide < 2
    return simulation.has_escaped, simulation.body.wall_touches


@pytest.mark.parametrize("seed", [1, 2])
def test_it_escapes_a_random_maze(seed):
    with Simulation(random_maze(seed, rooms=3), seed) as simulation:
        assert walk(simulation) == (True, 0)


def test_it_tries_both_recesses_sideways_and_looks_behind_it():
    with Simulation(Maze("#####\n#...#\n##S##\n##.##")) as simulation:
        assert walk(simulation) == (True, 0)
        assert list(simulation.robot.log)[4:7] == [
            f"junction E, a jog: {way}" for way in ("left", "right", "right")
        ]


def test_with_no_way_out_it_says_so():
    with Simulation(Maze("###\n#.#\n#S#\n###")) as simulation:
        assert walk(simulation) == (False, 0)
        assert simulation.robot.log[-1] == "there is no way out" and simulation.seconds < 30


def test_without_its_loops_a_crooked_robot_touches_the_wall():
    for scale, touches in [(1, False), (0, True)]:
        with Simulation(Maze("#.#\n#.#\n#.#\n#S#\n###")) as simulation:
            body = simulation.body
            body.feet = [
                body.place - 60 + (foot - body.place) * cmath.rect(1, 0.1) for foot in body.feet
            ]
            for gains in simulation.robot.settings.gains.values():
                gains.sc = scale
            simulation.press_button()
            simulation.run(22)
            assert bool(body.wall_touches) == touches


@pytest.mark.native
def test_it_survives_damaged_packets_and_resets():
    with Simulation(Maze(BEND)) as simulation:
        cables = simulation.servo_cable, simulation.sensor_cable
        simulation.press_button()
        simulation.run(0.2)
        for cable in cables:
            cable.damage = 0.05
        for cable, seconds in [(cables[0], 0), (cables[1], 1.5), (cables[0], 1.5), (cables[1], 0)]:
            simulation.run(3)
            cable.hold_in_reset(seconds)
        simulation.run()
        assert (simulation.has_escaped, simulation.body.wall_touches) == (True, 0)
        assert simulation.servo_cable.board.stats.links.brain.faults > 10
        assert {f"waiting for the {name} board" for name in ("servo", "sensor")} < set(
            simulation.robot.log
        )


def test_nothing_is_sent_to_a_board_whose_cts_is_off(monkeypatch):
    with Simulation(Maze(BEND)) as simulation:
        simulation.run(2)
        sent = []
        monkeypatch.setattr(simulation.servo_cable, "feed", lambda *data: sent.append(data))
        simulation.servo_cable.hold_in_reset(1)
        simulation.run(0.99)
        assert not sent
        simulation.run(0.5)
        assert sent


def test_after_an_emergency_stop_it_goes_on_only_once_the_board_is_reset():
    with Simulation(Maze(BEND)) as simulation:
        simulation.press_button()
        simulation.run(3)
        for level in (1, 0):
            simulation.servo_cable.board.pins["emergency_stop"] = level
        simulation.run(0.1)
        place = simulation.body.place
        for _ in range(4 * TICK_HZ):
            simulation.tick()
        assert simulation.body.place == pytest.approx(place)
        assert "is the emergency stop on?" in simulation.robot.log[-1]
        simulation.servo_cable.hold_in_reset(0.1)
        simulation.run()
        assert (simulation.has_escaped, simulation.body.wall_touches) == (True, 0)
