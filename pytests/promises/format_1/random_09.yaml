format: 1
name: random
constants: {k0: 1254550062, k1: 0, k2: 7, k3: 7, k4: -8388608}
errors: {first: 184, second: 77, third: 59}
enums: {}
types:
  part0:
    fields:
      message: {type: f64}
frames:
  up:
    transport: stream
    parts:
      start:
        sync: [126, 126, 3, 170, 3, 3]
      type: {id: u24, byte_order: little}
      origin: {header: u32}
      to: {header: u64}
      data: payload
    timeout_ms: 20
  down:
    transport: slip
    parts:
      to: {header: u24}
      origin: {header: u8}
      type: {id: u8, error: first}
      size: {length: u24, from: size, to: data, plus: 3}
      data: payload
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {}
    id: 0
    fields:
      in: {type: u8, count: 5}
      via_to: {type: u64, min: 0, below: 1, error: second, in: to}
      via_origin: {type: u32, error: first, in: origin}
    direction: in
  m1:
    bit_order: lsb_first
    header: {to: k2, origin: k3}
    id: 254
    fields:
      b: {type: i8, below: 2, error: first}
    direction: out
  m2:
    header: {}
    id: 125
    fields:
      tag: {type: u8, value: 2}
      switch: {type: u32, count_of: b, plus: 2}
      b: {type: string, min_count: 0, max_count: 1}
      via_to: {type: i24, in: to}
      via_origin: {type: i8, max: 102, error: second, in: origin}
    direction: out
