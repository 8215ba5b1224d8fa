format: 1
name: random
byte_order: little
constants: {k0: 1, k1: 7, k2: 1, k3: 5, k4: 1, k5: 0, k6: 0, k7: 140737488355327, k8: 0, k9: 0, k10: 511,
  k11: 0, k12: 67108863, k13: 15, k14: 15}
errors: {first: 172, second: 97, third: 4}
enums:
  mode:
    type: i32
    values: {v0: 0, v1: 1, v2: 2}
types:
  part0:
    fields:
      frame: {type: u24, size_of: value}
      value: {type: bytes, min_count: 0, max_count: k1}
      class: {type: i20, max: 1, error: first}
      i: {type: mode, bits: 4}
      size: {type: mode, bits: 5}
      out: {type: u1, value: 1}
      message: {type: bool, bits: 2}
frames:
  up:
    transport: slip
    parts:
      type: {id: u8, error: third}
      size: {length: u16, byte_order: big, from: data, to: sum}
      data: payload
      sum: {checksum: crc_16/ibm_sdlc, error: second, from: type, to: sum}
    timeout_ms: 20
  down:
    transport: stream
    parts:
      start:
        sync: [3, 170, 0, 3, 126]
      type: {id: u24, byte_order: little, error: third}
      size: {length: u32, error: first}
      data: payload
      sum: {checksum: crc_32/iscsi, error: first, from: start, to: size}
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    bit_order: lsb_first
    header: {}
    id: 255
    fields:
      length: {type: u8, count: k3}
      b: {type: u43, value: 0}
      size: {type: mode, bits: 4}
      a: {type: bool, bits: 3}
      class: {type: u13, min: 0, error: first}
      start: {type: bool, bits: 1}
    direction: in
  m1:
    header: {}
    id: 1
    fields: {}
    direction: out
  m2:
    byte_order: little
    header: {}
    id: 125
    fields:
      tag: {type: u8, value: 2}
    direction: in
  m3:
    header: {}
    id: 3
    fields:
      in: {type: part0, count: 4}
      i: {type: u16, value: 0}
      a: {type: bool, bits: 3}
      b: {type: bool, bits: 3}
      size: {type: u2, error: first}
      class: {type: u25, value: 0}
      errno: {type: bool, bits: 15}
      start: {type: bytes, max_count: 253}
    direction: out
  m4:
    bit_order: msb_first
    header: {}
    id: 4
    fields:
      end: {type: u9, value: 1}
      in: {type: bool, bits: 5}
      start: {type: bool, bits: 2}
      a: {type: i27}
      switch: {type: i5, min: 0}
      out: {type: mode, bits: 5}
      b: {type: u2, min: 0, max: 3, error: second}
      int: {type: u1, min: 1, error: second}
    direction: out
