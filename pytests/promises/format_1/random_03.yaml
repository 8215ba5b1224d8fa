format: 1
name: random
bit_order: msb_first
constants: {k0: 4294967295}
errors: {first: 115, second: 109, third: 131}
enums: {}
types: {}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [170, 170, 170]
      mark:
        sync: [0, 3, 126]
        error: first
      type: {id: u64}
      sum:
        checksum: {width: 8, refin: false, refout: false, poly: 137, init: 127, xorout: 217}
      data: payload
    timeout_ms: 20
  down:
    transport: datagram
    parts:
      start:
        sync: [126, 3, 0, 126]
      size: {length: u8, from: start, to: data}
      data: payload
      sum:
        checksum: {width: 8, refin: false, refout: false, poly: 23, init: 135, xorout: 69}
        error: first
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    byte_order: big
    header: {}
    id: 0
    fields:
      size: {type: bytes, count: 3}
    direction: in
  m1:
    header: {}
    fields:
      tag: {type: u8, value: 1}
      value: {type: u12, size_of: class}
      b: u4
      class: {type: i32, min: -2106995890, below: 2147483648, min_count: 0, max_count: 7}
      i: {type: u16, max: 7369, count: 2}
    direction: out
