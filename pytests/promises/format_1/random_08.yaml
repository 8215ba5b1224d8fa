format: 1
name: random
constants: {k0: 0, k1: 1, k2: 18446744073709551615, k3: 13699896866676519851, k4: 255, k5: 67, k6: 2,
  k7: -128, k8: 281474976710655}
errors: {first: 10, second: 159, third: 97}
enums: {}
types:
  part0:
    fields:
      i: {checksum: crc_16/ibm_sdlc}
      message: {type: bool, bits: 36}
      switch: {type: bool, bits: 1}
      int: {type: bool, bits: 3}
  part1:
    byte_order: little
    bit_order: lsb_first
    fields:
      out: {checksum: crc_16/mcrf4xx}
      end: {type: u64, min: k3, max: k2}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [170, 0, 3, 0]
      type: {id: u24}
      size: {length: u24, byte_order: little, error: second, from: data, to: data}
      sum: {checksum: crc_16/xmodem, from: type, to: data}
      to: {header: u8}
      data: payload
  down:
    transport: stream
    parts:
      start:
        sync: [170, 170, 126, 170, 0, 126]
      type: {id: u8, byte_order: big}
      sum: {checksum: crc_8/sae_j1850, error: third}
      data: payload
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {}
    id: 0
    fields:
      via_to: {type: u8, error: first, in: to}
    direction: in
  m1:
    header: {}
    id: 1
    fields:
      message: {type: u8}
    direction: out
  m2:
    byte_order: little
    bit_order: lsb_first
    header: {}
    id: 253
    fields:
      in: {type: bool}
      errno: {type: u8, error: second, count: 4}
    direction: out
  m3:
    byte_order: little
    bit_order: lsb_first
    header: {}
    id: 252
    fields:
      switch: {type: u12, count_of: i}
      size: u4
      i: {type: string, min_count: 0, max_count: k6}
      via_to: {type: i8, min: k7, below: 63, in: to}
    direction: in
  m4:
    header: {}
    id: 251
    fields:
      message: {type: u48, error: third}
    direction: out
