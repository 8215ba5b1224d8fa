import cmath
from math import dist, pi, radians
from random import Random

import pytest

from hexapod import assumed
from hexapod.gait import STILL, TICK, TICK_HZ, Gait, Motion, Pose
from hexapod.kinematics import LEGS, Angles, OutOfReach, Point, from_counts, to_counts
from hexapod.simulation import Maze
from hexapod.simulation.body import Body


def test_a_leg_that_is_bent_square_by_hand():
    assert LEGS[1].foot(Angles(0, 0, -pi / 2)) == pytest.approx((0, 100 + 52 + 66, -130))
    assert LEGS[4].foot(Angles(pi / 2, pi / 2, -pi / 2)) == pytest.approx((52 + 130, -100, 66))


def test_inverse_then_forward_returns_to_a_tenth_of_a_millimetre():
    rng = Random(0)
    for leg in LEGS * 1000:
        place = leg.home + cmath.rect(rng.uniform(0, 45), rng.uniform(0, 7))
        foot = Point(place.real, place.imag, rng.uniform(-130, -50))
        angles = leg.angles(foot)
        assert dist(leg.foot(angles), foot) < 0.1 and angles.tibia < 0


@pytest.mark.parametrize("foot", [Point(0, 400, -100), Point(0, 160, 0)])
def test_what_is_out_of_reach_is_refused(foot):
    with pytest.raises(OutOfReach):
        LEGS[1].angles(foot)


class Walker:
    """The gait and the body, with only the servos' counts between them."""

    def __init__(self):
        self.gait = Gait()
        self.body = Body(Maze("S"), from_counts(to_counts(self.gait.feet)))
        self.counts = to_counts(self.gait.feet)
        self.fastest = 0

    def walk(self, seconds, motion, pose=Pose()):  # noqa: B008
        for _ in range(round(seconds * TICK_HZ)):
            self.gait.tick(motion, pose)
            before, self.counts = self.counts, to_counts(self.gait.feet)
            self.fastest = max(
                self.fastest, *(abs(a - b) for a, b in zip(before, self.counts, strict=True))
            )
            self.body.follow(from_counts(self.counts))


@pytest.mark.parametrize(
    "motion", [Motion(150), Motion(-80 + 80j), Motion(turning=0.5), Motion(80, -0.2)]
)
def test_the_body_goes_where_it_is_told_at_an_even_pace(motion):
    walker = Walker()
    walker.walk(2, motion)
    body, seconds = walker.body, 4
    place, heading = body.place, body.heading
    walker.walk(seconds, motion)
    turned = motion.turning * seconds
    arc = (cmath.rect(1, turned) - 1) / (1j * motion.turning) if turned else seconds
    assert body.heading - heading == pytest.approx(turned, abs=radians(1))
    assert body.place - place == pytest.approx(
        motion.velocity * arc * cmath.rect(1, heading), abs=8
    )


@pytest.mark.parametrize("seed", range(4))
def test_no_command_makes_a_foot_slide_or_a_servo_hurry(seed):
    rng, walker = Random(seed), Walker()
    for _ in range(60):
        wild = Motion(cmath.rect(rng.uniform(0, 400), rng.uniform(0, 7)), rng.uniform(-1, 1))
        lean = Pose(
            100, *(rng.uniform(-10, 10) for _ in "xy"), *(rng.uniform(-0.07, 0.07) for _ in "rpy")
        )
        pose = rng.choice([lean, Pose(80), Pose(130)])
        walker.walk(rng.choice([TICK, 0.3, 1.5]), rng.choice([wild, wild, STILL]), pose)
    assert 0 < walker.body.worst_slide < 2
    assert walker.fastest * assumed.SERVO_SWEEP / 1023 < assumed.SERVO_SPEED * TICK


def test_it_steps_home_and_then_leans_with_its_feet_planted():
    walker = Walker()
    walker.walk(1.1, Motion(150j))
    walker.walk(1.5, STILL)
    feet, place = walker.body.feet, walker.body.place
    assert walker.gait.is_standing
    walker.walk(1, STILL, Pose(110, ahead=20, pitch=0.1))
    assert walker.body.feet == pytest.approx(feet, abs=2)
    assert (walker.body.place - place, walker.body.height) == pytest.approx((20j, 110), abs=1.5)


def test_feet_that_are_dragged_are_seen_to_slide():
    walker = Walker()
    feet = [foot._replace(y=foot.y * 1.03) for foot in walker.gait.feet]
    walker.body.follow(from_counts(to_counts(feet)))
    assert walker.body.worst_slide > 5
