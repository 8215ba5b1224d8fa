"""What goes wrong in a user's C reaches their test as a clear failure."""

import pytest

from firmgen.host import Firmware, FirmwareFault, build_library, faults
from firmgen.scaffold import new_project
from firmgen.toolchain import BuildError

FAULTY = """\
#include "dev_app.h"
#include "fg_kernel.h"

static int *volatile nowhere;

static unsigned dive(unsigned depth)
{
    volatile char ballast[1024] = {(char)depth};
    return nowhere != NULL ? 0 : dive(depth + 1) + (unsigned)ballast[depth % 1024];
}

void dev_app_start(void)
{
}

dev_error_code_t dev_on_set_level(const dev_set_level_t *message)
{
    static OS_SEM never_created;
    switch (message->percent) {
    case 1: *nowhere = 1; break;
    case 2: while (nowhere == NULL) {} break;
    case 3: fg_sem_give(&never_created); break;
    case 4: fg_fatal(FG_FATAL_APPLICATION, 77);
    case 5: (void)dive(0); break;
    case 6: fg_wait_ms(FG_FOREVER); break;
    }
    return DEV_OK;
}

dev_error_code_t dev_on_get_level(dev_level_t *reply)
{
    (void)reply;
    return DEV_OK;
}
"""


def project(folder, handlers=None):
    spec = folder / "lamp" / new_project(folder / "lamp")
    source = folder / "lamp" / "firmware" / "apps" / "lamp" / "handlers.c"
    if handlers:
        source.write_text(handlers(source.read_text()))
    return spec


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return build_library(project(tmp_path_factory.mktemp("faulty"), lambda _: FAULTY))


@pytest.mark.parametrize(
    ("level", "words"),
    [
        (1, "the task 'dimmer' failed at .* crashed with SIGSEGV"),
        (2, "the task 'dimmer' failed at .* without ever waiting"),
        (3, "the task 'dimmer' failed at .* OS_ERR 24004"),
        (4, "the task 'dimmer' failed at .* with the detail 77"),
        (5, "the task 'dimmer' failed at .* crashed with SIGSEGV"),
    ],
)
def test_a_fault_names_its_task_and_its_cause_outlives_the_reset(faulty, level, words):
    with Firmware(faulty, hang_ms=100) as firmware:
        firmware.send(firmware.protocol.SetLevel(level))
        with pytest.raises(FirmwareFault, match=words):
            firmware.advance(10)
        firmware.send(firmware.protocol.SetLevel(50))
        assert firmware.receive(wait_ms=10) == [firmware.protocol.Acknowledgement(1)]
        assert firmware.ffi.string(firmware.lib.fg_last_fatal.task) == b"dimmer"
        assert firmware.lib.fg_last_fatal.count == firmware.resets == 1


def test_a_handler_that_blocks_for_good_is_a_hang_once_its_inbox_is_full(faulty):
    with Firmware(faulty) as firmware:
        firmware.send(*[firmware.protocol.SetLevel(6)] * 5)
        firmware.advance(990)
        with pytest.raises(FirmwareFault, match="waited for a mutex or a buffer"):
            firmware.advance(20)


def test_start_up_may_sleep_and_send_much_before_anything_else_runs(tmp_path):
    start = "{ fg_sleep_ms(50); while (percent < 20) { dev_send_level(&(dev_level_t){percent++}); }"
    spec = project(tmp_path, lambda text: text.replace("start(void)\n{", f"start(void)\n{start}"))
    with Firmware(spec) as firmware:
        firmware.send(firmware.protocol.GetLevel())
        firmware.advance(100)
        assert [level.percent for level in firmware.receive()] == list(range(21))


def test_a_compile_error_shows_the_compilers_message(tmp_path):
    spec = project(tmp_path, lambda text: text.replace("message->percent", "message->per_cent"))
    with pytest.raises(BuildError, match=r"handlers\.c:\d+:\d+: error: .*per_cent"):
        build_library(spec)


def test_a_forgotten_handler_fails_the_build_by_name(tmp_path):
    spec = project(tmp_path, lambda text: text.replace("dev_on_get_level", "something_else"))
    with pytest.raises(BuildError, match=r"undefined reference to .dev_on_get_level"):
        build_library(spec)


def test_every_cause_has_its_words(faulty):
    causes = faulty.ffi.typeof("fg_fatal_cause_t").elements
    assert causes == {code: f"FG_FATAL_{name}" for code, name in enumerate(faults.CAUSES)}


def test_a_constructor_that_crashes_is_the_firmwares_fault(tmp_path):
    crash = "__attribute__((constructor)) static void early(void) { __builtin_trap(); }"
    with pytest.raises(FirmwareFault, match=r"start-up failed at 0.000 ms: it crashed with SIG"):
        Firmware(project(tmp_path, lambda text: text + crash))


def test_two_firmwares_share_nothing_and_repeat_exactly(robot_library):
    def trace(firmware):
        p = firmware.protocol
        firmware.send(p.AddRobot(3, p.Cell(0, 0)), p.MoveRobot(3, p.Cell(9, 9)))
        return [(firmware.receive(wait_ms=1000), firmware.now_ms) for _ in range(8)]

    with Firmware(robot_library) as one, Firmware(robot_library) as other:
        first = trace(one)
        assert trace(other) == first
    assert first[0][1] == pytest.approx((11 + 9) * 10 / 9.6, abs=0.01)
