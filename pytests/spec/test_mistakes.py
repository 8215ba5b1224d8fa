"""Each mistake is found once, in its place, with a way to mend it."""

import pytest

from firmgen.cli import main
from pytests.support import ROOT, edited, mistakes, small_spec

# What to replace in the robot spec, with what, and words of the problem and of the mend.
ROBOT_MISTAKES = [
    ("priority: 3", "prioriti: 3", "unknown key 'prioriti'", "did you mean 'priority'?"),
    ("goal: {type: cell", "goal: {type: cel", "no type is named 'cel'", "did you mean 'cell'?"),
    ("code: u8", "code: uint8_t", "no type is named 'uint8_t'", "did you mean 'u8'?"),
    ("error: add_bad_address}", "error: add_bad_adress}", "no error", "'add_bad_address'?"),
    ("below: floor_width", "below: flor_width", "no constant", "did you mean 'floor_width'?"),
    ("to: manager", "to: manger", "no task is named 'manger'", "did you mean 'manager'?"),
    ("id: 0x02", "id: 0x01", "id 0x01 is already used by 'add_robot'", "its own id"),
    ("id: 0x02", "id: 0x100", "`id` cannot be 256", "0 to 255"),
    ("move_bad_location: 23", "move_bad_location: 12", "already 'add_bad_location'", "own code"),
    ("priority: 6", "priority: 63", "priority 63", "1 (most urgent) to 62"),
    ("priority: 6", "priority: 0", "priority 0", "1 (most urgent) to 62"),
    ("priority: 6", "priority: 010", "010 could be decimal or octal", "write 10"),
    ("priority: 6", "priority: 2.5", "not a whole number", "write a number"),
    ("priority: 6", "priority: [6]", "a single value", "one value"),
    ("stack_bytes: 512", "stack_bytes: 516", "multiple of 8 bytes", "use 520"),
    (
        "buffers: 28 + 8 * robot_count",
        "buffers: 100",
        "queues and inboxes hold 132",
        "raise it to 132",
    ),
    ("{tx: PD5, rx: PD6}", "{tx: PD5, rx: PA3}", "USART2 cannot use", "{tx: PA2, rx: PA3}"),
    ("baud: 9600", "baud: 300", "cannot make 300 baud", "nearest rate is 549"),
    ("baud: 9600", "baud: 4000000", "cannot make 4000000 baud", "nearest rate is 2250000"),
    ("checksum: xor", "checksum: crc-16/modbuss", "no checksum", "'crc-16/modbus'?"),
    ("format: 1", "format: 2", "format 2", "upgrade firmgen"),
    ("watchdog_ms: 2000", "watchdog_ms: 20", "can take 67 ms", "more than 67"),
    ("prefix: rc", "prefix: os", "could meet the kernel's", "another `prefix`"),
    ("robot_exists: move_unknown_robot", "robot_exists: bad_length", "before the limits", "21"),
    ("header: {source: manager_address}", "header: {}", "leaves the frame's 'source'", "in:"),
    ("acknowledge_with: acknowledgement", "acknowledge_with: step", "exactly one", "constants"),
]


@pytest.mark.parametrize(("old", "new", "problem", "mend"), ROBOT_MISTAKES)
def test_a_mistake_is_reported_once_on_its_line(tmp_path, old, new, problem, mend):
    path = edited(tmp_path, (old, new))
    (mistake,) = mistakes(path)
    assert problem in mistake.problem
    assert mend in mistake.mend
    assert new in path.read_text().split("\n")[mistake.place.line - 1]


def test_a_packet_too_long_for_its_frame(tmp_path):
    found = mistakes(edited(tmp_path, ("max_stops: 10", "max_stops: 11")))
    assert [m.problem for m in found] == [
        f"the message '{name}' is too long for its frame: it takes up to 31 bytes, "
        "and 'packet' holds 29"
        for name in ("follow_path", "loop")
    ]


