"""S.BUS against rfrx, and CRSF against crsf-parser."""

import pytest
from crsf_parser import CRSFParser, PacketValidationStatus
from crsf_parser.handling import crsf_build_frame, crsf_crc
from rfrx.sbus import SbusDecoder

from pytests.protocols.ends import ends_of

pytestmark = pytest.mark.native


def test_sbus():
    with ends_of("sbus") as sbus:
        assert str(sbus.spec.links[0].line) == "100000 baud, 8E2"
        for message in sbus.random("rc_channels"):
            data = sbus.p.encode(message)
            assert SbusDecoder(data).chans == message.channels
            flags = list(vars(message).values())[1:]
            assert data[23] == sum(flag << bit for bit, flag in enumerate(flags))
            sbus.agree(message, data, is_checked=False)
            assert sbus.parse(b"\1\2" + data + data[:-1] + b"\1", "in")[:3] == [
                "BAD_SYNC",
                message,
                "BAD_SYNC",
            ]


@pytest.fixture(scope="module")
def crsf():
    with ends_of("crsf") as ends:
        yield ends


def parsed_by_them(data):
    found = []
    CRSFParser(lambda frame, status: found.append((frame, status))).parse_stream(bytearray(data))
    ((frame, status),) = found
    assert status == PacketValidationStatus.VALID
    return frame.payload


def test_crsf_channels(crsf):
    for message in crsf.random("rc_channels"):
        data = crsf_build_frame(
            0x16, {"channels": message.channels[::-1]}
        )  # It lists them last first.
        assert parsed_by_them(crsf.p.encode(message)).channels == message.channels[::-1]
        crsf.agree(message, data)
        crsf.agree(message, b"\xee" + data[1:], "transmitter")


def test_crsf_battery(crsf):
    for m in crsf.random("battery"):
        tenths = {"voltage": round(10 * m.voltage), "current": round(10 * m.current)}
        crsf.agree(m, crsf_build_frame(0x08, vars(m) | tenths))


def test_crsf_link_statistics(crsf):
    for message in crsf.random("link_statistics"):
        theirs = parsed_by_them(crsf.p.encode(message))
        values = [int(value) for name, value in theirs.items() if name != "_io"]
        assert values == list(vars(message).values())
        crsf.agree(message, crsf_build_frame(0x14, theirs))


@pytest.mark.parametrize("name", ["gps", "attitude", "flight_mode"])
def test_the_crc_of_those_whose_fields_it_lacks(crsf, name):
    for message in crsf.random(name, 10):
        data = crsf.p.encode(message)
        crsf.agree(message, data[:-1] + bytes([crsf_crc(data[2:-1])]))
