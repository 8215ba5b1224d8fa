# yaml-language-server: $schema=firmgen.schema.json
format: 1
name: robot_control
prefix: rc
description: >-
  The Robot Manager takes commands from a control center and walks robots across a factory floor,
  one step at a time. All of them share one serial line.

constants:
  floor_width: 40
  floor_height: 19
  robot_count: 13
  max_stops: 10

  broadcast_address: 0
  center_address: 1
  manager_address: 2
  first_robot: 3
  last_robot: first_robot + robot_count - 1
  unused_type: {value: 0x30, description: What the control center sends to provoke bad_message_type.}

  report_timeout_ms: {value: 500, description: A report this overdue is asked for with a probe.}
  max_probes: {value: 10, description: A robot that ignores this many probes is given up.}
  max_futile_steps: {value: 7, description: A robot that these Steps in a row fail to move is given up.}
  stall_timeout_ms: {value: 5000, description: A robot gives up after this long without progress.}
  command_gap_ms: {value: 50, description: Commands closer together than this are one batch.}
  parked_robots_yield:
    value: 0
    description: With 1, a parked robot steps aside for one that has no other way, and goes back.

enums:
  direction:
    description: North is +y and east is +x. `none` makes a robot report where it is.
    type: u8
    values: {none: 0, n: 1, ne: 2, e: 3, se: 4, s: 5, sw: 6, w: 7, nw: 8}

types:
  robot_address: {type: u8, min: first_robot, max: last_robot}
  cell:
    description: A place on the floor; (0, 0) is the south-west corner.
    fields:
      x: {type: u8, below: floor_width}
      y: {type: u8, below: floor_height}
  order:
    description: A Move, Path or Loop while it waits for its robot. Never on the wire.
    fields:
      repeats: bool
      stops: {type: cell, min_count: 1, max_count: max_stops}

errors:
  bad_preamble_1: 1
  bad_preamble_2: 2
  bad_preamble_3: 3
  bad_checksum: 4
  bad_length: {code: 5, description: "An impossible length, the wrong amount of data, or a packet left unfinished."}
  add_bad_address: 11
  add_bad_location: 12
  add_location_occupied: {code: 13, description: A robot stands on the cell or is stepping into it.}
  add_robot_exists: 14
  move_bad_address: 21
  move_unknown_robot: 22
  move_bad_location: 23
  path_bad_address: 31
  path_unknown_robot: 32
  path_bad_location: 33
  loop_bad_address: 41
  loop_unknown_robot: 42
  loop_bad_location: 43
  stop_bad_address: 51
  stop_unknown_robot: 52
  bad_message_type: 61
  queue_full: {code: 62, description: The robot has no room for another command.}
  gave_up: {code: 100, plus: robot_address, description: The robot cannot reach its goal or has fallen silent.}

frames:
  packet:
    max_bytes: 29
    timeout_ms: 100
    parts:
      preamble: {sync: [0x03, 0xAF, 0xEF], error: [bad_preamble_1, bad_preamble_2, bad_preamble_3]}
      length: {length: u8, from: preamble, to: checksum, error: bad_length}
      destination: {header: u8, accept: [manager_address, broadcast_address]}
      source: {header: u8}
      type: {id: u8, error: bad_message_type}
      data: payload
      checksum: {checksum: xor, from: preamble, to: data, error: bad_checksum}

links:
  control:
    frame: packet
    usart: 2
    pins: {tx: PD5, rx: PD6}
    baud: 9600
    rx_buffer_bytes: 512
    parser: parser
    framer: framer
    acknowledge_with: acknowledgement
    report_errors_with: error_report

messages:
  reset:
    description: Restarts the Robot Manager, which forgets every robot.
    id: 0x00
    to: manager
    header: &from_center {destination: manager_address, source: center_address}

  add_robot:
    description: Tells the manager that a robot stands on a cell.
    id: 0x01
    to: manager
    acknowledged: true
    header: *from_center
    fields:
      robot: {type: robot_address, error: add_bad_address}
      at: {type: cell, error: add_bad_location}

  move_robot:
    description: Walks a robot to a goal in the fewest steps.
    id: 0x02
    to: manager
    acknowledged: true
    header: *from_center
    fields:
      robot: {type: robot_address, error: move_bad_address, require: {robot_exists: move_unknown_robot}}
      goal: {type: cell, error: move_bad_location}

  follow_path:
    description: Walks a robot to each stop in turn.
    id: 0x03
    to: manager
    acknowledged: true
    header: *from_center
    fields:
      robot: {type: robot_address, error: path_bad_address, require: {robot_exists: path_unknown_robot}}
      stops: {type: cell, min_count: 1, max_count: max_stops, error: path_bad_location}

  loop:
    description: Walks a robot round its stops until it is stopped.
    id: 0x04
    to: manager
    acknowledged: true
    header: *from_center
    fields:
      robot: {type: robot_address, error: loop_bad_address, require: {robot_exists: loop_unknown_robot}}
      stops: {type: cell, min_count: 1, max_count: max_stops, error: loop_bad_location}

  stop:
    description: Cancels a robot's earlier commands, after the step in flight.
    id: 0x05
    to: manager
    acknowledged: true
    header: *from_center
    fields:
      robot: {type: robot_address, error: stop_bad_address, require: {robot_exists: stop_unknown_robot}}

  step:
    description: Makes a robot take one step and report.
    id: 0x07
    from: robot
    header: {source: manager_address}
    fields:
      robot: {type: robot_address, in: destination}
      direction: direction

  here_i_am:
    description: A robot's report, after every Step.
    id: 0x09
    to: manager
    header: {destination: broadcast_address}
    fields:
      robot: {type: robot_address, in: source}
      at: cell

  acknowledgement:
    description: The answer to a valid command.
    id: 0x0A
    from: manager
    header: &to_center {destination: center_address, source: manager_address}
    fields:
      command: {type: u8, description: The type of the command.}

  error_report:
    description: The answer to an invalid command or damaged input, or word that a robot gave up.
    id: 0x0B
    from: [parser, manager, robot]
    header: *to_center
    fields:
      code: u8

tasks:
  robot:
    description: Carries out one robot's commands.
    priority: 1
    stack_bytes: 768
    instances: robot_count
    queues:
      orders: {carries: order, depth: 8, from: manager}
    mailboxes:
      report: {carries: cell, from: manager}
      stop: {carries: stop, from: manager}
  framer: {priority: 2, stack_bytes: 512, inbox: 24}
  manager: {priority: 3, stack_bytes: 768, inbox: 4}
  parser: {priority: 6, stack_bytes: 768}

mutexes:
  floor: {description: Guards what is known of the robots. Never held across a wait.}

pool: {buffers: 28 + 8 * robot_count}

watchdog_ms: 2000
