format: 1
name: random
bit_order: lsb_first
constants: {k0: 15, k1: 1, k2: 111662055155397900, k3: 2758574, k4: 2047, k5: 0, k6: 0, k7: 1, k8: 7,
  k9: 255, k10: 255, k11: 49}
errors: {first: 162, second: 7, third: 67}
enums:
  mode:
    type: i8
    values: {v0: 0, v1: 1, v2: 2}
  kind:
    type: i24
    values: {v0: 0, v1: 1, v2: 2}
types: {}
frames:
  up:
    transport: xbee
    parts:
      start: {sync: 126}
      origin: {header: u32}
      mark:
        sync: [170]
        error: third
      sum: {checksum: crc_32/iso_hdlc, error: third, from: origin, to: data}
      type: {id: u64, byte_order: big}
      data: payload
    timeout_ms: 20
  down:
    transport: stream
    parts:
      start:
        sync: [170, 3, 126, 3, 3, 170]
      type: {id: u8, error: second}
      sum: {checksum: xor, error: first, from: sum, to: size}
      to: {header: u8}
      origin: {header: u8}
      size: {length: u24, byte_order: little, error: first}
      data: payload
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {origin: k8}
    id: 0
    fields:
      switch: {type: bool, bits: 2}
      b: {type: kind, bits: 4}
      in: {type: u1, error: second}
      end: {type: u57, error: first}
      size: {type: i23, error: first}
      i: {type: bool, bits: 11}
      out: {type: bool, bits: 5}
      errno: {type: u1, value: 0}
      frame: {checksum: crc_8/smbus}
      a: {type: i27, min: -67108864, below: 67108864}
      length: {type: u1, min: 1, error: third}
      value: {type: u2, error: first}
      start: {type: bool, bits: 1}
      message: {type: u1, error: first}
    direction: in
  m1:
    header: {}
    id: 1
    fields:
      via_to: {type: i8, min: 49, error: third, in: to}
      via_origin: {type: i8, min: 1, error: second, in: origin}
    direction: out
  m2:
    byte_order: little
    bit_order: lsb_first
    header: {}
    id: 2
    fields:
      a: {type: u32, value: 4294967295}
      b: {type: u4}
      length: {type: bool, bits: 8}
      switch: {type: i9}
      message: {type: bool, bits: 7}
      value: {type: u1, min: 0, error: second}
      int: {type: u3, value: 0}
      class: {type: bool}
      via_origin: {type: u32, min: 0, error: third, in: origin}
    direction: in
  m3:
    header: {origin: 7}
    id: 3
    fields:
      in: {type: bool, bits: 13}
      end: {type: u11, value: 1407}
      start: {type: i8, max: -64}
    direction: in
