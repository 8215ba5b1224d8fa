# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: hexapod_servo
prefix: legs
description: The board of a six-legged robot that drives its 18 servos, and reports where they are.
byte_order: big

constants:
  servo_count: 18
  # Assumed: the servos' addresses. Their bus is the board's, in board_servos.h.
  first_servo: 1

frames:
  packet:
    description: There is no length. The first byte implies it.
    timeout_ms: 10 # assumed
    # With no sync, the data of a damaged packet could pass for an instruction.
    resync: silence
    parts:
      instruction: {id: u8}
      # Assumed: the sum covers every byte but itself.
      checksum: {checksum: sum8}
      data: payload

links:
  brain:
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 76800
    ready: {pin: PD4, active: low} # to the main computer's CTS
    parser: parser
    framer: framer

messages:
  set_positions:
    id: 0
    to: servos
    fields:
      positions: {type: u16, count: servo_count}

  set_load_limit:
    id: 1
    to: servos
    fields:
      limit: u16

  set_speed_limit:
    id: 2
    to: servos
    fields:
      limit: u16

  set_torque:
    id: 3
    to: servos
    fields:
      is_on: bool

  positions:
    id: 0xBB
    from: servos
    fields:
      positions: {type: u16, count: servo_count}

servo_bus: PC10

pins:
  # Assumed: the wiring.
  emergency_stop: {button: PE3, description: Turns the torque off until the board is reset.}

tasks:
  framer: {priority: 2, stack_bytes: 512}
  parser: {priority: 3, stack_bytes: 768}
  servos:
    description: The least urgent, because it waits on the servo bus without sleeping.
    priority: 4
    stack_bytes: 768
    timers:
      watch: {every_ms: 1, missed: drop, description: Looks at the emergency stop.}
      poll: {every_ms: 32, missed: drop}
      report: {every_ms: 192, missed: drop}

watchdog_ms: 1000
