# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: ppp
description: >-
  PPP in HDLC-like framing, by RFC 1662, as a link starts out: every control character is escaped,
  and no field is compressed.
byte_order: big

frames:
  hdlc:
    flags: {start: 0x7E, end: 0x7E}
    escape: {with: 0x7D, xor: 0x20, below: 0x20}
    parts:
      address_and_control: {sync: [0xFF, 0x03]}
      data: payload
      fcs: {checksum: crc-16/x-25, byte_order: little}

links:
  line: {}

enums:
  protocol_number:
    type: u16
    open: true
    values:
      ipv4: 0x0021
      ipv6: 0x0057
      ipcp: 0x8021
      ipv6cp: 0x8057
      lcp: 0xC021
      pap: 0xC023
      chap: 0xC223

messages:
  packet:
    fields:
      protocol: protocol_number
      data: {type: bytes, max_count: 1500}
