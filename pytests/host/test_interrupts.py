"""An application's interrupt hands data to its tasks, on the host and in the real image."""

import pytest

from firmgen.errors import FirmgenError
from firmgen.host import Firmware, FirmwareFault, build_library
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import IRQ0, PENDSV, SYSTICK, Machine
from pytests.support import Project, edited, mistakes

TASKS = """\
interrupts:
  edge: TIM2
  wrong: {vector: tim3_irqhandler}
pins:
  key: {button: PE7}
tasks:
  counter: {priority: 5, stack_bytes: 512, queues: {edges: {carries: level, depth: 2, from: edge}}}
  display: {priority: 6, stack_bytes: 512, mailboxes: {latest: {carries: level, handled: true}}}
"""
APP = """\
#include "dev_app.h"

static uint8_t count;

void dev_app_start(void) {}

void dev_on_edge(void)
{
    (void)dev_counter_edges_post(&(dev_level_t){++count});
    dev_display_latest_post(&(dev_level_t){(uint8_t)(100 + count)});
}

void dev_on_wrong(void) { dev_send_level(&(dev_level_t){0}); }
void dev_on_latest(const dev_level_t *item) { dev_send_level(item); }

void dev_counter_task(void)
{
    for (dev_level_t item;; fg_wait_ms(FG_FOREVER)) {
        while (dev_counter_edges_take(&item)) {
            dev_send_level(&item);
        }
    }
}

dev_error_code_t dev_on_set_level(const dev_set_level_t *message)
{
    for (unsigned i = 0; i < message->percent; i++) {
        dev_edge_raise();
    }
    return DEV_REFUSED;
}

dev_error_code_t dev_on_get_level(dev_level_t *reply)
{
    dev_edge_disable();
    dev_edge_raise();
    dev_edge_raise();
    dev_send_level(&(dev_level_t){(uint8_t)(50 + count)});
    dev_edge_enable();
    reply->percent = (uint8_t)(50 + count);
    return DEV_OK;
}
"""


@pytest.fixture(scope="module")
def lamp(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("interrupted"))
    project.change(project.spec, "tasks:\n", TASKS)
    project.write(project.app / "handlers.c", APP)
    return project


@pytest.fixture(scope="module")
def library(lamp):
    return build_library(lamp.spec)


@pytest.fixture(scope="module")
def image(lamp):
    return build_image(load(lamp.spec), lamp.folder / "out").elf


@pytest.mark.native
@pytest.mark.parametrize(
    ("request_", "levels"),
    [(lambda p: p.SetLevel(3), [1, 2, 103]), (lambda p: p.GetLevel(), [50, 51, 1, 101])],
    ids=["a queue fills and a mailbox keeps the newest", "a disabled one waits"],
)
def test_the_host_and_the_image_agree(library, image, request_, levels):
    p, machine = library.protocol, Machine(image)
    machine.run()
    machine.receive(2, p.encode(request_(p)))
    with Firmware(library) as firmware:
        firmware.send(request_(p))
        firmware.advance(10)
        assert (
            firmware.receive() == p.decode(machine.usart[2].take_sent()) == [*map(p.Level, levels)]
        )


@pytest.mark.native
def test_a_test_can_raise_it(library):
    with Firmware(library) as firmware:
        firmware.interrupt("edge")
        firmware.advance(10)
        assert [level.percent for level in firmware.receive()] == [1, 101]
        with pytest.raises(FirmwareFault, match=r"an interrupt's handler .* sent a message"):
            firmware.interrupt("wrong")
        with pytest.raises(FirmgenError, match="did you mean 'edge'"):
            firmware.interrupt("egde")


def test_the_kernel_masks_it_and_the_link_comes_first(image):
    machine = Machine(image)
    machine.run()
    link, own = machine.priority(IRQ0 + 38), machine.priority(IRQ0 + 28)
    assert 0 < machine.priority(SYSTICK) <= link < own < machine.priority(PENDSV)


@pytest.mark.parametrize(
    ("vector", "words"),
    [
        ("USART2", "USART2 is already used by the link 'host'"),
        ("TIM3", "TIM3 is already used by the interrupt 'edge'"),
        ("EXTI9_5", "EXTI9_5 holds the presses of 'key'"),
        ("TIM9", "no interrupt is named 'TIM9'"),
    ],
)
def test_a_vector_that_cannot_be_had_is_refused(lamp, tmp_path, vector, words):
    (mistake,) = mistakes(edited(tmp_path, ("edge: TIM2", f"edge: {vector}"), source=lamp.spec))
    assert words in mistake.problem
