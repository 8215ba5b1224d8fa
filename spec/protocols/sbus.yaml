# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: sbus
description: >-
  Futaba's S.BUS, from a radio receiver. The line is inverted, which the STM32F107 cannot undo, so
  it needs an inverter. There is no checksum.

frames:
  packet:
    timeout_ms: 3
    parts:
      start: {sync: 0x0F}
      data: payload
      end: {sync: 0x00}

links:
  line: {baud: 100000, parity: even, stop_bits: 2}

types:
  flag: {type: bool, bits: 1}

messages:
  rc_channels:
    fields:
      channels: {type: u11, count: 16}
      channel_17: flag
      channel_18: flag
      frame_lost: flag
      failsafe: flag
      unused: {padding: u4}
