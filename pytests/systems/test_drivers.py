"""The examples' images with what labwired cannot give: servos, a pin's edge and a line's echo."""

import struct

import pytest

from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import Machine, Stop
from pytests.boards.peripherals import Registers, field
from pytests.support import ROOT

USART3, EXTI = 0x4000_4800, 0x4001_0400


class Exti(Registers):
    IMR, RTSR, PR = 0x00, 0x08, 0x14

    def write(self, offset, value):
        self.words[offset] = self.words[offset] & ~value if offset == self.PR else value

    def rise(self, line):
        self.words[self.PR] |= self.words[self.IMR] & self.words[self.RTSR] & 1 << line


class ServoWire(Registers):
    """One wire: it echoes, and servo n, if it answers, stands at 0x200 + n."""

    def __init__(self, answering=range(1, 19, 2)):
        super().__init__()
        self._answering = answering
        self.packets, self._packet, self._unread = [], [], []

    def read(self, offset):
        if offset == 4:
            return self._unread.pop(0) if self._unread else 0
        return 0xC0 | 0x20 * bool(self._unread) if offset == 0 else self.words[offset]

    def write(self, offset, value):
        self.words[offset] = value
        if offset != 4:
            return
        self._unread.append(value)
        self._packet.append(value)
        if len(self._packet) > 4 and len(self._packet) == self._packet[3] + 4:
            self.packets.append(bytes(self._packet).hex(" "))
            _, _, servo, _, instruction, *_ = self._packet
            self._packet = []
            if servo in self._answering:
                status = [servo, 4, 0, servo, 2] if instruction == 2 else [servo, 2, 0]
                self._unread += [0xFF, 0xFF, *status, ~sum(status) & 0xFF]


def boot(name, folder, devices=(), **options):
    machine = Machine(build_image(load(ROOT / "spec" / f"{name}.yaml"), folder).elf, **options)
    machine.devices.update(devices)
    assert machine.run() is Stop.ASLEEP
    return machine


def test_the_servo_bus_speaks_dynamixel_and_survives_silent_servos(tmp_path):
    wire = ServoWire()
    machine = boot(
        "hexapod_servo", tmp_path, {USART3: wire, EXTI: Exti()}, cycles_per_instruction=20
    )
    machine.receive(2, bytes([3, 4, 1, 2, 4, 2, 0]))
    assert wire.packets == ["ff ff fe 04 03 18 01 e1", "ff ff fe 05 03 20 00 02 d7"]
    machine.tick(32)
    assert wire.packets[2] == "ff ff 01 04 02 24 02 d2"
    positions = struct.unpack("<18H", machine.cpu.mem_read(machine.symbols["latest"], 36))
    assert positions == tuple((0x200 + servo) * (servo % 2) for servo in range(1, 19))
    assert (wire.words[0x08], wire.words[0x14]) == (36, 1 << 3)
    assert (machine.pin_mode("PC10"), field(machine.afio.mapr, 4, 2)) == (
        "peripheral open drain",
        1,
    )


@pytest.mark.parametrize("cycles_per_instruction", [10, 40])
def test_a_time_out_lasts_as_long_however_slowly_the_loop_turns(tmp_path, cycles_per_instruction):
    devices = {USART3: ServoWire(answering=()), EXTI: Exti()}
    machine = boot(
        "hexapod_servo", tmp_path, devices, cycles_per_instruction=cycles_per_instruction
    )
    before = machine.cycles
    assert not machine.call("board_servo_read_position", 1, bytes(2))
    assert 1.0 <= (machine.cycles - before) / 72_000 < 1.4


@pytest.mark.parametrize("wire", [ServoWire(answering=()), Registers()], ids=["silent", "dead"])
def test_a_bus_that_times_out_leaves_time_to_feed_the_watchdog(tmp_path, wire):
    """With no echo either, a round of polls outlasts its period."""
    machine = boot(
        "hexapod_servo", tmp_path, {USART3: wire, EXTI: Exti()}, cycles_per_instruction=50
    )
    for _ in range(4):
        fed = machine.iwdg.reloads
        machine.run_for(70)
        assert machine.iwdg.reloads >= fed + 10
    assert len(machine.usart[2].take_sent()) == 38


def test_an_emergency_stop_outlasts_a_reset_by_the_watchdog_but_not_a_persons(tmp_path):
    exti = Exti()
    machine = boot("hexapod_servo", tmp_path, {USART3: ServoWire(), EXTI: exti})
    exti.rise(3)
    machine.tick()
    for by_watchdog, torque in [(True, "00 e2"), (True, "00 e2"), (False, "01 e1")]:
        machine.reset(by_watchdog=by_watchdog)
        machine.devices.update({USART3: (wire := ServoWire()), EXTI: Exti()})
        machine.run()
        machine.receive(2, bytes([3, 4, 1]))
        assert wire.packets == [f"ff ff fe 04 03 18 {torque}"]


def test_an_rs485_driver_is_on_until_the_last_stop_bit_and_the_echo_is_dropped(tmp_path):
    machine = boot("thermostat", tmp_path, cycles_per_instruction=50)
    port, heard, seen = machine.usart[2], machine.watch("fg_serial_isr_received"), []
    switched = machine.watch("board_output_set")

    def finish_byte():
        if is_sent := type(port).finish_byte(port):
            seen.append([call[1] for call in switched])
            port.arrive(port.sent[-1])
        return is_sent

    port.finish_byte = finish_byte
    machine.receive(2, request := bytes.fromhex("01 03 0000 0001 840a"))
    machine.tick(10)
    assert port.sent.startswith(bytes.fromhex("01 03 02 07d0"))
    assert (seen, [call[1] for call in switched]) == ([[1]] * 7, [1, 0])
    assert bytes(call[1] for call in heard) == request
