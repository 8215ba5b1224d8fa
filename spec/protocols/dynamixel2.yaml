# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: dynamixel2
prefix: dxl
description: Protocol 2.0 of ROBOTIS's Dynamixel servos.

constants:
  broadcast_id: 0xFE
  max_data: {value: 750, description: "With the worst stuffing, this fits the SDK's 1,024 bytes."}

frames:
  packet:
    max_bytes: 1024
    timeout_ms: 100
    stuffing: {after: [0xFF, 0xFF, 0xFD], insert: 0xFD}
    parts:
      start: {sync: [0xFF, 0xFF, 0xFD, 0x00]}
      id: {header: u8}
      length: {length: u16, from: instruction, to: crc}
      instruction: {id: u8}
      parameters: payload
      crc: {checksum: crc-16/umts}

links:
  line: {baud: 57600}

types:
  id: {type: u8, in: id, description: The servo's.}
  data: {type: bytes, max_count: max_data}

messages:
  ping:
    id: 0x01
    fields: {id: id}

  read:
    id: 0x02
    fields: {id: id, address: u16, length: u16}

  write:
    id: 0x03
    fields: {id: id, address: u16, data: data}

  reboot:
    id: 0x08
    fields: {id: id}

  status:
    description: A servo's answer.
    id: 0x55
    fields:
      id: id
      error: {type: u8, description: "The top bit is an alert, and the rest a code."}
      data: data

  sync_read:
    id: 0x82
    fields:
      id: id
      address: u16
      length: u16
      ids: {type: u8, max_count: 253}

  sync_write:
    id: 0x83
    fields:
      id: id
      address: u16
      length: u16
      data: {type: data, description: "For each servo, its id and then `length` bytes."}
