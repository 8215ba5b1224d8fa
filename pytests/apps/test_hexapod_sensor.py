"""The sensor board, through the `firmware` fixture: the real C, with all its tasks."""

import struct

import pytest

pytestmark = pytest.mark.firmgen("spec/hexapod_sensor.yaml")


def test_packets_keep_coming(firmware):
    packets = []
    while len(packets) < 5:
        packets += firmware.receive(wait_ms=50) or pytest.fail("the board fell silent")
    assert not any(packet.was_pressed for packet in packets)


def test_a_packet_has_five_gyro_samples_taken_8_ms_apart(firmware):
    for finder in range(5):
        firmware.pins[f"range_{finder}"] = 0xF00 + finder
    for ms in range(1, 41):
        firmware.pins["gyro"] = 100 * ms
        firmware.advance(1)
    data = struct.pack("<B10H", 0, 800, 1600, 2400, 3200, 4000, *range(0xF00, 0xF05))
    assert firmware.read(wait_ms=10, size=24) == struct.pack("<BH", 0xAC, 0xAC + sum(data)) + data


@pytest.mark.host_only("it counts on an exact clock")
def test_packets_come_every_40_ms_without_drift(firmware):
    firmware.advance(600_000 - 1)
    assert len(firmware.read()) == 24 * 14_999
    firmware.advance(5)
    assert len(firmware.read()) == 24


def test_a_range_is_the_mean_of_its_last_five_readings(firmware):
    means = []
    for reading in (1000, 2000, 0, 0, 0, 0, 0):
        firmware.pins["range_3"] = reading
        (packet,) = firmware.receive(wait_ms=50)
        means.append(packet.ranges[3])
    assert means == [1000, 1500, 1000, 750, 600, 400, 0]


@pytest.mark.parametrize("held_ms", [0, 200])
def test_a_press_is_sent_once(firmware, held_ms):
    firmware.advance(50)
    firmware.pins["mode"] = 1
    firmware.advance(held_ms)
    firmware.pins["mode"] = 0
    firmware.advance(280 - held_ms)
    assert [packet.was_pressed for packet in firmware.receive()] == [False, True, *[False] * 6]
