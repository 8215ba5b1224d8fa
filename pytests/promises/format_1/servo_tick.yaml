# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: servo_tick
prefix: tick
description: >-
  The main board of a climbing robot. Every millisecond it sends all servos a command, and they send
  a report.
bit_order: lsb_first # assumed

constants:
  servo_count: 16 # assumed
  ramp_servo: {value: 5, description: The one that the example moves.}
  ramp_distance: 20
  ramp_ms: 250

types:
  # Assumed: the hash is a CRC-8.
  hash: {checksum: crc-8/smbus}
  gain:
    description: Indices into the servo's own tables.
    fields:
      force: u4
      position: u3
      motor_on: {type: bool, bits: 1}
  servo_command:
    fields:
      position: u8
      force: u8
      voltage: {type: i8, description: Feed-forward.}
      gain: gain
  servo_report:
    fields:
      position: u8
      force: u8
      is_intact: hash
  acceleration:
    fields:
      x: u8
      y: u8
      z: u8
      is_intact: hash

frames:
  burst:
    description: Nothing but the pause before it marks its start.
    ends_at_idle_line: true
    parts:
      data: payload

links:
  # Assumed: the rate.
  bus: {usart: 2, pins: {tx: PD5, rx: PD6}, baud: 1000000, parser: parser, framer: framer}

messages:
  command:
    from: control
    fields:
      header: {type: u8, description: Reserved.}
      servos: {type: servo_command, count: servo_count}
      is_intact: hash

  report:
    to: control
    fields:
      servos: {type: servo_report, count: servo_count}
      acceleration: acceleration

pins:
  # Assumed: a button starts the example's ramp.
  go: {button: PE3}

tasks:
  framer: {priority: 2, stack_bytes: 384}
  control:
    priority: 3
    stack_bytes: 512
    timers:
      exchange: {every_ms: 1}
  parser: {priority: 4, stack_bytes: 512}

watchdog_ms: 100
