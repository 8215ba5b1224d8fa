# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: modular_robot
prefix: module
description: >-
  One module of a robot that is built from many. A controller asks it how it is joined to the others,
  which devices it has, and reads and writes those. A module's id is the last octet of its address.

constants:
  udp_port: 9999
  # Assumed: these bounds, which keep every answer within a datagram.
  max_ports: 12
  max_devices: 12

frames:
  datagram:
    transport: slip
    max_bytes: 255
    parts:
      data: payload

links:
  network:
    description: UDP, carried to the board by SLIP.
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 115200 # assumed
    rx_buffer_bytes: 512
    parser: parser
    framer: framer

types:
  device_id: {type: u7, min: 1}
  device:
    fields:
      length: {type: u8, size_of: attributes, plus: 2}
      command_size: {type: u8, unit: bytes}
      data_size: {type: u8, unit: bytes}
      attributes: {type: bytes, max_count: 18}

messages:
  discover_structure:
    to: devices
    ignores_extra_bytes: true
    fields:
      request: {type: u16, byte_order: big, value: 0}

  discover_module:
    to: devices
    ignores_extra_bytes: true
    fields:
      request: {type: u16, byte_order: big, value: 1}

  read_data:
    to: devices
    fallback: true # to the two above, which begin as a read of device 0 would
    ignores_extra_bytes: true
    fields:
      device: device_id
      is_write: {type: u1, value: 0}

  write_command:
    description: It gets no answer.
    to: devices
    fields:
      device: device_id
      is_write: {type: u1, value: 1}
      command: {type: bytes, max_count: 254}

  structure:
    from: devices
    answers: discover_structure
    fields:
      port_count: {type: u8, count_of: neighbours}
      neighbours: {type: u8, max_count: max_ports, description: The module on each port; 0 for none.}
      port_bytes: {type: u8, size_of: port_attributes}
      port_attributes: {type: bytes, max_count: 120, description: Equally many for each port.}
      module_bytes: {type: u8, size_of: module_attributes}
      module_attributes: {type: bytes, max_count: 120}

  inventory:
    description: The devices, whose ids count from 1.
    from: devices
    answers: discover_module
    fields:
      devices: {type: device, min_count: 1, max_count: max_devices}

  reading:
    from: devices
    answers: read_data
    fields:
      data: {type: bytes, min_count: 1, max_count: 255}

# Assumed: this module's devices are a hinge, a light and a bumper.
pins:
  hinge_motor: {pwm: PB9, hz: 20000}
  hinge_angle: {analog: PC0}
  red: {pwm: PC6, hz: 1000}
  green: {pwm: PC7, hz: 1000}
  blue: {pwm: PC8, hz: 1000}
  bumper: {button: PE3, active: low}

tasks:
  framer: {priority: 2, stack_bytes: 512, inbox: 2}
  devices: {priority: 3, stack_bytes: 1024, inbox: 2}
  parser: {priority: 4, stack_bytes: 768}

watchdog_ms: 1000
