format: 1
name: random
constants: {}
errors: {first: 195, second: 186, third: 178}
enums: {}
types: {}
frames:
  up:
    transport: datagram
    parts:
      start:
        sync: [3, 170]
        error: first
      size: {length: u8, from: size, to: data, plus: 3}
      sum:
        checksum: {width: 32, refin: false, refout: false, poly: 958888943, init: 2908962337, xorout: 2714289671}
      data: payload
  down:
    transport: stream
    parts:
      origin: {header: u16}
      type: {id: u16, error: second}
      data: payload
      mark:
        sync: [170, 3]
        error: first
    timeout_ms: 20
links:
  line: {receive_frame: up, send_frame: down}
messages:
  m0:
    header: {}
    fields:
      tag: {type: u8, value: 0}
    direction: in
  m1:
    header: {origin: 7}
    id: 125
    fields:
      tag: {type: u8, value: 1}
    direction: out
