import pytest

from firmgen.host import Firmware
from pytests.robot.world import World


@pytest.fixture
def host(robot_library):
    with Firmware(robot_library) as firmware:
        yield firmware


@pytest.fixture
def world(firmware):
    return World(firmware)
