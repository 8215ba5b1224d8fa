# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: servo_tick
prefix: tick
description: >-
  The main board of a climbing robot. Every millisecond it sends all servos a command, and they send
  a report.
bit_order: lsb_first # assumed

constants:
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
  # Assumed: four limbs of four joints, and all their names and places but rf.wing, the sixth servo.
  limb_command:
    fields: {crank: servo_command, wing: servo_command, knee: servo_command, toe: servo_command}
  limb_report:
    fields: {crank: servo_report, wing: servo_report, knee: servo_report, toe: servo_report}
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
      lf: {type: limb_command, description: Left front.}
      rf: {type: limb_command, description: Right front.}
      lr: {type: limb_command, description: Left rear.}
      rr: {type: limb_command, description: Right rear.}
      is_intact: hash

  report:
    to: control
    fields:
      lf: limb_report
      rf: limb_report
      lr: limb_report
      rr: limb_report
      acceleration: acceleration

pins:
  # Assumed: a button starts the example's ramp.
  go: {button: PE3}

tasks:
  framer: {priority: 2, stack_bytes: 512}
  control:
    priority: 3
    stack_bytes: 768
    timers:
      exchange: {every_ms: 1}
  parser: {priority: 4, stack_bytes: 768}

watchdog_ms: 100