def test_a_code_inside_another_errors_range(tmp_path):
    (mistake,) = mistakes(edited(tmp_path, ("bad_message_type: 61", "bad_message_type: 110")))
    assert "code 110 is already 'bad_message_type'" in mistake.problem


def test_all_mistakes_come_at_once_and_nothing_is_written(tmp_path, capsys):
    path = edited(
        tmp_path,
        ("below: floor_width", "belw: floor_width"),
        ("move_bad_location: 23", "move_bad_location: 22"),
        ("id: 0x02", "id: 0x01"),
        ("goal: {type: cell", "goal: {type: cel"),
        ("priority: 6", "priority: 99"),
    )
    assert main(["generate", str(path), "-o", str(tmp_path / "out")]) == 1
    report = capsys.readouterr().err
    assert report.count(f"{path}:") == 5
    assert report.endswith(f"5 mistakes in {path}\n")
    assert not (tmp_path / "out").exists()


def test_the_report_shows_the_line_and_the_column(tmp_path, capsys):
    path = small_spec(tmp_path, "value: {type: u8, mx: 3}")
    assert main(["check", str(path)]) == 1
    assert capsys.readouterr().err == (
        f"{path}:18:25: error: unknown key 'mx' in the field 'value'\n"
        " 18 |       value: {type: u8, mx: 3}\n"
        "    |                         ^\n"
        "    = did you mean 'max'?\n"
        f"\n1 mistake in {path}\n"
    )


def test_the_same_key_twice_names_both_lines(tmp_path):
    (mistake,) = mistakes(small_spec(tmp_path, "a: u8\nb: u8\na: u16"))
    assert mistake.problem == "'a' on line 20 repeats 'a' on line 18"


@pytest.mark.parametrize(
    ("fields", "more", "problem"),
    [
        (
            "a: {type: bytes, max_count: 4}\nb: {type: u8, max_count: 1}",
            "",
            "ambiguous layout: 'a' runs to the end",
        ),
        (
            "a: {type: t, count: 2}",
            "types: {t: {fields: {b: {type: bytes, max_count: 2}}}}",
            "ambiguous",
        ),
        ("a: u3", "", "5 bits short of a byte"),
        ("a: u3\nb: f32", "", "5 bits short of a byte"),
        ("a: {type: u11, count: 3}", "", "7 bits short of a byte"),
        ("a: {type: u8, scale: 0}", "", "above 0"),
        ("a: {type: u64, scale: 0.1}", "", "a float cannot hold"),
        ("a: {type: u8, scale: 0.1, max: 26}", "", "`max` cannot be 26"),
        ("a: {type: f32, scale: 2}", "", "is for plain integers"),
        ("a: u4\nb: {type: u4, optional: true}", "", "must start a byte"),
        ("a: {type: u8, max_count: 2}\nb: {type: u8, optional: true}", "", "varies in other ways"),
        ("n: {type: u8, count_of: a, plus: -1}\na: {type: u8, max_count: 4}", "", "would be -1"),
        (
            "a: {switch: b, cases: {t: 1}}\nb: u8",
            "types: {t: {fields: {x: u8}}}",
            "no earlier field",
        ),
        ("b: u8\na: {switch: b, cases: {u8: 1}}", "", "must be a structure"),
        (
            "b: u8\na: {switch: b, cases: {t: 1, nothing: 1}}",
            "types: {t: {fields: {x: u8}}}",
            "another case",
        ),
        ("a: {padding: 2, max: 3}", "", "is not for padding"),
        ("a: {type: f32, max: .inf}", "", "must be finite"),
        ("a: {type: u4, max_count: 2}", "", "whole bytes"),
        ("a: bytes", "", "has no `max_count`"),
        ("n: {type: u8, count_of: b}\na: u8", "", "no later field of varying count"),
        ("n: {type: u2, count_of: a}\nx: u6\na: {type: u8, max_count: 4}", "", "u2 cannot hold 4"),
        ("a: {type: u8, min: 5, max: 4}", "", "no value is within"),
        ("a: {type: u8, max: 256}", "", "`max` cannot be 256"),
        ("a: {type: f32, max: 1e39}", "", "f32 cannot hold"),
        ("a: {type: u8, value: 1, max: 3}", "", "`max` is not for a constant"),
        ("a: {type: u16, max_count: 200}", "", "too long for its frame"),
        ("a: t", "types: {t: {fields: {b: t}}}", "'t' contains itself"),
        ("a: t", "types: {t: t}", "'t' contains itself"),
        ("a: u8", "types: {u8: u16}", "built-in type"),
        ("a: u8", "enums: {e: {values: {a: 1, b: 1}}}", "already the value of 'a'"),
        ("a: {checksum: {width: 8, poly: 7, check: 1}}", "", "check value 0xf4"),
        ("9a: u8", "", "cannot be a name"),
    ],
)
def test_a_layout_that_cannot_work_is_refused(tmp_path, fields, more, problem):
    (mistake,) = mistakes(small_spec(tmp_path, fields, more))
    assert problem in mistake.problem


