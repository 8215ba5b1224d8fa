"""The Python API and the fixture, as the first release documented them."""

import pytest

from firmgen.errors import FirmgenError
from firmgen.host import Firmware, FirmwareFault, build_library, load_protocol

SPEC = "spec/lamp.yaml"


@pytest.mark.firmgen(SPEC, app="firmware/apps/lamp", first_tick=5)
def test_the_fixtures_members(firmware, protocol):
    firmware.feed(protocol.encode(protocol.GetLevel()), "host")
    assert (firmware.backlog("host"), firmware.now_ms, firmware.lib.fg_now_ms()) == (6, 0, 5)
    assert protocol.decode(firmware.read("host", wait_ms=5, size=7)) == [protocol.Level(0)]
    assert firmware.stats.links.host.messages == 1
    firmware.reset()
    assert (firmware.resets, firmware.lib.fg_last_fatal.count, firmware.servos[1].goal) == (1, 0, 0)


def test_outside_the_fixture():
    protocol = load_protocol(SPEC)
    with Firmware(SPEC) as firmware:
        firmware.send(protocol.SetLevel(101))
        assert firmware.receive(wait_ms=5) == [protocol.ErrorReport(protocol.ErrorCode.BAD_LEVEL)]
    assert issubclass(FirmwareFault, FirmgenError)


def test_the_python_codec(protocol):
    message = protocol.SetLevel(101)
    assert protocol.check(message) == 10
    parser = protocol.parser("in", "host")
    (event,) = parser.feed(protocol.protocol.frame(message) + b"\xaa")
    assert (event.offset, event.message, event.fault, event.error) == (0, message, None, None)
    assert [(event.raw, event.error) for event in parser.expire()] == [(b"\xaa", 1)]
    assert parser.parse_datagram(protocol.encode(message)).message == message


def test_the_c_codec(protocol):
    with build_library(SPEC).open() as instance:
        lib, ffi = instance.lib, instance.ffi
        frame = ffi.new("uint8_t[7]")
        assert lib.dev_encode_set_level(ffi.new("dev_set_level_t *", [40]), frame, 7) == 7
        parser, message = ffi.new("dev_host_parser_t *"), ffi.new("dev_any_message_t *")
        assert lib.dev_host_needs(parser) > 0
        given = ffi.new("dev_parse_input_t *", [frame, frame + 6])
        assert lib.dev_host_parse(parser, given, message) == lib.DEV_PARSE_MORE
        assert lib.dev_host_parse_byte(parser, frame[6], message) == lib.DEV_PARSE_MESSAGE
        assert (message.kind, lib.dev_check(message)) == (lib.DEV_MESSAGE_SET_LEVEL, lib.DEV_OK)
        assert getattr(message, "as").set_level.percent == 40
        assert lib.dev_host_expire(parser, message) == lib.DEV_PARSE_MORE
