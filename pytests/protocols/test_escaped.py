"""Dynamixel 2.0 against its SDK, SHDLC against Sensirion's driver, and PPP against fastcrc."""

import re

import pytest
from dynamixel_sdk.protocol2_packet_handler import Protocol2PacketHandler
from fastcrc import crc16
from sensirion_shdlc_driver.serial_frame_builder import (
    ShdlcSerialMisoFrameBuilder,
    ShdlcSerialMosiFrameBuilder,
)

from pytests.protocols.ends import ends_of

pytestmark = pytest.mark.native

INSTRUCTIONS = {
    "ping": 1,
    "read": 2,
    "write": 3,
    "reboot": 8,
    "status": 0x55,
    "sync_read": 0x82,
    "sync_write": 0x83,
}


def dynamixel_packet(servo, instruction, parameters):
    """The SDK's addStuffing needs room at the end, or it throws its work away."""
    sdk, length = Protocol2PacketHandler(), len(parameters) + 3
    packet = [
        0xFF,
        0xFF,
        0xFD,
        0,
        servo,
        *length.to_bytes(2, "little"),
        instruction,
        *parameters,
        0,
        0,
    ]
    packet = sdk.addStuffing(packet)
    return bytes(packet[:-2]) + sdk.updateCRC(0, packet, len(packet) - 2).to_bytes(2, "little")


def test_dynamixel():
    stuffed = 0
    with ends_of("dynamixel2") as dxl:
        for name, instruction in INSTRUCTIONS.items():
            for message in dxl.random(name, 12):
                parameters = b"".join(
                    value.to_bytes(1 if key == "error" else 2, "little")
                    if isinstance(value, int)
                    else bytes(value)
                    for key, value in list(vars(message).items())[1:]
                )
                stuffed += b"\xff\xff\xfd" in parameters
                dxl.agree(message, dynamixel_packet(message.id, instruction, parameters))
    assert stuffed > 3


@pytest.fixture(scope="module")
def shdlc():
    with ends_of("shdlc") as ends:
        yield ends


def test_shdlc_requests(shdlc):
    for m in (m for m in shdlc.random("request") if m.command not in (0xD1, 0xD3)):
        shdlc.agree(m, ShdlcSerialMosiFrameBuilder(m.address, m.command, m.data).to_bytes())
    shdlc.agree(shdlc.p.Reset(0x7E), ShdlcSerialMosiFrameBuilder(0x7E, 0xD3, b"").to_bytes())
    shdlc.agree(shdlc.p.GetVersion(0), ShdlcSerialMosiFrameBuilder(0, 0xD1, b"").to_bytes())


@pytest.mark.parametrize("name", ["response", "version"])
def test_shdlc_responses(shdlc, name):
    for m in shdlc.random(name):
        theirs = ShdlcSerialMisoFrameBuilder()
        data = shdlc.p.encode(m)
        assert theirs.add_data(data)
        command, payload = (
            (m.command, m.data) if name == "response" else (0xD1, bytes([*vars(m).values()][2:]))
        )
        assert theirs.interpret_data() == (m.address, command, m.state, payload)
        shdlc.agree(m, data)


def test_ppp():
    with ends_of("ppp") as ppp:
        messages = ppp.random("packet", 12)
        for message in messages:
            frame = b"\xff\x03" + message.protocol.to_bytes(2) + message.data
            frame += crc16.ibm_sdlc(frame).to_bytes(2, "little")
            escaped = re.sub(
                rb"[\0-\x1f}~]", lambda found: bytes([0x7D, found[0][0] ^ 0x20]), frame
            )
            ppp.agree(message, b"~" + escaped + b"~")
        shared = b"".join(ppp.p.encode(message)[:-1] for message in messages)
        assert ppp.parse(b"~\xff}~" + shared + b"~~", "in") == ["BAD_ESCAPE", *messages]
