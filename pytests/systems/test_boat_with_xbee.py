"""The boat against frames that the digi-xbee package builds and parses."""

import pytest
from digi.xbee.models.address import XBee16BitAddress
from digi.xbee.models.mode import OperatingMode
from digi.xbee.models.status import ModemStatus
from digi.xbee.packets.base import XBeePacket
from digi.xbee.packets.common import ModemStatusPacket
from digi.xbee.packets.raw import RX16Packet, TX16Packet

from firmgen.host import Firmware
from firmgen.host.qemu import Emulator
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.support import ROOT, edited

SPEC = ROOT / "spec" / "boat.yaml"
ADDRESS = XBee16BitAddress(bytearray(b"\x21\x7e"))  # 7E is escaped in mode 2


def converse(device, *, escaped):
    charges = []
    for data in ([2, 0, 0, 0], [0, 0x7D, 0x13, 1], [0, 0x7E, 127, 0], [1, 0, 0, 0]):
        device.feed(bytes(ModemStatusPacket(ModemStatus.HARDWARE_RESET).output(escaped)))
        device.feed(bytes(RX16Packet(ADDRESS, 40, 0, bytearray(data)).output(escaped)))
        raw = bytearray(device.read(wait_ms=5000, size=11 if escaped else 10))
        raw = raw[:1] + XBeePacket.unescape_data(raw[1:]) if escaped else raw
        reply = TX16Packet.create_packet(raw, OperatingMode.API_MODE)
        assert (reply.x16bit_dest_addr, reply.frame_id, reply.transmit_options) == (ADDRESS, 0, 1)
        charges += reply.rf_data
    assert charges == [0xFF, 198, 197, 200]


@pytest.mark.native
@pytest.mark.parametrize("transport", ["stream", "xbee"])
def test_on_the_host_in_both_api_modes(tmp_path, transport):
    spec = edited(tmp_path, ("    transport: stream", f"    transport: {transport}"), source=SPEC)
    with Firmware(spec) as firmware:
        converse(firmware, escaped=transport == "xbee")


def test_under_qemu_on_usart2(tmp_path):
    with Emulator(build_image(load(SPEC), tmp_path, emulated=True).elf, usart=2) as emulator:
        converse(emulator, escaped=False)
