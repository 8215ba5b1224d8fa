"""The examples' own tests, unchanged, under QEMU and through `firmgen serve` as a port."""

import re

import pytest

from pytests.serving import serving
from pytests.support import EXAMPLES, ROOT, run

# A test of this machine's real time must allow for its other work.
LATENCY = "--firmgen-latency=200"

# The others need pins, servos or an exact clock.
PASSING = {
    "boat": 7,
    "hexapod_sensor": 1,
    "hexapod_servo": 1,
    "modular_robot": 12,
    "robot_control": 2,
    "servo_tick": 2,
    "thermostat": 2,
}


def passed(target, *paths):
    output = run("pytest", "-q", "-rs", f"--firmgen-target={target}", *paths, cwd=ROOT).stdout
    assert all(
        re.search("needs|for the host only", line) for line in re.findall("SKIPPED.*", output)
    )
    return int(re.search(r"(\d+) passed", output)[1])


def test_under_qemu():
    """With the Robot Manager's 30 scenarios."""
    paths = [f"pytests/apps/test_{name}.py" for name in EXAMPLES]
    paths += ["pytests/robot/test_motion.py", "pytests/robot/test_replies.py"]
    assert passed("qemu", *paths) == sum(PASSING.values()) + 30


@pytest.mark.parametrize("name", EXAMPLES)
def test_through_a_port(name):
    with serving(ROOT / "spec" / f"{name}.yaml") as (_, port):
        assert passed(port, LATENCY, f"pytests/apps/test_{name}.py") == PASSING[name]
