import pytest

from pytests.boards.machine import DBGMCU_CR
from pytests.boards.peripherals import field


def ticks_that_reload(machine):
    """Stands in for a task that never yields: the idle task does not get to feed the watchdog."""
    machine.patch(machine.symbols["board_idle"], b"\x30\xbf\xfd\xe7")  # wfi, for ever
    machine.jump(machine.symbols["board_idle"])
    ticks = 0
    while True:
        before = machine.iwdg.reloads
        machine.tick()
        if machine.iwdg.reloads == before:
            return ticks
        ticks += 1


def test_it_runs_and_stands_still_for_a_debugger(machine):
    assert machine.iwdg.started
    assert machine.iwdg.shortest_ms >= 2000
    assert field(machine.system.read(DBGMCU_CR), 8)


@pytest.mark.parametrize("asked_ms", [10, 11, 273, 274, 2000, 8737, 17472, 17473, 20000])
def test_it_never_fires_early(machine, asked_ms):
    machine.call("board_watchdog_start", asked_ms)
    extension_ms = max(ticks_that_reload(machine) - 1, 0)  # the first tick can come at once
    assert asked_ms <= extension_ms + machine.iwdg.shortest_ms <= asked_ms * 1.01
