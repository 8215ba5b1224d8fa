format: 1
name: random
byte_order: little
bit_order: lsb_first
constants: {k0: 9, k1: 9, k2: 52419, k3: 49958, k4: -1, k5: 127, k6: 1, k7: 1, k8: 15, k9: 0, k10: 0,
  k11: 0, k12: 1}
errors: {first: 135, second: 31, third: 57}
enums:
  mode:
    type: u16
    values: {v0: 0, v1: 1, v2: 2}
  kind:
    type: i24
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      size: {type: u16, size_of: switch}
      switch: {type: u8, min_count: 0, max_count: k0}
  part1:
    byte_order: little
    bit_order: msb_first
    fields:
      out: {type: u5, value: 0}
      int: {type: u1, value: 0}
      value: {type: i2, value: 1}
      switch: {type: u8}
      frame: {type: u8, count_of: start}
      start: {type: u8, min_count: 0, max_count: 3}
      b: {type: u16, size_of: class}
      class: {type: bytes, min_count: 0, max_count: k1}
  part2:
    fields:
      switch: {type: u12, count_of: b}
      i: u4
      b: {type: f32, min_count: 0, max_count: 2}
      start: {type: bool, bits: 19}
      errno: {type: u16, value: 0}
      frame: {type: u2}
      size: {type: u2, value: 1}
      class: {type: u1, error: first}
      length: {type: part0}
      end: {type: bool, bits: 3}
      out: {type: bool, bits: 2}
      int: {type: u1, value: 0}
      value: {type: u1, value: 1}
      in: {type: bool, bits: 1}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [3, 126, 126]
        error: second
      type: {id: u64, byte_order: little, error: first}
      size: {length: u16, error: second, from: mark, to: data}
      sum: {checksum: sum32_twos_complement, error: first}
      mark:
        sync: [126]
        error: second
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    header: {}
    id: 0
    fields:
      b: {type: i31, value: 1073741823}
      in: {type: bool, bits: 7}
      length: {type: bool, bits: 19}
      switch: {type: bool, bits: 4}
      start: {type: bool, bits: 1}
      a: {type: u1, value: 1}
      frame: {type: u1, value: 0}
      end: {type: u24, size_of: class, plus: 2}
      class: {type: f32, min_count: 0, max_count: 1}
      int: {type: mode, error: second}
      value: {type: u12, size_of: message}
      size: u44
      message: {type: bytes, min_count: 0, max_count: 3}
    direction: in
