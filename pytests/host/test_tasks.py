"""Several links, periodic timers and time-outs, in one made-up system."""

import pytest

from firmgen.host import Firmware, build_library
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import Machine
from pytests.support import edited, mistakes

SPEC = """\
format: 1
name: bridge
frames:
  slow: {timeout_ms: 20, parts: {start: {sync: 0x55}, type: {id: u8}, data: payload}}
  fast: {transport: cobs, parts: {data: payload, crc: {checksum: crc-32/iso-hdlc}}}
links:
  left: {frame: slow, usart: 1, baud: 9600, parser: left_in, framer: left_out}
  right: {frame: fast, usart: 3, baud: 230400, parser: right_in, framer: right_out}
messages:
  ping: {link: left, id: 1, to: relay, fields: {value: u16}}
  dawdle: {link: left, id: 2, to: clock, fields: {ms: u8}}
  beat: {link: left, id: 3, from: clock, fields: {at_ms: u32}}
  forward: {link: right, from: relay, fields: {value: u16, is_late: bool}}
  calm: {link: right, to: relay}
pins:
  fan: {pwm: PA6, hz: 100}
  door: {button: PB3}
tasks:
  left_in: {priority: 9, stack_bytes: 512}
  left_out: {priority: 2, stack_bytes: 512}
  right_in: {priority: 9, stack_bytes: 512}
  right_out: {priority: 2, stack_bytes: 512}
  relay: {priority: 4, stack_bytes: 512, timers: {late: {after_ms: 300}}}
  clock: {priority: 5, stack_bytes: 512, timers: {beat: {every_ms: 70}}}
"""

APP = """\
#include "bridge_app.h"

void bridge_app_start(void) {}

bridge_error_code_t bridge_on_ping(const bridge_ping_t *message)
{
    bridge_send_forward(&(bridge_forward_t){message->value, false});
    bridge_late_start();
    return BRIDGE_OK;
}

bridge_error_code_t bridge_on_calm(void)
{
    bridge_late_cancel();
    return BRIDGE_OK;
}

bridge_error_code_t bridge_on_dawdle(const bridge_dawdle_t *message)
{
    fg_sleep_ms(message->ms);
    return BRIDGE_OK;
}

void bridge_on_late(void) { bridge_send_forward(&(bridge_forward_t){0, true}); }
void bridge_on_beat(void) { bridge_send_beat(&(bridge_beat_t){fg_now_ms()}); }
"""

pytestmark = pytest.mark.native


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bridge")
    (folder / "app.c").write_text(APP)
    (folder / "bridge.yaml").write_text(SPEC)
    return folder / "bridge.yaml"


@pytest.fixture
def bridge(spec):
    with Firmware(build_library(spec, spec.parent), first_tick=2**32 - 1000) as firmware:
        yield firmware


def test_a_message_crosses_from_one_link_to_the_other(bridge):
    bridge.send(bridge.protocol.Ping(0x1200))
    assert bridge.receive("right", wait_ms=10) == [bridge.protocol.Forward(0x1200, False)]
    assert bridge.read("left") == b""


def test_the_same_on_the_real_image_with_usart1_and_usart3(spec, bridge, tmp_path):
    machine, p = (
        Machine(build_image(bridge.spec, tmp_path, spec.parent).elf),
        bridge.protocol,
    )
    machine.run()
    machine.receive(1, p.encode(p.Ping(7)))
    assert p.decode(machine.usart[3].take_sent(), link="right") == [p.Forward(7, False)]
    assert [machine.usart[1].divisor, machine.usart[3].divisor] == [7500, 156]


def test_a_period_does_not_drift_when_the_task_is_late_or_the_tick_wraps(bridge):
    bridge.advance(50)
    bridge.send(bridge.protocol.Dawdle(100))
    bridge.advance(7000)
    times = [(beat.at_ms + 1000) % 2**32 for beat in bridge.receive("left")]
    assert times == [153, 153, *range(210, 7001, 70)]
    assert bridge.stats.tasks.clock.missed.beat == 1


def test_a_timer_can_drop_the_periods_that_it_missed(spec, tmp_path):
    dropping = edited(tmp_path, ("every_ms: 70", "every_ms: 70, missed: drop"), source=spec)
    with Firmware(dropping, app=spec.parent) as firmware:
        firmware.advance(50)
        firmware.send(firmware.protocol.Dawdle(250))
        firmware.advance(400)
        assert [beat.at_ms for beat in firmware.receive("left")] == [303, 350, 420]
        assert firmware.stats.tasks.clock.missed.beat == 3


def test_a_timer_that_never_catches_up_does_not_starve_the_watchdog(spec, tmp_path):
    guarded = edited(tmp_path, ("tasks:", "watchdog_ms: 160\ntasks:"), source=spec)
    spin = "for (uint32_t start = fg_now_ms(); fg_now_ms() - start < 75;) {}"
    (tmp_path / "app.c").write_text(APP.replace("on_beat(void) {", f"on_beat(void) {{ {spin}"))
    image = build_image(load(guarded), tmp_path.with_name("spinning"), tmp_path)
    machine = Machine(image.elf, cycles_per_instruction=100)
    machine.run()
    for _ in range(5):
        fed = machine.iwdg.reloads
        machine.run_for(160)
        assert machine.iwdg.reloads > fed


def test_a_time_out_fires_once_unless_it_is_started_afresh_or_cancelled(bridge):
    p = bridge.protocol
    for _ in range(3):
        bridge.send(p.Ping(1))
        bridge.advance(290)
    assert bridge.receive("right") == [p.Forward(1, False)] * 3
    bridge.advance(2000)
    assert bridge.receive("right") == [p.Forward(0, True)]
    bridge.send(p.Ping(2))
    bridge.advance(100)
    bridge.send(p.Calm())
    bridge.advance(2000)
    assert bridge.receive("right") == [p.Forward(2, False)]


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("usart: 3", "usart: 1", "USART1 is already used by the link 'left'"),
        ("pwm: PA6", "output: PA9", "PA9 is already used by the link 'left'"),
        ("pwm: PA6, hz: 100", "pwm: PC5, hz: 100", "'PC5' cannot be used as `pwm`"),
        ("button: PB3", "button: PA13", "'PA13' cannot be used as `button`"),
        ("button: PB3", "pwm: PA7, hz: 200", "PA7 shares TIM3 with 'fan', at 100 Hz"),
        ("pwm: PA6, hz: 100", "button: PC3", "all pins numbered 3 is already used"),
        ("baud: 230400", "baud: 2500000", "USART3 cannot make 2500000 baud"),
        ("transport: cobs", "transport: datagram", "a UART cannot carry the bare datagrams"),
        ("parser: right_in", "parser: left_in", "parses 'left' and parses 'right'"),
    ],
)
def test_wiring_that_cannot_work_is_refused(spec, tmp_path, old, new, problem):
    found = mistakes(edited(tmp_path, (old, new), source=spec))
    assert any(problem in mistake.problem for mistake in found)
