import pytest
from elftools.elf.elffile import ELFFile

from pytests.boards.machine import (
    CCR,
    DBGMCU_CR,
    IRQ0,
    NVIC_ISER,
    PENDSV,
    RAM,
    SYST_RVR,
    SYSTICK,
    Machine,
    Stop,
)
from pytests.boards.peripherals import Rcc, field

USART2 = IRQ0 + 38
BAUD = 9600
TICK_HZ = 1000


def test_the_crystal_gives_72_mhz(machine):
    rcc = machine.rcc
    assert (rcc.core_hz, rcc.apb1_hz, rcc.apb2_hz, rcc.adc_hz) == (72e6, 36e6, 72e6, 12e6)
    assert (machine.flash.wait_states, machine.flash.prefetches) == (2, True)
    assert machine.usart[2].divisor == 36e6 / BAUD
    assert machine.system.read(SYST_RVR) + 1 == 72e6 / TICK_HZ


@pytest.mark.parametrize("broken", ["crystal", "pll2", "pll", "switch"])
def test_a_clock_that_fails_leaves_the_firmware_running_at_8_mhz(image, broken):
    machine = Machine(image, broken=broken, cycles_per_instruction=10)
    assert machine.run() is Stop.ASLEEP

    rcc = machine.rcc
    assert (rcc.core_hz, rcc.apb1_hz, rcc.apb2_hz) == (8e6, 8e6, 8e6)
    assert not any(map(rcc.is_on, (Rcc.HSEON, Rcc.PLL2ON, Rcc.PLLON)))
    assert machine.usart[2].divisor == round(8e6 / BAUD)
    assert machine.system.read(SYST_RVR) + 1 == 8e6 / TICK_HZ
    waiting = sum(n for name, n in machine.profile().items() if name.startswith("stm32_await"))
    assert waiting * 10 / 8e6 == pytest.approx(0.051, abs=0.001)


def test_what_a_boot_loader_leaves_running_is_stopped_first(image):
    machine = Machine(image)
    machine.rcc.leave_running_at_24_mhz()
    machine.system.write(NVIC_ISER, 1 << 28)
    assert machine.rcc.core_hz == 24e6
    assert machine.run() is Stop.ASLEEP
    assert machine.rcc.apb1_hz / machine.usart[2].divisor == BAUD
    assert machine.rcc.core_hz == 72e6
    assert not machine.is_enabled(IRQ0 + 28)


def test_a_probe_can_attach_while_the_core_sleeps(machine):
    assert field(machine.system.read(DBGMCU_CR), 0)


def test_the_control_port_is_on_pd5_and_pd6(machine):
    assert machine.afio.mapr == 1 << 3
    assert (machine.pin_mode("PD5"), machine.pin_mode("PD6")) == ("peripheral", "pull-up")
    others = [f"P{port}{pin}" for port in "ABCDE" for pin in range(16)]
    assert [pin for pin in others if machine.pin_mode(pin) != "floating"] == ["PD5", "PD6"]


def test_the_kernel_can_mask_the_serial_interrupt(machine):
    # The kernel puts SysTick at the most urgent priority that it masks.
    assert machine.is_enabled(USART2)
    assert 0 < machine.priority(SYSTICK) <= machine.priority(USART2) <= machine.priority(PENDSV)
    assert machine.priority(PENDSV) == 0xF0


def test_handlers_get_a_stack_aligned_to_8_bytes(machine):
    assert field(machine.system.read(CCR), 9)


def test_the_main_stack_is_at_the_bottom_of_ram(machine):
    assert (machine.symbols["__stack_bottom"], machine.symbols["__stack_top"]) == (RAM, RAM + 1024)


def test_no_loader_is_told_to_fill_the_fatal_record(image, machine):
    record = machine.symbols["fg_last_fatal"]
    with image.open("rb") as stream:
        segments = [(s["p_vaddr"], s["p_memsz"]) for s in ELFFile(stream).iter_segments()]
    assert not any(start <= record < start + size for start, size in segments)


def test_every_kernel_object_exists_before_any_task_runs(image):
    def creations(*, start_the_kernel):
        machine = Machine(image)
        if not start_the_kernel:
            machine.patch(machine.symbols["OSStart"], b"\x30\xbf\xfd\xe7")  # wfi, for ever
        calls = [machine.watch(f"OS{kind}Create") for kind in ("Task", "Q", "Mem", "Mutex", "Sem")]
        machine.run()
        return list(map(len, calls))

    assert (
        creations(start_the_kernel=False) == creations(start_the_kernel=True) == [16, 15, 15, 1, 18]
    )
