format: 1
name: random
constants: {k0: 7, k1: 1, k2: 0, k3: 0, k4: 28, k5: -9, k6: 1, k7: 0, k8: 7, k9: 4294967295}
errors: {first: 151, second: 5, third: 125}
enums: {}
types:
  part0:
    byte_order: little
    bit_order: msb_first
    fields:
      start: {type: u8, error: first}
      b: {type: bytes, count: 4}
  part1:
    bit_order: msb_first
    fields:
      out: {type: bool, bits: 4}
      switch: {type: i2, value: -2}
      message: {type: u1, value: 0}
      i: {type: u1, min: k3, error: second}
      errno: {type: u8, size_of: int}
      int: {type: f32, min_count: 6, max_count: 9}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [0, 3, 3, 3, 0]
      type: {id: u32, error: second}
      sum: {checksum: crc_16/mcrf4xx, error: first, from: to, to: data}
      to:
        header: u32
        accept: [1, 7]
      data: payload
    timeout_ms: 20
  down:
    transport: datagram
    parts:
      start:
        sync: [3, 0, 170, 0, 3, 126]
        error: second
      size: {length: u8, from: size, to: data, plus: 3}
      data: payload
      sum: {checksum: sum32_ones_complement, error: first, from: start, to: data}
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {to: k8}
    id: 0
    fields:
      a: {type: u62, max: 0, error: second}
      start: {type: u2, value: 3}
      end: {type: bytes, count: 3}
      value: {type: u5, value: 0}
      class: {type: bool, bits: 6}
      b: {type: i2, value: -2}
      out: {type: u1, error: third}
      size: {type: u1, max: 1, error: third}
      message: {type: u1, error: third}
    direction: in
  m1:
    byte_order: little
    header: {}
    id: 254
    fields:
      via_to: {type: u32, min: k9, below: 4294967296, error: second, in: to}
    direction: in
  m2:
    byte_order: big
    header: {}
    fields:
      tag: {type: u8, value: 2}
    direction: out
