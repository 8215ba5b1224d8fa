format: 1
name: random
byte_order: little
bit_order: msb_first
constants: {k0: 6, k1: 9, k2: 3, k3: 0, k4: 0, k5: 3, k6: 1, k7: 1, k8: 9}
errors: {first: 115, second: 76, third: 13}
enums:
  mode:
    type: i64
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      message: {type: u8}
      i: {type: bool, bits: 23}
      class: {type: bool, bits: 11}
      length: {type: u2, value: 3}
      frame: {type: u4, error: second}
      a: {type: u12, size_of: in, plus: 2}
      int: i4
      in: {type: bytes, min_count: 3, max_count: k1}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [3, 3, 0, 126, 0]
        error: third
      sum: {checksum: crc_16/ibm_3740, from: start, to: type}
      origin: {header: u32}
      type: {id: u8, error: third}
      size: {length: u32, error: first, from: sum, to: data}
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    byte_order: little
    header: {origin: 7}
    id: 255
    fields:
      value: {checksum: sum16_twos_complement}
      errno: {type: bytes, min_count: 1, max_count: 2}
    direction: in
  m1:
    header: {}
    id: 254
    fields:
      start: {type: part0, error: second}
      value: {type: u8}
      b: {type: u16, size_of: end}
      end: {type: bytes, min_count: 2, max_count: 3}
      via_origin: {type: u32, min: 101376329, below: 3456420061, error: second, in: origin}
    direction: in
  m2:
    bit_order: lsb_first
    header: {origin: 7}
    id: 2
    fields:
      out: {type: bytes, count: k5}
      in: {type: bool, bits: 12}
      start: {type: bool, bits: 4}
      errno: {type: u16, count_of: end}
      end: {type: mode, error: second, min_count: 0, max_count: k8}
      message: {checksum: sum8}
      length: {type: bytes, max_count: 253}
    direction: in
