"""UBX against pyubx2, and RTCM 3 against pyrtcm."""

import pytest
from pyrtcm import RTCMReader, crc2bytes
from pyubx2 import GET, POLL, SET, UBXMessage, UBXReader

from pytests.protocols.ends import ends_of

pytestmark = pytest.mark.native

NMEA = b"$GNGLL,5327.04319,N,00214.41396,W,223232.00,A,A*68\r\n"


@pytest.fixture(scope="module")
def ubx():
    with ends_of("ubx") as ends:
        yield ends


@pytest.fixture(scope="module")
def rtcm():
    with ends_of("rtcm3") as ends:
        yield ends


def assert_same_values(ours, theirs, suffix=""):
    """Their names are ours without the underscores. Gives how many were compared."""
    known = {name.lower(): value for name, value in vars(theirs).items()}
    shared = [
        (value, known[key])
        for name, value in vars(ours).items()
        if (key := name.replace("_", "") + suffix) in known
    ]
    assert [value for value, _ in shared] == pytest.approx([value for _, value in shared], abs=1e-9)
    return len(shared)


@pytest.mark.parametrize(
    ("name", "mode", "values"),
    [
        ("nav_pvt", GET, 37),
        ("nav_posllh", GET, 7),
        ("nav_sat", GET, 2),
        ("ack_ack", GET, 2),
        ("ack_nak", GET, 2),
        ("cfg_rate", SET, 3),
        ("cfg_rate_poll", POLL, 0),
        ("nav_pvt_poll", POLL, 0),
    ],
)
def test_ubx(ubx, name, mode, values):
    for message in ubx.random(name, rounds=6 if name == "nav_sat" else 30):
        theirs = UBXReader.parse(ubx.p.encode(message), msgmode=mode)
        assert theirs.identity == name.removesuffix("_poll").upper().replace("_", "-")
        assert assert_same_values(message, theirs) == values
        for number, satellite in enumerate(getattr(message, "satellites", []), 1):
            assert assert_same_values(satellite, theirs, f"_{number:02}") == 12
        ubx.agree(message, theirs.serialize())


def test_ubx_that_pyubx2_builds_from_values(ubx):
    data = UBXMessage("NAV", "NAV-POSLLH", GET, iTOW=5, lon=-2.25, lat=53.5, hMSL=-7).serialize()
    ubx.agree(ubx.p.NavPosllh(5, -2.25, 53.5, 0, -7, 0, 0), data)


def test_ubx_among_nmea_and_messages_that_the_spec_lacks(ubx):
    (message,), other = ubx.random("nav_pvt", 1), UBXMessage("NAV", "NAV-DOP", GET).serialize()
    found = ubx.parse(2 * (NMEA + ubx.p.encode(message) + other), "in")
    assert (found, ubx.unknown) == (2 * ["BAD_SYNC", message, "UNKNOWN"], [other, other])


@pytest.mark.parametrize("name", ["station_position", "station_position_and_height"])
def test_rtcm(rtcm, name):
    numbers = [3, 21, 22, 23, 24, 141, 25, 142, "001_1", 26, 364, 27, 28]
    for message in rtcm.random(name):
        theirs = RTCMReader.parse(rtcm.p.encode(message))
        ours = list(vars(message).values())
        values = [getattr(theirs, f"DF{number:0>3}") for number in numbers[: len(ours)]]
        assert values == pytest.approx([+value for value in ours], abs=1e-6)
        rtcm.agree(message, theirs.serialize())


def test_other_rtcm_passes_whole_as_unknown(rtcm):
    frame = b"\xd3\x03\xff\x43\x50" + bytes(1021)
    frame += crc2bytes(frame)
    assert (rtcm.parse(2 * frame, "in"), rtcm.unknown) == (2 * ["UNKNOWN"], 2 * [frame])
