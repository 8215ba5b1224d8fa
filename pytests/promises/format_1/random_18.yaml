format: 1
name: random
byte_order: big
constants: {k0: 156, k1: 1, k2: 0, k3: 0, k4: 7, k5: 7, k6: 1, k7: -2, k8: 1, k9: 20, k10: 12472593, k11: 9,
  k12: 83909623203602, k13: 3, k14: -4, k15: 0, k16: 1, k17: 0, k18: 13517020219837822121, k19: 0}
errors: {first: 87, second: 180, third: 178}
enums:
  mode:
    type: u16
    values: {v0: 0}
types:
  part0:
    fields:
      errno: {type: bool}
      value: {type: u12, value: 1}
      frame: {type: u2, error: third}
      size: {type: i4, value: 0}
      in: {type: u9, value: 511}
      length: {type: u3}
      b: {type: u1, value: 1}
      message: {type: u1, value: 0}
      end: {type: u7, min: 1, below: 41, error: second}
      out: {type: u1, min: 1, error: first}
      class: {type: u14, min: 0}
      int: {type: bool, bits: 7}
      start: {type: i2, value: 1}
      switch: {type: u1, value: 1}
  part1:
    fields:
      b: {type: u12, count_of: frame}
      value: i4
      frame: {type: i8, error: first, min_count: 0, max_count: 3}
      errno: {type: u24, size_of: start}
      start: {type: bool, bits: 16, min_count: 0, max_count: k9}
      a: {type: f64}
      message: {type: u24, count_of: int}
      int: {type: part0, min_count: 0, max_count: 9}
  part2:
    byte_order: little
    bit_order: msb_first
    fields:
      a: {type: u12, size_of: class, plus: 2}
      frame: i4
      class: {type: bytes, min_count: 0, max_count: k11}
      value: {checksum: crc_16/mcrf4xx}
      errno: {type: u16, count_of: start}
      start: {type: bytes, min_count: 0, max_count: 9}
      size: {type: u16, size_of: switch}
      switch: {type: part0, min_count: 0, max_count: 1}
frames:
  up:
    transport: xbee
    parts:
      start: {sync: 126}
      to:
        header: u24
        accept: [1, 7]
      type: {id: u24, byte_order: big, error: second}
      sum: {checksum: crc_32/mpeg_2, from: data, to: data}
      size: {length: u8, error: first, from: type, to: data, plus: 3}
      data: payload
  down:
    transport: cobs
    parts:
      size: {length: u16, from: data, to: data}
      sum:
        checksum: {width: 16, refin: false, refout: true, poly: 28695, init: 18995, xorout: 53703}
      type: {id: u32}
      data: payload
      origin: {header: u32}
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    byte_order: little
    bit_order: msb_first
    header: {}
    id: 125
    fields:
      tag: {type: u8, value: 0}
      a: {type: i3, value: 1}
      int: {type: mode, bits: 3}
      class: {type: bool, bits: 1}
      errno: {type: bool, bits: 1}
      end: {checksum: sum8_twos_complement}
      via_to: {type: u24, in: to}
    direction: in
  m1:
    bit_order: lsb_first
    header: {origin: 7}
    id: 1
    fields:
      frame: {type: f32}
      int: {type: u64, min: k19, error: second}
      message: {type: u32, size_of: in, plus: 2}
      in: {type: part2, min_count: 1, max_count: 7}
      out: {checksum: sum8_ones_complement}
    direction: out
