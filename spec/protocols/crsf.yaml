# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: crsf
description: The Crossfire protocol of TBS's and ExpressLRS's radio links.
byte_order: big

frames:
  # The first byte is the address of the flight controller, the transmitter or the handset.
  controller: &frame
    max_bytes: 64
    timeout_ms: 10
    parts: &parts
      start: {sync: 0xC8}
      length: {length: u8, from: type, to: crc}
      type: {id: u8}
      data: payload
      crc: {checksum: crc-8/dvb-s2, from: type}
  transmitter: {<<: *frame, parts: {<<: *parts, start: {sync: 0xEE}}}
  handset: {<<: *frame, parts: {<<: *parts, start: {sync: 0xEA}}}

links:
  line: {frame: [controller, transmitter, handset], baud: 420000}

types:
  degrees: {type: i32, scale: 1e-7, unit: deg}
  angle: {type: i16, scale: 0.0001, unit: rad}
  rssi: {type: u8, unit: -dBm}
  quality: {type: u8, unit: "%"}

messages:
  gps:
    id: 0x02
    fields:
      latitude: degrees
      longitude: degrees
      ground_speed: {type: u16, scale: 0.1, unit: km/h}
      heading: {type: u16, scale: 0.01, unit: deg}
      altitude: {type: u16, offset: -1000, unit: m}
      satellites: u8

  battery:
    id: 0x08
    fields:
      voltage: {type: u16, scale: 0.1, unit: V}
      current: {type: u16, scale: 0.1, unit: A}
      capacity: {type: u24, unit: mAh, description: What has been used.}
      remaining: {type: u8, unit: "%"}

  link_statistics:
    id: 0x14
    fields:
      uplink_rssi_1: rssi
      uplink_rssi_2: rssi
      uplink_quality: quality
      uplink_snr: {type: i8, unit: dB}
      active_antenna: u8
      rf_mode: u8
      uplink_power: u8
      downlink_rssi: rssi
      downlink_quality: quality
      downlink_snr: {type: i8, unit: dB}

  rc_channels:
    id: 0x16
    bit_order: lsb_first
    fields:
      channels: {type: u11, count: 16}

  attitude:
    id: 0x1E
    fields: {pitch: angle, roll: angle, yaw: angle}

  flight_mode:
    id: 0x21
    fields:
      name: {type: string, max_count: 59}
      end: {type: u8, value: 0}
