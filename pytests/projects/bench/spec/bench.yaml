format: 1
name: bench
description: One of each kind of pin, behind requests.

frames:
  packet:
    parts:
      start: {sync: 0xAA}
      type: {id: u8}
      data: payload
      crc: {checksum: crc-16/modbus}

links:
  host: {usart: 2, baud: 115200, parser: parser, framer: framer}

messages:
  drive: {id: 1, to: hands, reply: senses, fields: {per_mille: u16, is_on: bool}}
  hang: {id: 2, to: hands}
  senses:
    id: 0x81
    from: hands
    fields: {knob: u16, door: bool, is_down: bool, was_pressed: bool, beats: u16}

pins:
  motor: {pwm: PA6, hz: 20000}
  lamp: {output: PB5, active: low}
  knob: {analog: PA1}
  door: {input: PB12, active: low}
  go: {button: PB13}

tasks:
  framer: {priority: 2, stack_bytes: 512}
  hands: {priority: 3, stack_bytes: 768, timers: {beat: {every_ms: 1}}}
  parser: {priority: 4, stack_bytes: 768}

watchdog_ms: 10
