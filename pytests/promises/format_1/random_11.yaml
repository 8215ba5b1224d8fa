format: 1
name: random
bit_order: lsb_first
constants: {k0: 115, k1: 32767, k2: -32768, k3: 7, k4: 0, k5: 1, k6: 9, k7: 3, k8: 0, k9: 20, k10: 0,
  k11: 0}
errors: {first: 55, second: 8, third: 127}
enums:
  mode:
    type: u8
    values: {v0: 0, v1: 203, v2: 255}
types:
  part0:
    fields:
      size: {type: u8, min: k0, byte_order: little}
      message: {type: i8}
frames:
  up:
    transport: datagram
    parts:
      to:
        header: u32
        accept: [1, 7]
      size: {length: u32, from: to, to: data}
      data: payload
  down:
    transport: stream
    parts:
      sum: {checksum: sum8_twos_complement, error: second, from: type, to: data}
      mark:
        sync: [170, 126, 126, 126]
      type: {id: u64}
      data: payload
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {to: 7}
    fields:
      tag: {type: u8, value: 0}
      class: {type: u16, size_of: out}
      out: {type: bytes, min_count: 0, max_count: 3}
      frame: {type: u16, count_of: errno}
      errno: {type: bytes, min_count: 0, max_count: k3}
      size: {type: bytes, count: 1}
      i: {type: bool}
      value: {type: bytes, max_count: 600}
    direction: in
  m1:
    header: {}
    id: 1
    fields:
      b: {type: i3, value: 3}
      value: {type: u3, min: 0}
      size: {type: bool, bits: 2}
    direction: out
  m2:
    header: {}
    fields:
      tag: {type: u8, value: 2}
      frame: {type: u24, size_of: i}
      i: {type: string, min_count: 0, max_count: k9}
      class: {type: bool, bits: 23}
      errno: {type: u7, value: 127}
      size: {type: i2}
      b: {type: u32, size_of: value}
      value: {type: bytes, min_count: 0, max_count: 9}
      length: {type: u32, size_of: int}
      int: {type: bytes, min_count: 0, max_count: 2}
      via_to: {type: u32, in: to}
    direction: in
  m3:
    header: {}
    id: 125
    fields:
      tag: {type: u8, value: 3}
    direction: out
  m4:
    header: {}
    id: 251
    fields:
      b: {type: u16, value: 0}
    direction: out
