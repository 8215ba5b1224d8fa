# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: shdlc
description: >-
  Sensirion's SHDLC, with the sensor as the device. Commands that only some sensors have come as
  `request` and `response`.
byte_order: big

frames:
  mosi: &frame
    max_bytes: 260
    timeout_ms: 200
    flags: {start: 0x7E, end: 0x7E}
    escape: {with: 0x7D, xor: 0x20, bytes: [0x11, 0x13]}
    parts:
      address: {header: u8}
      command: {header: u8, selects: true}
      length: {length: u8}
      data: payload
      checksum: {checksum: sum8_ones_complement}
  miso:
    <<: *frame
    parts:
      address: {header: u8}
      command: {header: u8, selects: true}
      state: {header: u8}
      length: {length: u8}
      data: payload
      checksum: {checksum: sum8_ones_complement}

links:
  line: {receive_frame: mosi, send_frame: miso, baud: 115200}

types:
  address: {type: u8, in: address}
  command: {type: u8, in: command}
  state: {type: u8, in: state, description: "The top bit is an alert, and the rest an error's code."}

messages:
  get_version:
    direction: in
    header: {command: 0xD1}
    fields: {address: address}

  version:
    direction: out
    header: {command: 0xD1}
    fields:
      address: address
      state: state
      firmware_major: u8
      firmware_minor: u8
      is_debug: u8
      hardware_major: u8
      hardware_minor: u8
      protocol_major: u8
      protocol_minor: u8

  reset:
    direction: in
    header: {command: 0xD3}
    fields: {address: address}

  request:
    direction: in
    fallback: true
    fields:
      address: address
      command: command
      data: {type: bytes, max_count: 255}

  response:
    direction: out
    fallback: true
    fields:
      address: address
      command: command
      state: state
      data: {type: bytes, max_count: 255}
