# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: boat
description: >-
  A radio-controlled boat with a water cannon and a fuel gauge. It pairs with one controller at a
  time, through an XBee module.
byte_order: big

constants:
  neutral: 127
  full_charge: 200
  charge_step: {value: 8, description: What one charge message adds.}
  pairing_charge: {value: 0xFF, description: The charge until a paired controller has driven.}
  # Assumed: the indicator's two positions, as pulses of 1 and 2 ms.
  indicator_unpaired: 50
  indicator_paired: 100

frames:
  api:
    # API mode 1. For mode 2, which escapes bytes, write `transport: xbee`.
    transport: stream
    # Assumed: room for the module's other frames, so that each is passed over whole.
    max_bytes: 115
    timeout_ms: 50
    parts:
      start: {sync: 0x7E}
      length: {length: u16, from: api_id, to: data}
      api_id: {id: u8}
      data: payload
      checksum: {checksum: sum8_ones_complement, from: api_id, to: data}

links:
  radio: {usart: 2, pins: {tx: PD5, rx: PD6}, baud: 9600, parser: parser, framer: framer}

types:
  sender:
    description: What the module puts before everything that it has received.
    fields:
      address: {type: u16, min: 0x2100, max: 0x21FF}
      rssi: {type: u8, unit: -dBm}
      options: u8

messages:
  drive:
    id: 0x81
    to: helm
    fields:
      sender: sender
      status: {type: u8, value: 0}
      throttle: {type: u8, description: Above neutral is ahead.}
      steering: {type: u8, description: Above neutral is to the right.}
      shoot: {type: bool, bits: 1}
      other_buttons: u7

  charge:
    id: 0x81
    to: helm
    fields:
      sender: sender
      status: {type: u8, value: 1}
      unused: {type: bytes, count: 3}

  pair:
    id: 0x81
    to: helm
    fields:
      sender: sender
      status: {type: u8, value: 2}
      unused: {type: bytes, count: 3}

  other_status:
    description: It changes nothing, but is answered.
    id: 0x81
    fallback: true
    to: helm
    fields:
      sender: sender
      status: u8
      unused: {type: bytes, count: 3}

  fuel:
    description: The reply to every message. It goes to the paired controller, or else to the sender.
    id: 0x01
    from: helm
    fields:
      frame_id: {type: u8, value: 0}
      destination: u16
      options: {type: u8, value: 1}
      charge: u8

# Assumed: the wiring, and motor drivers that take a duty and a direction.
pins:
  left_motor: {pwm: PB0, hz: 20000}
  right_motor: {pwm: PB1, hz: 20000}
  left_reverse: {output: PE0}
  right_reverse: {output: PE7}
  cannon: {output: PE2}
  indicator: {pwm: PB9, hz: 50, description: A servo that shows whether the boat is paired.}

tasks:
  framer: {priority: 2, stack_bytes: 512}
  helm:
    priority: 3
    stack_bytes: 768
    timers:
      unpair: {after_ms: 4000, description: The controller has fallen silent.}
  parser: {priority: 4, stack_bytes: 768}

watchdog_ms: 1000
