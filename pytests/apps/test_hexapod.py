"""The whole robot: the main computer on both boards' real C, in a simulated maze."""

import json

import pytest

from hexapod.channels import Pipe
from hexapod.gait import TICK_HZ
from hexapod.pilot import State
from hexapod.simulation import Maze, Simulation

JOG = """
#.##
#..#
##S#
####
"""
HALL = """
#########
#.......#
#.......#
#...S...#
#.......#
#########
"""


class Controller:
    def __init__(self, maze):
        self.line = Pipe()
        self.simulation = Simulation(Maze(maze), remote=self.line.other_end)
        self.heard = []
        self.wait(2)

    def say(self, **keys):
        self.line.write(json.dumps(keys))

    def wait(self, seconds, *, is_silent=False):
        for _ in range(round(seconds * TICK_HZ)):
            if not is_silent:
                self.say()
            self.simulation.tick()
            self.heard += map(json.loads, self.line.read())

    @property
    def log(self):
        return [line for packet in self.heard for line in packet.get("log", [])]


@pytest.fixture
def controller(request):
    made = Controller(getattr(request, "param", HALL))
    with made.simulation:
        yield made


@pytest.mark.parametrize("controller", [JOG], indirect=True)
def test_it_sidesteps_through_a_jog_gets_out_and_dances(controller):
    simulation = controller.simulation
    simulation.press_button()
    controller.wait(36, is_silent=True)
    assert simulation.has_escaped
    assert "junction E, a jog: left" in controller.log
    assert {State.WALK_SIDEWAYS.value, State.STEP_SIDEWAYS.value} < {
        p["state"] for p in controller.heard
    }

    controller.wait(6, is_silent=True)
    place = simulation.body.place
    controller.wait(1, is_silent=True)
    assert controller.heard[-1]["state"] == "win"
    assert 5 < abs(simulation.body.place - place) < 40
    assert simulation.body.wall_touches == 0
    assert simulation.body.worst_slide < 2


def test_it_is_driven_by_hand_and_stops_when_its_controller_falls_silent(controller):
    body = controller.simulation.body
    start = body.place
    controller.say(movement_x=100, set_height=120)
    controller.wait(3)
    assert (controller.heard[-1]["dx"], round(body.height)) == (100, 120)
    assert body.place - start == pytest.approx(290j, abs=15)

    controller.wait(3, is_silent=True)
    assert controller.log[-1] == "the controller has fallen silent"
    assert body.place - start == pytest.approx(400j, abs=15)
    assert controller.simulation.robot.gait.is_standing


def test_a_bad_line_gets_an_error_and_changes_nothing(controller):
    controller.say(movement_x=100, set_height=500)
    controller.wait(0.5)
    assert {"error": "set_height must be from 80 to 130"} in controller.heard
    assert controller.heard[-1]["dx"] == 0
