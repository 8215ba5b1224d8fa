format: 1
name: random
byte_order: little
constants: {k0: 1, k1: 0, k2: 15, k3: 0, k4: 2}
errors: {first: 184, second: 40, third: 144}
enums:
  mode:
    type: u8
    values: {v0: 0, v1: 1, v2: 104, v3: 237}
types: {}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [126, 3, 126, 3, 3]
      sum: {checksum: xor, error: first}
      size: {length: u24, error: first, from: size, to: data}
      type: {id: u8, byte_order: little}
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    byte_order: big
    header: {}
    id: 0
    fields:
      start: {type: f32, min: -0.1, max: 1.0e+20}
      size: {type: u24, size_of: out, plus: 2}
      out: {type: bool, min_count: 0, max_count: 1}
    direction: in
  m1:
    header: {}
    id: 254
    fields:
      i: {type: u4, value: 15}
      size: {type: u3, value: 1}
      switch: {type: bool, bits: 16}
      length: {type: bool, bits: 1}
      errno: {type: u8, size_of: int}
      int: {type: u8, min_count: 0, max_count: k4}
      a: {type: bytes, min_count: 0, max_count: 1}
    direction: in
  m2:
    header: {}
    id: 2
    fields:
      errno: {type: u32, count_of: message}
      message: {type: bytes, min_count: 0, max_count: 9}
    direction: out
