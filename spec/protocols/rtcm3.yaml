# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: rtcm3
prefix: rtcm
description: >-
  RTCM 3's corrections for GNSS. A base station's position is decoded; other messages pass as
  unknown, whole, so that they can be forwarded.
byte_order: big
bit_order: msb_first

frames:
  packet:
    max_bytes: 1029
    timeout_ms: 200
    parts:
      start: {sync: 0xD3}
      reserved: {header: u6, default: 0}
      length: {length: u10, from: number, to: data}
      number: {id: u12}
      station: {header: u12}
      data: payload
      crc: {checksum: crc-24q}

links:
  line: {}

types:
  flag: {type: bool, bits: 1}
  coordinate: {type: i38, scale: 0.0001, unit: m}

messages:
  station_position:
    description: Of the antenna's reference point, earth-centred and earth-fixed.
    id: 1005
    fields: &position
      station: {type: u12, in: station}
      itrf_year: u6
      has_gps: flag
      has_glonass: flag
      has_galileo: flag
      is_virtual: flag
      x: coordinate
      has_one_oscillator: flag
      reserved: u1
      y: coordinate
      quarter_cycle: u2
      z: coordinate

  station_position_and_height:
    id: 1006
    fields:
      <<: *position
      antenna_height: {type: u16, scale: 0.0001, unit: m}
