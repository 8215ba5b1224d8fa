"""Modbus RTU against pymodbus."""

from dataclasses import replace

import pytest
from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU, ExceptionResponse
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers

from pytests.protocols.ends import ends_of

pytestmark = pytest.mark.native


def flags(data):
    return [bool(byte >> bit & 1) for byte in data for bit in range(8)]


def asking(kind):
    return lambda m: kind(address=m.address, count=m.count)


THEIRS = {
    "read_coils": asking(bits.ReadCoilsRequest),
    "read_discrete_inputs": asking(bits.ReadDiscreteInputsRequest),
    "read_holding_registers": asking(registers.ReadHoldingRegistersRequest),
    "read_input_registers": asking(registers.ReadInputRegistersRequest),
    "coils": lambda m: bits.ReadCoilsResponse(bits=flags(m.bits)),
    "discrete_inputs": lambda m: bits.ReadDiscreteInputsResponse(bits=flags(m.bits)),
    "holding_registers": lambda m: registers.ReadHoldingRegistersResponse(registers=m.values),
    "input_registers": lambda m: registers.ReadInputRegistersResponse(registers=m.values),
    "write_coil": lambda m: bits.WriteSingleCoilRequest(address=m.address, bits=[bool(m.value)]),
    "write_register": lambda m: registers.WriteSingleRegisterRequest(
        address=m.address, registers=[m.value]
    ),
    "write_coils": lambda m: bits.WriteMultipleCoilsRequest(address=m.address, bits=flags(m.bits)),
    "write_registers": lambda m: registers.WriteMultipleRegistersRequest(
        address=m.address, count=len(m.values), registers=m.values
    ),
    "coils_written": asking(bits.WriteMultipleCoilsResponse),
    "registers_written": asking(registers.WriteMultipleRegistersResponse),
    "exception": lambda m: ExceptionResponse(m.function, m.code),
}


@pytest.fixture(scope="module")
def modbus():
    with ends_of("modbus_rtu") as ends:
        yield ends


def valid(modbus, name, rounds=12):
    """Within what pymodbus agrees to send."""
    for message in modbus.random(name, rounds):
        if hasattr(message, "count"):
            count = 8 * len(message.bits) if name == "write_coils" else message.count % 120 + 1
            message = replace(message, count=count)
        if name == "write_coil":
            message.value = modbus.p.CoilState(message.value & 1 and 0xFF00)
        if name == "exception":
            message.code = modbus.rng.choice(list(modbus.p.ExceptionCode))
        yield message


@pytest.mark.parametrize("name", THEIRS)
def test_both_ways(modbus, name):
    for message in valid(modbus, name):
        pdu = THEIRS[name](message)
        pdu.dev_id = message.unit
        framer = FramerRTU(
            DecodePDU(is_server=modbus.p.protocol.type_of(message).direction != "out")
        )
        modbus.agree(message, data := framer.buildFrame(pdu))
        if name != "exception":
            _, decoded = framer.handleFrame(data, 0, 0)
            assert framer.buildFrame(decoded) == data


@pytest.mark.parametrize("way", ["in", "out"])
def test_a_stream_without_pauses(modbus, way):
    kinds = [kind.name for kind in modbus.spec.messages if kind.direction in (way, "both")]
    messages = [message for name in kinds for message in valid(modbus, name, 3)]
    modbus.rng.shuffle(messages)
    assert modbus.parse(b"".join(map(modbus.p.encode, messages)), way) == messages


def test_requests_and_replies_on_one_line(modbus):
    p = modbus.p
    messages = [
        p.ReadHoldingRegisters(1, 0x200, 2),
        p.HoldingRegisters(1, [7, 8]),
        p.Exception(1, 3, 2),
    ]
    assert p.decode(b"".join(map(p.encode, messages)), "both") == messages


def test_a_count_that_disagrees_with_the_size_is_refused(modbus):
    data = bytes.fromhex("01 10 0000 0003 04 0001 0002")
    assert modbus.parse(data + FramerRTU.compute_CRC(data).to_bytes(2), "in") == ["BAD_PAYLOAD"]
