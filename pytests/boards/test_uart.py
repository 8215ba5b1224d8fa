from struct import pack

import pytest

from pytests.boards.machine import IRQ0
from pytests.boards.peripherals import Usart, field

USART2 = IRQ0 + 38
OVERRUN, NOISE, PARITY = range(3)


def open_uart(
    machine, usart, remap, tx, rx, *, baud=115200, reports_idle_line=False, parity=0, stop_bits=1
):
    pins = [(ord(pin[1]) - ord("A")) * 16 + int(pin[2:]) for pin in (tx, rx)]
    machine.call(
        "board_uart_open",
        pack(
            "<5B?2xIB?2x", usart, remap, *pins, 9, reports_idle_line, baud, parity, stop_bits == 2
        ),
    )


class Driver:
    """What the board's interrupt handler tells the serial driver."""

    def __init__(self, machine):
        self._bytes = machine.watch("fg_serial_isr_received")
        self._errors = machine.watch("fg_serial_isr_line_error")
        self.pauses = machine.watch("fg_serial_isr_idle_line")

    @property
    def heard(self):
        return bytes(call[1] for call in self._bytes), [call[1] for call in self._errors]


@pytest.mark.parametrize(
    ("usart", "remap", "tx", "rx", "mapr", "bus_hz"),
    [
        (1, 0, "PA9", "PA10", 0x08, 72e6),
        (1, 1, "PB6", "PB7", 0x0C, 72e6),
        (2, 0, "PA2", "PA3", 0x00, 36e6),
        (3, 1, "PC10", "PC11", 0x18, 36e6),
        (3, 3, "PD8", "PD9", 0x38, 36e6),
        (4, 0, "PC10", "PC11", 0x08, 36e6),
        (5, 0, "PC12", "PD2", 0x08, 36e6),
    ],
)
def test_open(machine, usart, remap, tx, rx, mapr, bus_hz):
    open_uart(machine, usart, remap, tx, rx)

    port = machine.usart[usart]
    assert abs(port.divisor - bus_hz / 115200) <= 0.5
    assert port.control == 0x202C  # UE, RXNEIE, TE and RE
    assert machine.afio.mapr == mapr  # with the firmware's own USART2 left where it was
    assert (machine.pin_mode(tx), machine.pin_mode(rx)) == ("peripheral", "pull-up")
    assert machine.is_enabled(IRQ0 + port.irq)
    assert machine.priority(IRQ0 + port.irq) == 0x90


@pytest.mark.parametrize(
    ("parity", "stop_bits", "cr1", "cr2"), [(1, 2, 0x1400, 0x2000), (2, 1, 0x1600, 0)]
)
def test_parity_takes_a_ninth_bit(machine, parity, stop_bits, cr1, cr2):
    open_uart(machine, 1, 0, "PA9", "PA10", parity=parity, stop_bits=stop_bits)
    assert (machine.usart[1].control, machine.usart[1].words[0x10]) == (0x202C | cr1, cr2)


@pytest.mark.parametrize(("baud", "divisor"), [(300, 0xFFFF), (9_000_000, 16)])
def test_a_rate_out_of_reach_becomes_the_nearest(machine, baud, divisor):
    open_uart(machine, 1, 0, "PA9", "PA10", baud=baud)
    assert machine.usart[1].divisor == divisor


def test_a_jtag_pin_is_released_and_swd_stays_through_a_later_remap(machine):
    open_uart(machine, 4, 0, "PB3", "PC11")
    open_uart(machine, 1, 1, "PB6", "PB7")
    assert field(machine.afio.mapr, 24, 3) == 0b010


def test_each_byte_takes_one_interrupt(machine):
    driver = Driver(machine)
    machine.receive(2, b"\x00\xff\x55")
    assert driver.heard == (b"\x00\xff\x55", [])
    assert machine.exceptions_taken[USART2] == 3


def overrun(port):
    port.arrive(ord("a"))
    port.arrive(ord("b"))


def overrun_with_rxne_clear(port):
    port.flags |= Usart.ORE


def noise(port):
    port.arrive(ord("a"), Usart.NE)


def framing_error(port):
    port.arrive(0, Usart.FE)


@pytest.mark.parametrize(
    ("mishap", "kept", "error"),
    [
        (overrun, b"a", OVERRUN),
        (overrun_with_rxne_clear, b"", OVERRUN),
        (noise, b"a", NOISE),
        (framing_error, b"", NOISE),
        (lambda port: port.arrive(ord("a"), Usart.PE), b"", PARITY),
    ],
)
def test_a_line_error_is_cleared_and_reported_once(machine, mishap, kept, error):
    driver = Driver(machine)
    mishap(machine.usart[2])
    machine.run()
    assert (machine.exceptions_taken[USART2], machine.usart[2].flags) == (1, 0)

    machine.receive(2, b"z")
    assert driver.heard == (kept + b"z", [error])


def test_each_pause_is_reported_once(machine):
    open_uart(machine, 2, 1, "PD5", "PD6", reports_idle_line=True)
    driver = Driver(machine)
    for pauses, burst in enumerate([b"ab", b"c", b"de"], start=1):
        machine.receive(2, burst)
        machine.usart[2].flags |= Usart.IDLE
        machine.interrupt(USART2)
        machine.interrupt(USART2)
        assert len(driver.pauses) == pauses
    assert driver.heard == (b"abcde", [])


def test_a_byte_that_comes_just_after_the_pause_was_seen_is_kept(machine):
    open_uart(machine, 2, 1, "PD5", "PD6", reports_idle_line=True)
    driver = Driver(machine)
    port = machine.usart[2]

    def read_and_then_receive(offset):
        del port.read
        status = port.read(offset)
        port.arrive(ord("a"))
        return status

    port.flags |= Usart.IDLE
    port.read = read_and_then_receive
    machine.run()
    assert (driver.heard, len(driver.pauses)) == ((b"a", []), 1)


def test_pauses_are_not_reported_unless_asked_for(machine):
    driver = Driver(machine)
    machine.usart[2].flags |= Usart.IDLE
    machine.receive(2, b"a")
    assert (driver.heard, driver.pauses) == ((b"a", []), [])


def test_sending_stops_when_the_driver_has_nothing(machine):
    machine.call("board_uart_start_sending", 2)
    assert machine.exceptions_taken[USART2] == 1
    assert not machine.usart[2].control & Usart.TXE
    assert machine.usart[2].sent == b""


def test_a_reply_goes_out_whole_and_leaves_the_port_drained(machine):
    offered = machine.watch("fg_serial_isr_next_byte")
    machine.receive(2, b"not a frame")  # which earns an error report
    machine.tick(100)

    # The model refuses a byte that overwrites another. The last request finds the buffer empty.
    assert 0 < len(machine.usart[2].sent) == len(offered) - 1
    assert machine.call("board_uart_is_drained", 2)
