format: 1
name: random
bit_order: lsb_first
constants: {k0: 127, k1: 0, k2: 1, k3: 16777215, k4: 1, k5: -8388608, k6: 7, k7: 262143, k8: 1, k9: 0,
  k10: 0, k11: -128, k12: 0, k13: 0, k14: 7, k15: 0, k16: 1, k17: 810584566740, k18: 0}
errors: {first: 138, second: 53, third: 23}
enums:
  mode:
    type: i48
    values: {v0: -140737488355328, v1: -126511716611537, v2: 0, v3: 138447641507257}
  kind:
    type: u32
    values: {v0: 0, v1: 1, v2: 730051737}
types:
  part0:
    bit_order: msb_first
    fields:
      in: {type: u24, count_of: out}
      out: {type: bytes, min_count: 0, max_count: k2}
      length: {type: u8, value: 255}
frames:
  up:
    transport: cobs
    parts:
      start:
        sync: [3, 126, 170, 126]
      type: {id: u16, error: third}
      origin: {header: u24}
      size: {length: u16, error: first, from: type, to: to}
      sum: {checksum: crc_16/modbus, from: start, to: to}
      data: payload
      to: {header: u8}
      mark:
        sync: [0]
        error: second
  down:
    transport: stream
    parts:
      start:
        sync: [3]
        error: first
      origin: {header: u32}
      size: {length: u24, from: data, to: data}
      sum: {checksum: crc_16/arc, error: third}
      data: payload
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    bit_order: lsb_first
    header: {to: k14}
    id: 255
    fields:
      frame: {type: u12, count_of: value, plus: 2}
      errno: u4
      value: {type: u16, min: 1, max: 12147, min_count: 0, max_count: 2}
      int: {type: u12, size_of: size}
      in: i4
      size: {type: bytes, min_count: 0, max_count: k6}
      out: {type: u18, value: 0}
      message: {type: bool, bits: 10}
      class: {type: i8, min: k11, error: first}
      i: {type: u1, value: 0}
      length: {type: u2}
      end: {type: bool, bits: 1}
      a: {type: i32, min_count: 0, max_count: 3}
      via_origin: {type: i24, error: third, in: origin}
    direction: in
  m1:
    header: {origin: 7}
    fields:
      tag: {type: u8, value: 1}
      class: {type: u16, count_of: end}
      end: {type: bytes, min_count: 0, max_count: k16}
      in: {type: part0}
      out: {type: bytes, max_count: 253}
    direction: out
