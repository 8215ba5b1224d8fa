"""The main board, through the `firmware` fixture: the real C, with all its tasks."""

import pytest

pytestmark = pytest.mark.firmgen("spec/servo_tick.yaml")

SERVO = 5  # RF.wing


def crc8(data):
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc << 1 ^ 0x07 * (crc >> 7)) % 256
    return crc


def hashed(*data):
    return bytes([*data, crc8(data)])


def report(position):
    return hashed(1, 2) * SERVO + hashed(position, 2) + hashed(1, 2) * 10 + hashed(7, 8, 9)


def exchange(firmware, data, times=1):
    """Sends it once a millisecond. Gives what the ramp's servo was told in each of them."""
    told = []
    for _ in range(times):
        firmware.feed(data)
        firmware.advance(1)
        told += [command.rf.wing for command in firmware.receive()]
    return [servo.position if servo.gain.motor_on else None for servo in told]


@pytest.mark.host_only("it counts on an exact clock")
def test_a_command_goes_out_every_millisecond_with_all_motors_off(firmware):
    firmware.advance(1000.9)
    assert firmware.read() == hashed(*bytes(65)) * 1000


def test_the_motors_are_off_until_told_otherwise(firmware):
    command, *_ = firmware.receive(wait_ms=2)
    assert command.is_intact and not command.rf.wing.gain.motor_on


def test_the_layout_of_a_command(protocol):
    servo = protocol.ServoCommand(140, 3, -2, protocol.Gain(force=9, position=5, motor_on=True))
    limb = protocol.LimbCommand(*[servo] * 4)
    expected = hashed(1, *[140, 3, 0xFE, 0xD9] * 16)
    assert protocol.encode(protocol.Command(1, *[limb] * 4)) == expected


@pytest.mark.host_only("it counts on an exact clock")
def test_the_ramp_waits_moves_and_holds(firmware):
    assert exchange(firmware, report(100), 5) == [None] * 4
    firmware.pins["go"] = 1
    positions = exchange(firmware, report(100), 301)[1:]
    assert positions == [100 + 20 * ms // 250 for ms in range(250)] + [120] * 50


def test_a_report_with_a_bad_hash_arrives_flagged_and_only_that_part(firmware):
    firmware.pins["go"] = 1
    ours, another = bytearray(report(100)), bytearray(report(50))
    ours[3 * SERVO] += 1
    another[0] += 1
    assert set(exchange(firmware, ours, 10)) == {None}
    assert firmware.stats.links.bus.messages == 10
    assert exchange(firmware, another, 2)[-1] == 50


def test_a_lost_byte_spoils_one_report_and_not_those_after_it(firmware):
    firmware.pins["go"] = 1
    assert exchange(firmware, report(100)[1:], 3) == [None] * 2
    assert exchange(firmware, report(70), 2)[-1] == 70
    assert firmware.stats.links.bus.faults > 0
