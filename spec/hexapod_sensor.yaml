# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: hexapod_sensor
prefix: senses
description: The board of a six-legged robot that reads its gyro, its range finders and a button.
byte_order: little

constants:
  gyro_samples: 5
  range_finders: 5
  averaged_readings: 5
  report_ms: 40

frames:
  packet:
    parts:
      magic: {sync: 0xAC}
      # Assumed: the sum covers every byte but itself.
      checksum: {checksum: sum16}
      data: payload

links:
  brain:
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 76800
    ready: {pin: PD4, active: low} # to the main computer's CTS
    framer: framer

messages:
  readings:
    from: sampler
    fields:
      was_pressed: {type: bool, description: Set in one packet for each press.}
      gyro: {type: u16, count: gyro_samples, description: Oldest first.}
      ranges: {type: u16, count: range_finders, description: Each the mean of its latest readings.}

# Assumed: the wiring, and a button that does not bounce.
pins:
  gyro: {analog: PC5}
  range_0: {analog: PC0}
  range_1: {analog: PA4}
  range_2: {analog: PB0}
  range_3: {analog: PB1}
  range_4: {analog: PC4}
  mode: {button: PE3, description: Switches between manual and autonomous.}

tasks:
  framer: {priority: 2, stack_bytes: 512}
  sampler:
    priority: 3
    stack_bytes: 768
    timers:
      sample: {every_ms: report_ms / gyro_samples}
      report: {every_ms: report_ms}

watchdog_ms: 1000
