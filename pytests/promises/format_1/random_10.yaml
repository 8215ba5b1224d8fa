format: 1
name: random
constants: {k0: 7, k1: 0, k2: 3}
errors: {first: 124, second: 8, third: 156}
enums:
  mode:
    type: u16
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      b: {type: u48, value: 281474976710655}
      int: {type: bool, bits: 4}
      value: {type: mode, bits: 3}
      in: {type: bool, bits: 1}
  part1:
    byte_order: little
    fields:
      i: {type: u12, count_of: out}
      frame: u44
      out: {type: part0, error: third, min_count: 0, max_count: 9}
      int: {type: u32}
      value: {type: string, count: 2}
frames:
  up:
    transport: cobs
    parts:
      start:
        sync: [126, 126, 126, 170, 3]
        error: third
      type: {id: u8, byte_order: big, error: second}
      mark:
        sync: [126, 170, 3, 126, 3, 170]
      sum: {checksum: crc_32/iscsi, error: third, from: data, to: data}
      data: payload
  down:
    transport: cobs
    parts:
      to:
        header: u32
        accept: [1, 7]
      type: {id: u8, error: second}
      size: {length: u16, from: to, to: data}
      data: payload
      sum: {checksum: crc_32/mpeg_2}
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    byte_order: little
    bit_order: msb_first
    header: {}
    id: 255
    fields:
      errno: {type: bytes, max_count: 600}
    direction: in
