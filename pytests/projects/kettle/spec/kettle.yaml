format: 1
name: kettle
prefix: dev
description: A temperature controller.

errors:
  bad_frame: 1
  bad_text: 10

types:
  sample: {fields: {counts: u16}}

frames:
  packet:
    max_bytes: 64
    timeout_ms: 100
    parts:
      start: {sync: [0xAA, 0x55], error: bad_frame}
      length: {length: u8, error: bad_frame}
      type: {id: u8, error: bad_frame}
      data: payload
      crc: {checksum: crc-16/modbus, error: bad_frame}

links:
  host:
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 115200
    parser: parser
    framer: framer
    report_errors_with: error_report

messages:
  set_target: {id: 1, to: control, fields: {text: {type: string, max_count: 12}}}
  self_test: {id: 2, to: control, fields: {step: u8}}
  status: {id: 0x81, from: control, fields: {text: {type: string, max_count: 56}}}
  error_report: {id: 0xFF, from: [parser, control], fields: {code: u8}}

interrupts:
  converted: ADC1_2

tasks:
  framer: {priority: 2, stack_bytes: 512}
  control:
    priority: 3
    stack_bytes: 1024
    queues:
      samples: {carries: sample, depth: 4, from: converted, handled: true}
  parser: {priority: 4, stack_bytes: 512}

watchdog_ms: 1000
