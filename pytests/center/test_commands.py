"""Every command, headless against the host build."""

import shutil

import pytest

from firmgen.center.floor import Floor
from pytests.support import ROOT, small_spec

APP = ROOT / "firmware" / "apps" / "robot_control"


def outcome(center, script, *options):
    status, result, err = center(script, *options)
    assert (status, err, result["collisions"]) == (0, "", 0)
    return result


def test_add_move_and_path(center):
    result = outcome(center, "AD 3 0 0\nAD 15 9 9\nMV 3 5 2\nPA 15 9 12 6 12\n")
    assert result["robots"] == {"3": [5, 2], "15": [6, 12]}
    assert (result["steps"], result["errors"], result["ended"]) == (11, [], "quiet")


def test_a_refused_add_places_no_robot(center):
    result = outcome(center, "ad 3 1 1\nad 4 1 1\nad 3 2 2\nad 200 3 3\nad 5 255 0\nad 4 4 4")
    assert result["robots"] == {"3": [1, 1], "4": [4, 4]}
    assert result["errors"] == [13, 14, 11, 12]


def test_a_loop_runs_for_the_time_given_and_repeats_exactly(center):
    script = "ad 3 0 0\nlp 3 9 0 0 0"
    result = outcome(center, script, "--seconds", 10)
    assert (result["seconds"], result["ended"]) == (10, "time")
    assert result["steps"] == pytest.approx(10 * 960 / 19, abs=3)
    assert outcome(center, script, "--seconds", 10) == result


def test_a_loop_without_a_time_does_not_run_for_ever(center):
    assert outcome(center, "ad 3 0 0\nlp 3 9 0 0 0")["ended"] == "looping"


@pytest.mark.parametrize(("stop", "ended"), [("st 3", "time"), ("st", "quiet")])
def test_stop_for_one_and_for_all(center, stop, ended):
    script = f"ad 3 0 0\nad 4 0 5\nad 5 0 5\nlp 3 9 0 0 0\nlp 4 9 5 0 5\nde 500\n{stop}"
    result = outcome(center, script, "--seconds", 5)
    assert (result["ended"], result["errors"]) == (ended, [13])


def test_reset_clears_the_floor_and_loses_no_command_after_it(center):
    result = outcome(center, "ad 3 0 0\nlp 3 9 0 0 0\nde 300\nad 4 7 7\nre\nad 3 7 7\nmv 3 8 8")
    assert (result["robots"], result["errors"]) == ({"3": [8, 8]}, [])


@pytest.mark.parametrize(("kind", "code"), [(1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 61)])
def test_each_forced_error_hits_every_nth_packet_until_it_is_stopped(center, kind, code):
    adds = "".join(f"ad {robot} {robot} 0\n" for robot in range(3, 9))
    result = outcome(center, f"fe {kind} 3\n{adds}fe\nad 9 9 0\nad 10 10 0\nad 11 11 0")
    assert result["errors"] == [code, code]
    assert list(result["robots"]) == ["3", "4", "6", "7", "9", "10", "11"]


def test_forced_errors_spoil_reports_too_and_the_robot_still_arrives(center):
    result = outcome(center, "ad 3 0 0\nmv 3 30 0\nfe 4 5")
    assert (result["robots"], result["steps"]) == ({"3": [30, 0]}, 30)
    assert result["errors"] == [4] * result["probes"] != []


def test_the_delay_factor_slows_the_line(center):
    script = "ad 3 0 0\nlp 3 9 0 0 0"
    slow = outcome(center, f"df 4000\n{script}", "--seconds", 10)
    assert slow["steps"] == pytest.approx(10_000 / (10 * (4 + 10 / 9.6)), abs=3)


def test_a_pause_takes_its_time_and_a_wait_and_the_sound_take_none(center):
    plain = outcome(center, "ad 3 0 0")["seconds"]
    assert outcome(center, "wa\nso\nad 3 0 0")["seconds"] == plain
    assert outcome(center, "de 30000\nad 3 0 0")["seconds"] == pytest.approx(plain + 30, abs=0.11)


def test_quit_ends_the_run_once_the_answers_are_in(center):
    result = outcome(center, "ad 3 0 0\nlp 3 9 0 0 0\nmv 4 1 1\nqu\nad 4 1 1")
    assert (list(result["robots"]), result["errors"], result["ended"]) == (["3"], [22], "quit")


def test_the_run_waits_for_a_robot_to_give_up(center):
    result = outcome(center, "ad 3 0 0\nad 4 5 5\nmv 3 5 5\nmv 3 5 5\nmv 3 1 0")
    assert (result["errors"], result["robots"]["3"]) == ([103, 103], [1, 0])


def test_the_log_holds_all_traffic(center, tmp_path):
    outcome(center, "ad 5 0 10\nmv 5 1 10", "--log", tmp_path / "log")
    lines = (tmp_path / "log").read_text().splitlines()
    assert lines[0].endswith("out 03 af ef 0b 02 01 01 05 00 0a 45  ; add_robot robot=5 at=(0,10)")
    names = sorted(line.partition("; ")[2].split()[0] for line in lines)
    assert names == [*["acknowledgement"] * 2, "add_robot", "here_i_am", "move_robot", "step"]


def test_the_log_cannot_replace_the_script(center, tmp_path):
    assert center("ad 3 0 0", "--log", tmp_path / "main.cmd")[0] == 1
    assert (tmp_path / "main.cmd").read_text() == "ad 3 0 0"


def test_a_faulty_firmwares_crash_shows_and_fails_the_run(center, tmp_path):
    shutil.copytree(APP, tmp_path / "app")
    source = tmp_path / "app" / "robots.c"
    source.write_text(source.read_text().replace("= action.direction", "= RC_DIRECTION_E"))
    status, result, err = center("ad 3 0 0\nad 4 1 0\nmv 3 0 5", "--app", tmp_path / "app")
    assert (status, result["collisions"]) == (1, 1)
    assert "robot 3 ran into robot 4 at (1, 0)" in err


def test_robots_that_crash_fall_silent():
    floor = Floor(3, 3)
    for address, cell in enumerate([(0, 0), (1, 1), (2, 2)], 3):
        floor.add(address, cell)
    assert [floor.step(5, way, 0) for way in ("NONE", "S", "E")] == [(2, 2), (2, 1), None]
    assert [floor.step(3, "NE", 0), floor.step(3, "NONE", 0), floor.step(4, "NONE", 0)] == [
        None
    ] * 3
    assert len(floor.collisions) == 2


def test_the_arm_image_under_qemu(center):
    result = outcome(center, "ad 3 0 0\nad 3 1 1\nre\nad 3 1 1\nmv 3 9 5", "--qemu")
    assert (result["robots"], result["errors"], result["steps"]) == ({"3": [9, 5]}, [14], 8)


def test_another_systems_spec_is_refused(center, tmp_path):
    status, _, err = center("ad 3 0 0", spec=small_spec(tmp_path))
    assert status == 1
    assert "needs a spec like robot_control" in err


@pytest.mark.parametrize("name", ["demo", "bad_link"])
def test_the_example_scripts_bring_every_robot_east(center, name):
    result = outcome(center, APP / "scripts" / name)
    assert list(result["robots"].values()) == [[39, y] for y in range(15, 2, -1)]
    assert set(result["errors"]) == ({4} if name == "bad_link" else set())


def test_the_other_example_scripts(center):
    assert outcome(center, APP / "scripts/errors")["errors"] == [11, 12, 13, 14, 22, 33, 51]
    assert outcome(center, APP / "scripts/loops", "--seconds", 10)["steps"] > 850