NO_LENGTH = ("      length: {length: u8}\n", "")
NO_ID = [("      type: {id: u8}\n", ""), ("    id: 1\n", "")]


@pytest.mark.parametrize(
    ("fields", "more", "edits", "problem"),
    [
        ("a: {type: u8, max_count: 3}", "", [NO_LENGTH], "varies, and its frame has no length"),
        ("a: u8", "  other: {fields: {b: i8}}", NO_ID, "cannot tell 'other' from 'sample'"),
        ("a: u8", "  other: {fields: {b: u16}}", [*NO_ID, NO_LENGTH], "nothing tells this"),
        ("a: u8", "", [NO_LENGTH, ("payload", "payload\n      n: {length: u8}")], "comes after"),
        ("a: u8", "", [("{length: u8}", "{length: u8, from: start, to: type}")], "not cover"),
        ("a: u8", "", [("parts:", "transport: xbee\n    parts:")], "sync byte 0x7E"),
    ],
)
def test_a_frame_that_cannot_be_parsed_is_refused(tmp_path, fields, more, edits, problem):
    path = small_spec(tmp_path, fields, "", *edits)
    path.write_text(path.read_text() + more)
    (mistake,) = mistakes(path)
    assert problem in mistake.problem


@pytest.mark.parametrize(
    ("name", "old", "new", "problem"),
    [
        ("ppp", "    escape: {with: 0x7D, xor: 0x20, below: 0x20}\n", "", "has no `escape`"),
        ("ppp", "end: 0x7E", "end: [1, 2]", "must start with the escape"),
        ("ppp", "xor: 0x20, below: 0x20", "bytes: [0x7E], as: [1]", "0x7d must be escaped too"),
        ("ppp", "    flags: {start: 0x7E, end: 0x7E}\n", "", "nothing marks where"),
        ("rtcm3", "{header: u6,", "{header: u5,", "1 bits short of a byte"),
        ("crsf", "sync: 0xEA", "sync: 0xEE", "cannot be told apart by their first bytes"),
        (
            "crsf",
            "handset: {<<: *frame,",
            "handset: {<<: *frame, timeout_ms: 5,",
            "in the same way",
        ),
        ("ubx", "0x0608, shares_id: true", "0x0608", "is already used"),
        ("ubx", "id: 0x0601", "id: 0x0601\n    checksum_extra: 5", "0 bytes of `checksum_extra`"),
        ("sbus", "timeout_ms: 3", "cut_zeros_to: 1", "needs a length part"),
        ("sbus", "stop_bits: 2", "stop_bits: 3", "`stop_bits` cannot be 3"),
        ("modbus_rtu", "{function: 6}", "{function: 5}", "cannot tell 'write_register'"),
    ],
)
def test_a_frame_that_cannot_work_is_refused(tmp_path, name, old, new, problem):
    found = mistakes(edited(tmp_path, (old, new), source=ROOT / f"spec/protocols/{name}.yaml"))
    assert [mistake.problem for mistake in found if problem not in mistake.problem] == []
