"""The Robot Manager, through the `firmware` fixture: the real C, with all its tasks."""

import pytest

pytestmark = pytest.mark.firmgen("spec/robot_control.yaml")


def test_a_robot_is_walked_to_its_goal(firmware, protocol):
    firmware.send(protocol.AddRobot(3, protocol.Cell(0, 0)))
    assert firmware.receive(wait_ms=100) == [protocol.Acknowledgement(0x01)]

    firmware.send(protocol.MoveRobot(3, protocol.Cell(2, 2)))
    for x in (1, 2):
        firmware.advance(200)
        assert protocol.Step(3, protocol.Direction.NE) in firmware.receive()
        firmware.send(protocol.HereIAm(3, protocol.Cell(x, x)))
    assert firmware.receive(wait_ms=1000) == []


@pytest.mark.host_only("it waits for ten seconds")
def test_a_robot_at_its_goal_is_left_alone(firmware, protocol):
    here = protocol.Cell(4, 4)
    firmware.send(protocol.AddRobot(3, here), protocol.MoveRobot(3, here))
    firmware.advance(10_000)
    assert firmware.receive() == [protocol.Acknowledgement(0x01), protocol.Acknowledgement(0x02)]


def test_a_cell_off_the_floor_is_refused(firmware, protocol):
    firmware.send(protocol.AddRobot(3, protocol.Cell(protocol.FLOOR_WIDTH, 0)))
    error = protocol.ErrorCode.ADD_BAD_LOCATION
    assert firmware.receive(wait_ms=100) == [protocol.ErrorReport(error)]
