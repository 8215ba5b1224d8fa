from pathlib import Path

import pytest

from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import Machine, Stop

SPEC = Path(__file__).parents[2] / "spec" / "robot_control.yaml"


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    """The robot firmware, exactly as it would be flashed."""
    return build_image(load(SPEC), tmp_path_factory.mktemp("image")).elf


@pytest.fixture
def machine(image):
    """That firmware, started up and asleep."""
    machine = Machine(image)
    assert machine.run() is Stop.ASLEEP
    return machine
