"""A module, through the `firmware` fixture: the real C, with all its tasks."""

import pytest

pytestmark = pytest.mark.firmgen("spec/modular_robot.yaml")


def ask(firmware, request):
    """Hexadecimal in and out. None of these datagrams needs SLIP's escapes."""
    firmware.feed(bytes.fromhex(f"c0 {request} c0"))
    firmware.advance(50)
    return firmware.read().strip(b"\xc0").hex(" ")


def test_structure_discovery_gives_the_total_size_of_the_port_attributes(firmware):
    firmware.lib.devices_structure.neighbours[2] = 7
    assert ask(firmware, "00 00") == "04 00 00 07 00 08 00 00 01 01 02 00 03 01 04 63 75 62 65"


def test_a_device_records_length_is_its_attribute_count_plus_two(firmware):
    assert ask(firmware, "00 01") == "03 01 01 48 05 03 03 52 47 42 02 00 01"


def test_reading_gives_the_bare_bytes(firmware):
    firmware.pins["hinge_angle"] = 0x7F0
    firmware.pins["bumper"] = 1
    assert [ask(firmware, "01"), ask(firmware, "03")] == ["7f", "01"]


def test_writing_acts_and_gets_no_answer(firmware):
    assert ask(firmware, "82 ff 33 00") == ""
    assert [firmware.pins[name] for name in ("red", "green", "blue")] == [1000, 200, 0]
    assert ask(firmware, "02") == "ff 33 00"


@pytest.mark.parametrize("data", ["82 ff", "82 ff ff ff ff", "84 01", "80 01", "04", "00", "00 02"])
def test_a_wrong_size_or_an_unknown_device_does_nothing(firmware, data):
    assert ask(firmware, data) == ""
    assert ask(firmware, "02") == "00 00 00"


@pytest.mark.parametrize("data", ["00 00", "00 01", "02"])
def test_trailing_bytes_in_a_request_are_ignored(firmware, data):
    assert ask(firmware, f"{data} 01 02 03") == ask(firmware, data) != ""


def test_the_bytes_that_slip_escapes_get_through(firmware, protocol):
    firmware.send(protocol.WriteCommand(2, b"\xc0\xdb\xdc"), protocol.ReadData(2))
    firmware.advance(50)
    answers = protocol.decode(firmware.read(), answering=protocol.ReadData(2))
    assert answers == [protocol.Reading(b"\xc0\xdb\xdc")]
