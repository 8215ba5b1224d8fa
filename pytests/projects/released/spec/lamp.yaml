# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: lamp
prefix: dev
description: A dimmer that is set and read over a serial line.

errors:
  bad_frame: 1
  unknown_message: 2
  bad_level: 10

frames:
  packet:
    max_bytes: 64
    timeout_ms: 100
    parts:
      start: {sync: [0xAA, 0x55], error: bad_frame}
      length: {length: u8, error: bad_frame}
      type: {id: u8, error: unknown_message}
      data: payload
      crc: {checksum: crc-16/modbus, error: bad_frame}

links:
  host:
    frame: packet
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 115200
    parser: parser
    framer: framer
    acknowledge_with: acknowledgement
    report_errors_with: error_report

messages:
  set_level:
    id: 0x01
    to: dimmer
    acknowledged: true
    fields:
      percent: {type: u8, max: 100, error: bad_level}

  get_level:
    id: 0x02
    to: dimmer

  level:
    id: 0x82
    from: dimmer
    fields:
      percent: u8

  acknowledgement:
    id: 0xFE
    from: dimmer
    fields:
      command: u8

  error_report:
    id: 0xFF
    from: [parser, dimmer]
    fields:
      code: u8

tasks:
  framer: {priority: 2, stack_bytes: 512, inbox: 8}
  dimmer: {priority: 3, stack_bytes: 768, inbox: 4}
  parser: {priority: 4, stack_bytes: 512}

watchdog_ms: 1000
