"""The whole firmware behind `DF`."""

import os
from pathlib import Path
from random import Random

import pytest

from firmgen.center import headless
from firmgen.center.script import ScriptReader
from pytests.fleet.floors import block

DELAYS_US = (0, 20_000, 60_000, 100_000, 200_000, 250_000)

SCRIPTS = int(os.environ.get("RANDOM_SCRIPTS", "5"))


def enter(session, *lines):
    for line in lines:
        session.enter(ScriptReader(max_stops=10).typed(line, Path()))


def play(session, folder, lines, seconds=None):
    (folder / "main.cmd").write_text("\n".join(lines))
    session.start(ScriptReader(max_stops=10).file(folder / "main.cmd"))
    return headless.results(session, headless.run(session, seconds))


def random_script(rng, delays_us, jumps):
    """Robots near a corner loop and move, while the line slows once or keeps changing."""
    cells = block(7, 7, rng.choice([(0, 0), (33, 12)]))
    robots = dict(enumerate(rng.sample(cells, rng.choice([1, 2, 5, 13])), 3))
    lines = [f"AD {robot} {x} {y}" for robot, (x, y) in robots.items()]
    for robot in robots:
        stops = " ".join(f"{x} {y}" for x, y in rng.sample(cells, rng.choice([2, 2, 4])))
        lines.append(f"LP {robot} {stops}")
    lines.insert(rng.choice([len(robots), len(lines)]), f"DF {rng.choice(delays_us[1:])}")
    for _ in range(jumps):
        lines += [f"DE {rng.randrange(20_000)}", f"DF {rng.choice(delays_us)}"]
    return lines


@pytest.mark.parametrize("jumps", [0, 8], ids=["steady", "jumping"])
@pytest.mark.parametrize("seed", range(SCRIPTS))
def test_a_slow_line_brings_no_crash_and_no_give_up(session, tmp_path, seed, jumps):
    result = play(session, tmp_path, random_script(Random(seed), DELAYS_US, jumps), seconds=300)
    assert (result["collisions"], result["errors"]) == (0, [])
    assert result["steps"] >= 20


@pytest.mark.parametrize("seed", range(SCRIPTS))
def test_a_line_too_slow_to_tell_from_a_dead_one_brings_no_crash(session, tmp_path, seed):
    lines = ["FE 4 7", *random_script(Random(seed), (0, 1_000_000, 20_000_000), jumps=8)]
    assert play(session, tmp_path, lines, seconds=900)["collisions"] == 0


def test_a_lone_robot_stops_at_the_edge(session, tmp_path):
    result = play(session, tmp_path, ["AD 3 0 5", "DF 200000", "MV 3 0 0"])
    assert (result["robots"], result["steps"], result["errors"]) == ({"3": [0, 0]}, 5, [])


def test_the_run_waits_for_a_give_up_that_the_line_puts_off(session, tmp_path):
    lines = ["AD 3 0 0", "AD 4 5 5", "DF 200000", "PA 3 2 2 5 5"]
    assert play(session, tmp_path, lines)["errors"] == [103]


@pytest.fixture
def jammed(session):
    """A packet takes ten minutes, and two commands wait behind one."""
    enter(session, "AD 3 0 0", "LP 3 9 0 0 0")
    session.run(500)
    enter(session, "DF 60000000")
    session.run(100)
    enter(session, "AD 4 5 5", "AD 5 6 6")
    session.run(100)
    assert list(session.floor.robots) == [3]
    return session


def test_quit_acts_at_once(jammed):
    enter(jammed, "QU")
    assert jammed.has_quit


def test_the_delay_factor_acts_at_once(jammed):
    enter(jammed, "DF 0")
    jammed.run(200)
    assert list(jammed.floor.robots) == [3, 4, 5]


def test_reset_acts_at_once_and_drops_what_was_waiting(jammed):
    enter(jammed, "RE")
    jammed.run(50)
    assert not jammed.floor.robots
    enter(jammed, "DF 0", "AD 3 1 1")
    jammed.run(1000)
    assert (jammed.floor.positions, jammed.ledger.errors) == ({3: (1, 1)}, [])
