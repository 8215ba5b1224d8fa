"""What a main loop has of tasks, in one made-up system."""

import pytest

from firmgen.host import Firmware, FirmwareFault, build_library
from firmgen.toolchain import BuildError
from pytests.support import ROBOT_SPEC, edited, mistakes

SPEC = """\
format: 1
name: mill
board: none
errors: {cut: 1}
frames:
  packet:
    timeout_ms: 20
    timeout_error: cut
    parts: {start: {sync: 0x55}, type: {id: u8}, data: payload}
links:
  near: {baud: 115200, parser: near_in, framer: near_out, ready: D2, report_errors_with: fault}
  far: {baud: 115200, framer: far_out, turnaround_ms: 5}
messages:
  grind: {link: near, id: 1, to: front, fields: {sacks: u8}}
  relay: {link: near, id: 2, to: front, fields: {copies: u8}}
  crash: {link: near, id: 3, to: front}
  flour: {link: near, id: 4, from: back, fields: {sack: u8, is_open: bool}}
  fault: {link: near, id: 5, from: near_in, fields: {code: u8}}
  beat: {link: far, id: 6, from: back, fields: {at_ms: u32}}
pins:
  door: {input: D13}
mutexes: [stones]
tasks:
  near_in: {}
  near_out: {}
  far_out: {inbox: 2}
  back:
    queues: {sacks: {carries: grind, depth: 3, handled: true}}
    timers: {beat: {every_ms: 700}}
  front: {mailboxes: {orders: {carries: grind, handled: true}}}
"""

APP = """\
#include "mill_app.h"

void mill_app_start(void) {}

mill_error_code_t mill_on_grind(const mill_grind_t *message)
{
    mill_front_orders_post(message);
    return MILL_OK;
}

void mill_on_orders(const mill_grind_t *order)
{
    mill_stones_lock();
    for (uint8_t sack = 0; sack < order->sacks; sack++) {
        (void)mill_back_sacks_post(&(mill_grind_t){sack});
    }
    mill_stones_unlock();
}

void mill_on_sacks(const mill_grind_t *item)
{
    mill_send_flour(&(mill_flour_t){item->sacks, mill_door_read()});
}

mill_error_code_t mill_on_relay(const mill_relay_t *message)
{
    for (uint8_t copy = 0; copy < message->copies; copy++) {
        mill_send_beat(&(mill_beat_t){copy});
    }
    return MILL_OK;
}

mill_error_code_t mill_on_crash(void) { fg_fatal(FG_FATAL_APPLICATION, 7); }
void mill_on_beat(void) { mill_send_beat(&(mill_beat_t){fg_now_ms()}); }
"""

pytestmark = pytest.mark.native


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mill")
    (folder / "app.c").write_text(APP)
    (folder / "mill.yaml").write_text(SPEC)
    return folder / "mill.yaml"


@pytest.fixture
def mill(spec):
    with Firmware(build_library(spec, spec.parent), first_tick=2**32 - 1000) as firmware:
        yield firmware


def test_work_passes_between_tasks_within_one_poll_and_a_full_queue_refuses(mill):
    mill.pins["door"] = 1
    for _ in range(2):
        mill.send(mill.protocol.Grind(5))
        mill.advance(1.5)
        assert mill.receive() == [mill.protocol.Flour(sack, True) for sack in range(3)]
    queue = mill.stats.tasks.back.queues.sacks[0]
    assert (queue.in_use, queue.high_water, queue.full) == (0, 3, 4)


def test_time_counts_from_the_first_poll_and_through_the_wrap(mill):
    mill.advance(2200)
    assert [beat.at_ms for beat in mill.receive("far")] == [700, 1400, 2100]


def test_a_late_poll_catches_up_and_tells_of_the_next_period(mill):
    assert mill.lib.mill_poll(2**32 - 1000 + 650) == 50
    mill.lib.mill_poll(1150)
    assert mill.stats.tasks.back.missed.beat == 2


def test_a_frame_is_given_up_after_its_time_out_and_no_sooner(mill):
    mill.feed(b"\x55\x01")
    assert mill.receive(wait_ms=20.2) == []
    assert mill.receive(wait_ms=2) == [mill.protocol.Fault(1)]


def test_frames_wait_for_the_turnaround_and_none_is_lost_if_too_many_do(mill):
    mill.send(mill.protocol.Relay(2))
    assert mill.read("far", wait_ms=5.2) == b""
    assert [len(mill.receive("far", wait_ms=7)) for _ in range(2)] == [1, 1]
    mill.send(mill.protocol.Relay(5))
    mill.advance(20)
    assert [beat.at_ms for beat in mill.receive("far")] == [0, 1, 2, 3, 4]


def test_a_flood_turns_ready_off_and_what_has_no_room_is_counted(mill):
    assert mill.pins["near.ready"] == 1
    frames = mill.protocol.encode(mill.protocol.Relay(0)) * 50
    for turn in (1, 2):  # The second goes round the buffer's end.
        mill.lib.mill_near_feed(frames, len(frames))
        assert mill.pins["near.ready"] == 0
        mill.advance(30)
        link = mill.stats.links.near
        assert (link.messages, link.dropped, link.high_water) == (42 * turn, 22 * turn, 128)
        assert mill.pins["near.ready"] == 1


def test_a_fatal_error_is_told(mill):
    mill.send(mill.protocol.Crash())
    with pytest.raises(FirmwareFault, match=r"the main loop failed .* detail 7"):
        mill.advance(1)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("void nap(void) { fg_sleep_ms(1); }", "without a kernel nothing can sleep"),
        ("bool mill_door_read(void) { return true; }", "yours belong in a folder named board_only"),
    ],
)
def test_what_the_application_cannot_have_is_explained(spec, tmp_path, code, words):
    (tmp_path / "app.c").write_text(APP + code)
    with pytest.raises(BuildError, match=words):
        build_library(spec, tmp_path)


def test_what_needs_a_kernel_is_refused_at_its_place(tmp_path):
    more = ("watchdog_ms", "interrupts: {tock: TIM2}\nboard: none\nwatchdog_ms")
    path = edited(tmp_path, more, source=ROBOT_SPEC)
    lines = path.read_text().split("\n")
    assert [(lines[m.place.line - 1].strip(), m.problem) for m in mistakes(path)] == [
        ("robot:", "the task 'robot' has a body of its own, which needs a kernel"),
        ("interrupts: {tock: TIM2}", "the interrupt 'tock' needs a kernel and a board"),
    ]
