format: 1
name: random
byte_order: big
bit_order: msb_first
constants: {k0: 2, k1: 0, k2: 20, k3: 0, k4: 0, k5: 1, k6: 3, k7: 1, k8: 18446744073709551615}
errors: {first: 11, second: 45, third: 194}
enums:
  mode:
    type: u8
    values: {v0: 0, v1: 1, v2: 2}
types: {}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [170, 170, 126, 0]
        error: third
      to:
        header: u64
        accept: [1, 7]
      sum:
        checksum: {width: 32, refin: true, refout: true, poly: 2014659235, init: 3709662141, xorout: 1238617317}
        error: second
        from: to
        to: data
      mark:
        sync: [170, 170, 126, 3, 0, 126]
        error: first
      size: {length: u32}
      type: {id: u8, error: second}
      data: payload
  down:
    transport: stream
    parts:
      start:
        sync: [0, 170, 0, 170, 126]
      size: {length: u64, error: first, from: to, to: data}
      to:
        header: u32
        byte_order: big
        accept: [1, 7]
      data: payload
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    bit_order: lsb_first
    header: {to: 7}
    id: 125
    fields:
      tag: {type: u8, value: 0}
      message: {type: bool, bits: 64}
    direction: in
  m1:
    byte_order: little
    bit_order: lsb_first
    header: {}
    fields:
      tag: {type: u8, value: 1}
      length: {type: u32, count_of: int}
      int: {type: bytes, min_count: 0, max_count: k0}
      out: {type: bool, count: 3}
      frame: {type: bool, bits: 10}
      errno: {type: i6, value: -11}
      message: {type: bytes, max_count: 253}
      via_to: {type: u32, error: second, in: to}
    direction: out
  m2:
    header: {}
    id: 2
    fields:
      out: {type: u16, value: 1}
      a: {type: u24, size_of: length, plus: 2}
      length: {type: string, min_count: 0, max_count: 1}
      start: {type: mode, min_count: 0, max_count: k7}
      via_to: {type: u64, min: 0, error: second, in: to}
    direction: in
