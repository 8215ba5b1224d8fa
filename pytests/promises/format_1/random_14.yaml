format: 1
name: random
constants: {k0: 1, k1: 1, k2: -32768, k3: 1099, k4: 0, k5: 1, k6: 0, k7: 1, k8: 0, k9: 0, k10: 0, k11: -3889,
  k12: 65535, k13: 20, k14: 32767, k15: 0, k16: 0, k17: 0, k18: 1, k19: 1, k20: 6}
errors: {first: 77, second: 12, third: 97}
enums: {}
types:
  part0:
    fields:
      message: {type: i32, error: third}
      i: {type: u8, error: second, count: k0}
  part1:
    fields:
      out: {type: u56, below: 72057594037927936, error: third, byte_order: little}
      size: {type: u8, size_of: switch}
      switch: {type: bytes, min_count: 0, max_count: 9}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [0, 0, 170, 3]
        error: first
      size: {length: u8, error: second, from: type, to: data}
      origin: {header: u16}
      type: {id: u8, error: second}
      data: payload
      sum: {checksum: sum16_ones_complement, from: size, to: sum}
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    byte_order: little
    header: {origin: 7}
    id: 125
    fields:
      tag: {type: u8, value: 0}
      a: {type: u6, below: 59, error: first}
      int: {type: bool, bits: 17}
      message: {type: bool, bits: 1}
      class: {type: u24, size_of: length}
      length: {type: string, min_count: 0, max_count: 2}
      start: {type: u16, size_of: errno}
      errno: {type: bool, min_count: 0, max_count: 1}
      out: {type: bool, bits: 13}
      frame: {type: u1, value: 1}
      in: {type: bool, bits: 1}
      switch: {type: u1, value: 1}
    direction: in
  m1:
    header: {origin: 7}
    id: 125
    fields:
      tag: {type: u8, value: 1}
      in: {type: u20, error: second}
      b: {type: u2, value: 0}
      start: {type: u1, error: third}
      i: {type: u1, value: 1}
      int: {type: bool}
      message: {type: i15, value: 1}
      out: {type: i24, value: 6872571}
      value: {type: u1}
      end: {type: u12, count_of: switch}
      a: u4
      switch: {type: bytes, min_count: 0, max_count: k13}
    direction: both
  m2:
    bit_order: lsb_first
    header: {}
    id: 2
    fields:
      via_origin: {type: i16, below: 32768, error: third, in: origin}
    direction: both
  m3:
    header: {origin: 7}
    id: 125
    fields:
      tag: {type: u8, value: 3}
      b: {type: u6, value: 0}
      frame: {type: bool, bits: 2}
      value: {type: u16, size_of: size}
      size: {type: string, min_count: 0, max_count: 1}
      switch: {type: u1}
      out: {type: u1, value: 0}
      a: {type: u3, value: 1}
      i: {type: bool, bits: 3}
      in: {type: bool, min_count: 0, max_count: 1}
    direction: out
