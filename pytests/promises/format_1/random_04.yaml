format: 1
name: random
constants: {k0: 63, k1: 1, k2: 1, k3: 3, k4: 281474976710655, k5: 13189533366026, k6: 0, k7: 17897655364568660915,
  k8: 9, k9: 281474976710655, k10: 81876247267876, k11: 1, k12: 0, k13: 1, k14: 20, k15: 1, k16: 0, k17: 1,
  k18: 0, k19: 18446744073709551615, k20: 1099511627775}
errors: {first: 154, second: 192, third: 125}
enums:
  mode:
    type: i64
    values: {v0: 0, v1: 1, v2: 2}
  kind:
    type: u64
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      end: {type: bool, bits: 7}
      a: {type: u1, min: 0, error: first}
      in: {type: f32, min: -0.1, max: 1.0e+20, count: 2}
      switch: {type: string, count: k3}
      size: {type: u48, min: k5, error: third, count: 3}
frames:
  up:
    transport: stream
    parts:
      size: {length: u8, error: first, from: size, to: data}
      data: payload
  down:
    transport: stream
    parts:
      origin: {header: u16}
      sum:
        checksum: {width: 16, refin: false, refout: true, poly: 30047, init: 57403, xorout: 57239}
        from: sum
        to: data
      type: {id: u24}
      data: payload
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {}
    fields:
      tag: {type: u8, value: 0}
      size: {type: bool}
      i: {type: string, min_count: 0, max_count: 20}
    direction: in
  m1:
    header: {}
    fields:
      tag: {type: u8, value: 1}
      a: {type: u24, size_of: frame, plus: 2}
      frame: {type: bytes, min_count: 10, max_count: 20}
    direction: in
  m2:
    header: {}
    fields:
      tag: {type: u8, value: 2}
      class: {type: u24, size_of: message}
      message: {type: string, min_count: 0, max_count: 20}
      size: {type: u8, count_of: in}
      in: {type: string, min_count: 0, max_count: 1}
      switch: {type: u43, value: 0}
      i: {type: u21, value: 1}
      out: {type: u8, size_of: frame}
      frame: {type: bytes, min_count: 16, max_count: k14}
    direction: in
  m3:
    byte_order: big
    header: {}
    id: 3
    fields:
      start: {type: u8, value: 0}
      errno: {type: i56, value: 1}
      via_origin: {type: u16, in: origin}
    direction: out
  m4:
    header: {}
    fields:
      tag: {type: u8, value: 4}
      value: {type: u1, error: first}
      in: {type: u5, value: 0}
      end: {type: kind, bits: 5}
      i: {type: bool, bits: 4}
      size: {type: u1, value: 1}
      length: {type: i12, min: -2048, error: second}
      errno: {type: bool, bits: 2}
      switch: {type: u1, value: 1}
      start: {type: u1}
      message: {type: u40, error: first}
      b: {type: string, min_count: 0, max_count: 2}
    direction: in
