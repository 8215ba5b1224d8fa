format: 1
name: random
constants: {k0: 0, k1: 17592186044415, k2: -512, k3: 0, k4: 0, k5: 1, k6: 1, k7: -2, k8: 0, k9: 15, k10: 0,
  k11: 1, k12: 1, k13: 0, k14: 1, k15: 0, k16: 1, k17: 0, k18: 446955, k19: 31, k20: 0, k21: 0, k22: 0,
  k23: 0, k24: 0}
errors: {first: 195, second: 16, third: 39}
enums:
  mode:
    type: i40
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    bit_order: lsb_first
    fields:
      errno: {type: u8}
  part1:
    fields:
      int: {type: u24, count_of: length, plus: 2}
      length: {type: f32, min_count: 0, max_count: 7}
      out: {type: u8, value: 0}
      i: {type: u24, count_of: b, plus: 2}
      b: {type: bytes, min_count: 0, max_count: 2}
      switch: {type: u26}
      start: {type: bool, bits: 4}
      class: {type: u2, min: 0}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [170, 3, 170]
        error: third
      sum: {checksum: crc_32/iso_hdlc, error: first, from: start, to: type}
      type: {id: u8, error: second}
      data: payload
links:
  line: {receive_frame: up, send_frame: up}
messages:
  m0:
    bit_order: lsb_first
    header: {}
    id: 0
    fields:
      int: {type: u44, value: 0}
      message: {type: bool, bits: 10}
      value: {type: bool, bits: 1}
      b: {type: u5, value: 0}
      a: {type: u2, value: 0}
      frame: {type: i2, error: second}
      switch: {type: i32, value: -2147483648}
      class: {type: bool, bits: 2}
      out: {type: i2, value: -2}
      i: {type: bool, bits: 3}
      start: {type: bool, bits: 1}
      size: {type: bool, bits: 6}
      end: {type: bool, bits: 4}
      in: {type: u1, value: 0}
      length: {type: mode, bits: 3}
      errno: {type: u2, max: 2}
    direction: in
  m1:
    header: {}
    id: 125
    fields:
      tag: {type: u8, value: 1}
      errno: {type: mode, bits: 5}
      message: {type: u2, min: k10}
      out: {type: u1, below: 2, error: first}
      i: {type: bool, bits: 16}
      end: {type: bool, bits: 2}
      value: {type: i4, max: 7, error: third}
      class: {type: u7, value: 0}
      a: {type: u1, error: third}
      int: {type: bool, bits: 2}
    direction: both
  m2:
    byte_order: little
    header: {}
    id: 2
    fields:
      message: {type: part0}
      switch: {type: i8, error: first}
      start: {type: i5, min: 0, max: 1}
      errno: {type: bool, bits: 2}
      int: {type: u1, max: 0, error: second}
      b: {type: bool, bits: 16}
      out: {type: bool, bits: 16}
      size: {type: u10, value: 435}
      length: {type: bool, bits: 1}
      class: {type: bool, bits: 1}
      in: {type: mode, bits: 4}
    direction: in
  m3:
    byte_order: little
    header: {}
    id: 3
    fields:
      int: {type: u19, value: 0}
      errno: {type: i6, error: second}
      a: {type: i14, value: 8191}
      value: {type: u1, value: 0}
      start: {type: u50, min: 1, error: second}
      end: {type: u11, error: first}
      in: {type: u2, min: 1}
      class: {type: bool, bits: 1}
    direction: out
  m4:
    header: {}
    id: 4
    fields: {}
    direction: out
