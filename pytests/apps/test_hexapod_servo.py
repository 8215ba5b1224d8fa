"""The servo board, through the `firmware` fixture: the real C, with all its tasks."""

import pytest

pytestmark = pytest.mark.firmgen("spec/hexapod_servo.yaml")


def packet(instruction, data):
    return bytes([instruction, (instruction + sum(data)) % 256, *data])


def words(values):
    return b"".join(value.to_bytes(2, "big") for value in values)


def tell(firmware, *packets):
    firmware.feed(b"".join(packets))
    firmware.advance(20)


def settings(firmware, name):
    return [getattr(servo, name) for servo in firmware.servos[1:19]]


def test_reports_go_on_whatever_the_servos_do(firmware):
    for _ in range(2):
        assert firmware.read(wait_ms=250, size=38)[:38] == packet(0xBB, words([0] * 18))


def test_the_four_instructions_reach_the_servos(firmware):
    goals = list(range(500, 518))
    tell(firmware, packet(0, words(goals)), packet(1, b"\3\1"), packet(2, b"\0\2"), packet(3, [1]))
    assert settings(firmware, "goal") == goals
    assert settings(firmware, "load_limit") == [0x301] * 18
    assert settings(firmware, "speed_limit") == [2] * 18
    assert settings(firmware, "torque") == [1] * 18


def test_a_bad_sum_or_a_cut_packet_is_dropped_with_all_up_to_the_next_pause(firmware):
    tell(firmware, packet(2, b"\0\7"), b"\x01\x55\x09\x09", packet(2, b"\0\x08"))
    tell(firmware, packet(0, words([0x909] * 18))[:20])
    tell(firmware, packet(1, b"\0\5"))
    servo = firmware.servos[1]
    assert (servo.speed_limit, servo.goal, servo.load_limit) == (7, 0, 5)


@pytest.mark.host_only("it counts on an exact clock")
def test_positions_are_polled_every_32_ms_and_sent_every_192(firmware):
    for index, servo in enumerate(firmware.servos[1:19]):
        servo.position = 0x100 + index
    firmware.advance(191.9)
    assert firmware.read() == b""
    firmware.servos[3].is_silent = True
    firmware.advance(19_200 - 191.9 + 10)
    assert firmware.read() == packet(0xBB, words(range(0x100, 0x112))) * 100
    assert firmware.servos[1].reads == 600


def test_the_briefest_emergency_stop_blocks_commands_but_not_reports(firmware):
    tell(firmware, packet(3, [1]))
    firmware.pins["emergency_stop"] = 1
    firmware.pins["emergency_stop"] = 0
    firmware.advance(1)
    assert settings(firmware, "torque") == [0] * 18

    firmware.advance(5000)
    tell(
        firmware, packet(3, [1]), packet(0, words([9] * 18)), packet(1, b"\0\1"), packet(2, b"\0\1")
    )
    for name in ("torque", "goal", "load_limit", "speed_limit"):
        assert settings(firmware, name) == [0] * 18
    assert len(firmware.receive()) == 26

    firmware.reset()
    tell(firmware, packet(3, [1]))
    assert settings(firmware, "torque") == [1] * 18
