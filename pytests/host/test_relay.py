"""A firmware that forwards what it does not know, on a line with parity."""

import pytest

from firmgen.host import Firmware

pytestmark = pytest.mark.native

RELAY = """
format: 1
name: relay
frames:
  f: {max_bytes: 40, parts: {s: {sync: [0xAA, 0x55]}, t: {id: u8}, n: {length: u8}, d: payload}}
links:
  line: {usart: 2, baud: 9600, parity: even, stop_bits: 2, parser: parser, framer: framer}
messages:
  ping: {id: 1, to: main}
  other: {unknown: true, to: main, from: main}
tasks:
  framer: {priority: 2, stack_bytes: 512}
  main: {priority: 3, stack_bytes: 512}
  parser: {priority: 4, stack_bytes: 512}
"""
RELAY_C = """
#include "relay_app.h"
void relay_app_start(void) {}
relay_error_code_t relay_on_ping(void) { return RELAY_OK; }
relay_error_code_t relay_on_other(const relay_other_t *m) { relay_send_other(m); return RELAY_OK; }
"""


def test_parity_and_stop_bits_take_their_time_and_unknown_frames_reach_a_task(tmp_path):
    (tmp_path / "app").mkdir()
    (tmp_path / "app/relay.c").write_text(RELAY_C)
    (tmp_path / "relay.yaml").write_text(RELAY)
    with Firmware(tmp_path / "relay.yaml", app=tmp_path / "app") as firmware:
        firmware.feed(frame := bytes.fromhex("aa 55 09 03 01 02 03"))
        assert firmware.read(wait_ms=100, size=7) == frame
        assert firmware.now_ms == pytest.approx(2 * 7 * 12 / 9.6, abs=0.01)
