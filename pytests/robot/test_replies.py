"""Replies and damaged input, on the wire of any target."""

import pytest

from pytests.robot.wire import (
    ACK,
    ADD,
    ERROR,
    HERE,
    LOOP,
    MOVE,
    PATH,
    REPLY_BYTES,
    RESET,
    STEP,
    STOP,
    command,
    packet,
    read_reply,
    report,
)

pytestmark = pytest.mark.firmgen("spec/robot_control.yaml")

ADD_5 = bytes.fromhex("03 af ef 0b 02 01 01 05 00 0a 45")
GOOD = command(ADD, 9, (9, 9))
ACKED = (ACK, ADD)


def replies(firmware, count):
    data = firmware.read(wait_ms=10_000, size=count * REPLY_BYTES)
    assert len(data) % REPLY_BYTES == 0
    packets = (data[at : at + REPLY_BYTES] for at in range(0, len(data), REPLY_BYTES))
    return [(kind, value) for kind, _, value in map(read_reply, packets)]


def expect(firmware, data, *expected):
    """The answer to one more command then shows that nothing else was on its way."""
    firmware.feed(data)
    found = replies(firmware, len(expected)) if expected else []
    firmware.feed(command(STOP, 200))
    wanted = [(ERROR, e) if isinstance(e, int) else e for e in (*expected, 51)]
    assert found + replies(firmware, 1) == wanted


def test_an_add_is_acknowledged_with_the_bytes_of_the_real_board(firmware):
    firmware.feed(ADD_5)
    assert firmware.read(wait_ms=10_000, size=9) == bytes.fromhex("03 af ef 09 01 02 0a 01 42")


def test_checks_run_in_the_order_of_their_codes_and_change_nothing(firmware):
    expect(firmware, command(ADD, 3, (3, 3)), ACKED)
    on, off = (5, 5), (40, 1)
    cases = [
        *[(command(ADD, robot, off), 11) for robot in (0, 2, 16, 255)],
        *[(command(ADD, 3, cell), 12) for cell in (off, (0, 19), (255, 255))],
        (command(ADD, 3, (3, 3)), 13),
        (command(ADD, 4, (3, 3)), 13),
        (command(ADD, 3, on), 14),
        (command(STOP, 16), 51),
        (command(STOP, 4), 52),
    ]
    for kind, code in ((MOVE, 21), (PATH, 31), (LOOP, 41)):
        stops = [on] * 9 * (kind != MOVE) + [off]
        cases += [(command(kind, robot, *stops), code + n) for n, robot in enumerate((20, 4, 3))]
    for data, code in cases:
        expect(firmware, data, code)
    expect(firmware, command(ADD, 4, on) + command(ADD, 15, (39, 18)), ACKED, ACKED)


def test_the_wrong_amount_of_data_is_error_5_and_any_other_type_is_61(firmware):
    sizes = {
        RESET: [1],
        ADD: [2, 4],
        MOVE: [0],
        PATH: [1, 2, 4],
        LOOP: [1, 20],
        STOP: [0],
        HERE: [3],
    }
    for kind in sizes:
        for size in sizes[kind]:
            expect(firmware, packet(kind, [3] * size), 5)
    for kind in (6, STEP, 8, ACK, ERROR, 0x30, 0xFF):
        expect(firmware, packet(kind, [3]), 61)


def test_packets_for_others_and_reports_from_strangers_are_ignored(firmware):
    others = [packet(kind, [3, 1, 1], destination=to) for kind in (ADD, 0x30) for to in (1, 3, 99)]
    expect(firmware, b"".join([*others, report(7, (1, 1)), report(99, (1, 1))]))
    expect(firmware, command(ADD, 3, (1, 1)), ACKED)


@pytest.mark.parametrize(("index", "code"), [(0, 1), (1, 2), (2, 3), (10, 4)])
def test_a_damaged_packet_gives_one_error_and_the_next_is_served(firmware, index, code):
    damaged = bytearray(ADD_5)
    damaged[index] += 1
    expect(firmware, bytes(damaged) + GOOD, code, ACKED)


def test_the_hunt_is_silent_until_a_whole_preamble(firmware):
    noise = b"\x55" * 20 + b"\x03\xaf\x00\x03\x03"
    expect(firmware, noise + ADD_5[:3] + b"\x01" + noise + GOOD, 1, 5, ACKED)


def test_a_stray_03_gives_error_2_and_then_the_packet(firmware):
    expect(firmware, b"\x03" + GOOD, 2, ACKED)


def test_a_packet_that_a_cut_one_swallowed_is_delivered(firmware):
    expect(firmware, ADD_5[:6] + GOOD, 4, ACKED)


@pytest.mark.parametrize("size", [1, 3, 4, 10])
def test_an_unfinished_packet_is_error_5(firmware, size):
    expect(firmware, ADD_5[:size], 5)


def test_an_unfinished_packet_is_hunted_through(firmware):
    expect(firmware, b"\x03\xaf\xef\x1d" + GOOD, 5, ACKED)


def test_reset_is_not_acknowledged_and_forgets_the_robots(firmware):
    expect(firmware, GOOD, ACKED)
    firmware.feed(packet(RESET))
    assert firmware.read(wait_ms=1000) == b""
    expect(firmware, command(STOP, 9) + GOOD, 52, ACKED)


def test_a_long_flood_is_all_answered(firmware):
    expect(firmware, command(MOVE, 4, (1, 1)) * 800, *[22] * 800)


def test_a_burst_of_512_bytes_is_all_answered(firmware):
    expect(firmware, command(STOP, 4) * 57, *[52] * 57)
