# yaml-language-server: $schema=../firmgen.schema.json
format: 1
name: ubx
description: >-
  u-blox's binary protocol for GNSS receivers. NMEA text between its frames is passed over.

frames:
  packet:
    max_bytes: 3076 # nav_sat with 255 satellites; messages that are not here may be as long
    timeout_ms: 200
    parts:
      start: {sync: [0xB5, "b"]}
      class_and_id: {id: u16, byte_order: big}
      length: {length: u16}
      data: payload
      checksum: {checksum: fletcher8, from: class_and_id}

links:
  line: {baud: 9600}

enums:
  fix_type:
    open: true
    values: {none: 0, dead_reckoning: 1, fix_2d: 2, fix_3d: 3, combined: 4, time_only: 5}

types:
  time_of_week: {type: u32, unit: ms}
  angle: {type: i32, scale: 1e-7, unit: deg}
  heading: {type: i32, scale: 1e-5, unit: deg}
  flag: {type: bool, bits: 1}
  satellite:
    fields:
      gnss_id: u8
      sv_id: u8
      cno: {type: u8, unit: dBHz}
      elev: {type: i8, unit: deg}
      azim: {type: i16, unit: deg}
      pr_res: {type: i16, scale: 0.1, unit: m}
      quality_ind: u3
      sv_used: flag
      health: u2
      diff_corr: flag
      smoothed: flag
      orbit_source: u3
      other_flags: u21

messages:
  nav_posllh:
    description: The geodetic position.
    id: 0x0102
    fields:
      itow: time_of_week
      lon: angle
      lat: angle
      height: {type: i32, unit: mm, description: Above the ellipsoid.}
      h_msl: {type: i32, unit: mm, description: Above mean sea level.}
      h_acc: {type: u32, unit: mm}
      v_acc: {type: u32, unit: mm}

  nav_pvt:
    description: Position, velocity and time.
    id: 0x0107
    fields:
      itow: time_of_week
      year: u16
      month: u8
      day: u8
      hour: u8
      min: u8
      second: u8
      valid_date: flag
      valid_time: flag
      fully_resolved: flag
      valid_mag: flag
      reserved_1: {padding: u4}
      t_acc: {type: u32, unit: ns}
      nano: {type: i32, unit: ns}
      fix_type: fix_type
      gnss_fix_ok: flag
      diff_soln: flag
      psm_state: u3
      head_veh_valid: flag
      carr_soln: u2
      flags2: u8
      num_sv: u8
      lon: angle
      lat: angle
      height: {type: i32, unit: mm, description: Above the ellipsoid.}
      h_msl: {type: i32, unit: mm, description: Above mean sea level.}
      h_acc: {type: u32, unit: mm}
      v_acc: {type: u32, unit: mm}
      vel_n: {type: i32, unit: mm/s}
      vel_e: {type: i32, unit: mm/s}
      vel_d: {type: i32, unit: mm/s}
      g_speed: {type: i32, unit: mm/s}
      head_mot: heading
      s_acc: {type: u32, unit: mm/s}
      head_acc: {type: u32, scale: 1e-5, unit: deg}
      p_dop: {type: u16, scale: 0.01}
      flags3: u16
      reserved_2: {padding: 4}
      # u-blox 7 ends here.
      head_veh: {type: heading, optional: true}
      mag_dec: {type: i16, scale: 0.01, unit: deg}
      mag_acc: {type: u16, scale: 0.01, unit: deg}

  nav_sat:
    description: The satellites that are known.
    id: 0x0135
    fields:
      itow: time_of_week
      version: u8
      num_svs: {type: u8, count_of: satellites}
      reserved: {padding: 2}
      satellites: {type: satellite, max_count: 255}

  ack_nak:
    id: 0x0500
    fields: &acknowledged
      cls_id: u8
      msg_id: u8

  ack_ack:
    id: 0x0501
    fields: *acknowledged

  cfg_msg:
    description: Sets how often a message goes out on this port, in navigation solutions.
    id: 0x0601
    fields:
      msg_class: u8
      msg_id: u8
      rate: u8

  cfg_rate:
    description: Sets the rate of measurements, or answers the poll for it.
    id: 0x0608
    fields:
      meas_rate: {type: u16, unit: ms}
      nav_rate: {type: u16, description: Measurements to a solution.}
      time_ref: u16

  # A poll is a message's id with no payload.
  cfg_rate_poll: {id: 0x0608, shares_id: true}
  nav_pvt_poll: {id: 0x0107, shares_id: true}
