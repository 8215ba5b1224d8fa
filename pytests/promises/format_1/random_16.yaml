format: 1
name: random
constants: {k0: 1, k1: 0, k2: 1, k3: 1, k4: 0, k5: 9, k6: 7, k7: 1, k8: 1527432, k9: 1, k10: 1, k11: 1,
  k12: 0, k13: 60, k14: 0, k15: 0, k16: 4095, k17: 0, k18: 7}
errors: {first: 98, second: 157, third: 106}
enums:
  mode:
    type: i8
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      i: {type: u5, error: third}
      start: {type: bool, bits: 15}
      errno: {type: mode, bits: 3}
      class: {type: u1, min: k3}
      size: {type: u8, error: second}
      length: {type: u19, error: first}
      out: {type: u11, min: k4}
      a: {type: mode, bits: 7}
      switch: {type: mode, bits: 3}
      b: {type: u12, size_of: in}
      int: u44
      in: {type: bytes, min_count: 13, max_count: 20}
  part1:
    byte_order: big
    fields:
      frame: {type: mode, bits: 6}
      length: {type: u21, value: 0}
      start: {type: bool, bits: 8}
      end: {type: bool, bits: 2}
      switch: {type: u1, value: 1}
      i: {type: bool, bits: 1}
      size: {type: u1, below: 2, error: first}
      message: {type: i7, min: 0, below: 61, error: second}
      errno: {type: mode, bits: 6}
      int: {type: i2, value: -2}
      a: {type: u1, value: 0}
      b: {type: bool, bits: 7}
      out: {type: u12, value: 0}
      class: {type: i13, value: -461}
frames:
  up:
    transport: cobs
    parts:
      start:
        sync: [3, 0, 126, 0]
        error: first
      type: {id: u8}
      sum: {checksum: sum32_twos_complement, error: third}
      origin: {header: u24}
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    byte_order: big
    header: {origin: k18}
    id: 125
    fields:
      tag: {type: u8, value: 0}
      start: {type: u22, value: 0}
      length: {type: bool, bits: 2}
    direction: in
