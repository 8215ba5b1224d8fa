"""What a debugger can read from the ARM image."""

import shutil
import struct

import pytest

from firmgen.host.qemu import Emulator
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import SYSTICK, Machine, Stop
from pytests.robot.wire import ADD, MOVE, STOP, command
from pytests.robot.world import World
from pytests.support import ROBOT_SPEC, ROOT

CPU_FAULT, WATCHDOG = 2, 4


@pytest.fixture(scope="module")
def faulty_image(tmp_path_factory):
    """Its manager hangs on a Move, and faults on a Stop."""
    folder = tmp_path_factory.mktemp("faulty")
    source = shutil.copytree(ROOT / "firmware/apps/robot_control", folder / "app") / "manager.c"
    text = source.read_text().replace("rc_robot_orders_clear(robot);", "__builtin_trap();")
    hang = "while (*(const volatile uint8_t *)&message->robot != 0) {}"
    source.write_text(
        text.replace("return give_order(message->robot, &m", f"{hang}\nreturn give_order(3, &m")
    )
    return build_image(load(ROBOT_SPEC), folder, folder / "app", emulated=True).elf


def test_the_counters_are_one_symbol(robot_qemu_image):
    with Emulator(robot_qemu_image.elf) as emulator:
        world = World(emulator)
        emulator.feed(bytes(20))
        world.place([(0, 0), (1, 1)])
        overruns, noise, dropped, high_water, *frames = struct.unpack_from(
            "<8I", emulator.variable("rc_stats")
        )
    assert (overruns, noise, dropped, frames) == (0, 0, 0, [2, 0, 1, 0])
    assert 11 <= high_water <= 31


def test_a_faults_cause_and_task_can_be_read_after_the_reset(faulty_image):
    with Emulator(faulty_image) as emulator:
        World(emulator).place([(0, 0)])
        emulator.feed(command(STOP, 3))
        assert emulator.read(wait_ms=1000) == b""
        World(emulator).place([(0, 0)])
        record = emulator.variable("fg_last_fatal")
    _, count, cause, address, task = struct.unpack_from("<4I32s", record)
    assert (count, cause, address >> 20, task.rstrip(b"\0")) == (1, CPU_FAULT, 0x80, b"manager")


def test_a_hung_task_starves_the_watchdog_and_the_reset_is_recorded(faulty_image):
    machine = Machine(faulty_image)
    machine.run()
    machine.receive(2, command(ADD, 3, (0, 0)) + command(MOVE, 3, (1, 1))[:-1])
    fed = machine.iwdg.reloads
    machine.tick(10)
    assert machine.iwdg.reloads == fed + 10

    machine.usart[2].arrive(command(MOVE, 3, (1, 1))[-1])
    for _ in range(50):
        with pytest.raises(AssertionError, match="stuck in rc_on_move_robot"):
            machine.run(limit=3000)
        machine.pend(SYSTICK)
    assert machine.iwdg.reloads == fed + 10

    machine.reset(by_watchdog=True)
    assert machine.run() is Stop.ASLEEP
    assert machine.read_words(machine.symbols["fg_last_fatal"], 3)[1:] == (1, WATCHDOG)
