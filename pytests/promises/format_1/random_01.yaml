format: 1
name: random
constants: {k0: 0, k1: 0, k2: 1, k3: 127, k4: 203, k5: 1, k6: 255, k7: 9, k8: 1}
errors: {first: 115, second: 52, third: 76}
enums:
  mode:
    type: u24
    values: {v0: 0, v1: 2364530, v2: 16777215}
types:
  part0:
    byte_order: little
    bit_order: lsb_first
    fields:
      frame: {type: bool, bits: 7}
      in: {type: bool, bits: 1}
      out: {type: bytes, count: 3}
  part1:
    byte_order: big
    fields:
      class: {type: u7, value: 0}
      b: {type: bool, bits: 1}
  part2:
    fields:
      start: {type: u12, size_of: out}
      length: u44
      out: {type: u8, error: second, min_count: 0, max_count: 1}
frames:
  up:
    transport: cobs
    parts:
      start:
        sync: [170, 126, 3, 126, 0]
        error: third
      size: {length: u64, error: second}
      sum: {checksum: crc_16/arc, error: first, from: sum, to: data}
      mark:
        sync: [170, 3, 0, 126, 0, 0]
        error: third
      type: {id: u16}
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    header: {}
    id: 0
    fields:
      switch: {type: u16, size_of: int}
      int: {type: string, min_count: 0, max_count: k5}
      i: {type: mode, error: second, count: 4}
      message: {type: bytes, count: 2}
      errno: {type: u16, value: 56090}
      class: {type: bytes, max_count: 600}
    direction: in
