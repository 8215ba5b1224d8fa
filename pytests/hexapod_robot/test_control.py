"""The senses, the loops and the chart, by themselves."""

import pytest

from hexapod import assumed
from hexapod.chart import Chart
from hexapod.gait import STILL, TICK
from hexapod.pid import Gains, Pid
from hexapod.pilot import Pilot, State
from hexapod.senses import FRONT_CURVE, SIDE_CURVE, Converter, Senses
from hexapod.settings import Settings
from hexapod.simulation.parts import volts_at


@pytest.mark.parametrize(
    ("curve", "volts", "cm"),
    [
        (FRONT_CURVE, 2.3, 10),
        (FRONT_CURVE, 1.11, 24),
        (FRONT_CURVE, 0, 80),
        (SIDE_CURVE, 3.3, 20),
        (SIDE_CURVE, 1.55, 40),
        (SIDE_CURVE, 0.2, 150),
    ],
)
def test_counts_become_centimetres(curve, volts, cm):
    assert curve.centimetres(volts / 3.3 * 4095) == pytest.approx(cm)


def test_a_simulated_sensor_takes_a_wall_that_is_too_near_for_a_far_one():
    assert SIDE_CURVE.centimetres(volts_at(SIDE_CURVE, 5) / assumed.VOLTS_PER_COUNT) > 50


def test_the_gyro_gives_degrees_less_the_bias_of_its_rest():
    converter = Converter()
    converter.convert([0] * 5, [2060] * 5, is_still=True)
    senses = converter.convert([0] * 5, [2060 + 109] * 5, is_still=False)
    assert senses.gyro == pytest.approx(10, abs=0.05)


def test_the_loop_is_the_descriptions_sum():
    pid = Pid(Gains(kp=2, ki=3, kd=5, sc=0.5))
    pid.step(0.5)
    assert pid.step(0.25) == pytest.approx(0.5 * (2 * 0.25 + 3 * 0.75 * TICK - 5 * 0.25 / TICK))


@pytest.mark.parametrize("loop", ["v", "omega", "front"])
@pytest.mark.parametrize("state", State)
def test_a_loop_acts_only_in_its_states(state, loop):
    """Beside a wall and crooked, with only this loop's gain."""
    active = {"FORWARD": ("v", "omega"), "SIDEWAYS": ("front", "omega")}

    def motion(scale):
        settings = Settings()
        for name, gains in settings.gains.items():
            gains.sc = scale * (name == loop)
        pilot = Pilot(settings, print)
        pilot.state, pilot._goal = state, 1 + 1j
        pilot._me.place, pilot._me.skew = 50 + 50j, 0.1
        return pilot.tick(Senses(50, (30, 32, 40, 38), 0), STILL)

    assert (motion(1) != motion(0)) == (loop in active.get(state.name.partition("_")[2], ()))


def test_the_chart_leads_to_what_is_new_and_round_no_loop_twice():
    chart, ways = Chart(), (1, 1j, -1, -1j)
    ring = [0, 1, 1 + 1j, 1j]
    for cell in ring:
        chart.note(cell, {way: cell + way in [*ring, 2 + 1j] for way in ways})
    assert [chart.way_on(cell, 1) for cell in ring] == [1, 1j, 1, 1]
    chart.note(2 + 1j, {way: way == -1 for way in ways})
    assert chart.way_on(0, 1) is None
