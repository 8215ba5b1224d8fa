import io
import json
from random import Random

import pytest

from firmgen.cli import main
from firmgen.errors import FirmgenError
from firmgen.host import capture
from pytests.robot.wire import ADD, ERROR, STEP, command, packet
from pytests.support import ROBOT_SPEC

ADD_5 = command(ADD, 5, (0, 10))
STEP_8 = packet(STEP, [3], destination=8, source=2)
DATA = ADD_5 + STEP_8


def read_capture(path):
    with path.open("rb") as file:
        return b"".join(capture.read_capture(capture.pieces_of(file), str(path), None, print))


def decode(tmp_path, capsys, data, *options):
    (tmp_path / "capture").write_bytes(data)
    assert main(["decode", str(ROBOT_SPEC), str(tmp_path / "capture"), *options]) == 0
    return capsys.readouterr().out.splitlines()


def test_packets_of_both_directions_are_named_and_damage_is_marked(tmp_path, capsys):
    data = ADD_5 + ADD_5[:6] + STEP_8 + packet(ERROR, [107], 1, 2) + b"\x03\xaf"
    assert decode(tmp_path, capsys, data) == [
        "       0  add_robot robot=5 at=(0,10)",
        "      11  !! damaged, 6 B: bad checksum (error 4): 03 af ef 0b 02 01",
        "      17  step robot=8 direction=e",
        "      26  error_report code=107 (gave_up + 7)",
        "      35  !! damaged, 2 B: unfinished frame (error 5): 03 af",
    ]


def test_json_gives_one_object_a_line(tmp_path, capsys):
    first, second = map(json.loads, decode(tmp_path, capsys, b"\xff" + ADD_5, "--json"))
    assert first == {"offset": 0, "size": 1, "hex": "ff", "damaged": "bad sync byte", "error": 1}
    assert (second["offset"], second["message"]) == (1, "add_robot")
    assert second["fields"] == {"robot": 5, "at": {"x": 0, "y": 10}}


@pytest.mark.parametrize(
    "text",
    [
        DATA.hex(),
        DATA.hex(" ").upper(),
        DATA.hex(":"),
        f"\x1b[32m{ADD_5.hex(' ')}\x1b[0m\0\nЖил {STEP_8.hex(' ')}",
        "\n".join(f"{byte:02x}" for byte in DATA),
        ", ".join(f"0x{byte:02X}" for byte in DATA),
        " ".join(map(hex, DATA)),
        "".join(f"<{byte:02X}>" for byte in DATA),
        "".join(f"\\x{byte:02x}" for byte in DATA),
        f"Log of 2026-01-02, COM3 at 9600 8N1\r\n[12:00:01.123] TX: {ADD_5.hex(' ')}\r\n"
        f"[12:00:01.140] RX 09 bytes: {STEP_8.hex(' ')}\r\n",
        f"Typed: ad 5 0 10\nSent (ADD): {ADD_5.hex(' ')}\n"
        f"RX: 03\n{STEP_8[1:].hex(' ')}\nIt is at 4, 10",
        f"    0.043 out {ADD_5.hex(' ')}  ; add_robot 12 34\n"
        f"   10.047 in  {STEP_8.hex(' ')}  ; step",
        f"00000000: {DATA[:16].hex(' ', 2)}  0123456789abcdef\n00000010: 0207 0344{' ' * 32}..ab\n",
        f"00000000  {DATA[:8].hex(' ')}  {DATA[8:16].hex(' ')}  |..ab cd|\n"
        f"00000010  {DATA[16:].hex(' ')}{' ' * 39}|...D|\n00000014\n",
    ],
    ids=range(14),
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_hex_text_as_terminals_log_it(tmp_path, text, encoding):
    (tmp_path / "log").write_bytes(text.encode(encoding))
    assert read_capture(tmp_path / "log") == DATA


@pytest.mark.parametrize("data", [DATA, b"\0" + DATA, b"A\0" + DATA, b"\xff\xfe" + DATA])
def test_raw_bytes_are_not_taken_for_text(tmp_path, data):
    (tmp_path / "capture").write_bytes(data)
    assert read_capture(tmp_path / "capture") == data


def test_a_dumps_repeated_lines_are_written_out(tmp_path):
    (tmp_path / "log").write_text("0000 01 02\n*\n0006 03\n0007\n")
    assert read_capture(tmp_path / "log") == bytes([1, 2, 1, 2, 1, 2, 3])


@pytest.mark.parametrize(
    ("text", "words"),
    [("03 af\n03 af eg 0b 02", "log:2: error: something that is not"), ("hello", "no hex bytes")],
)
def test_text_that_cannot_be_read_whole_is_refused(tmp_path, text, words):
    (tmp_path / "log").write_text(text)
    with pytest.raises(FirmgenError, match=words):
        read_capture(tmp_path / "log")


FRAMES = [command(ADD, robot, (robot, 10)) for robot in range(3, 9)]
ALL = b"".join(FRAMES)


def shown(data):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in data)


def words(data):
    return " ".join(data[n : n + 2].ljust(2, b"\0")[::-1].hex() for n in range(0, len(data), 2))


@pytest.mark.parametrize("size", [1, 2, 3, 11, 16])
@pytest.mark.parametrize(
    "line",
    [
        lambda n, data: " ".join(f"{byte:X}" for byte in data),
        lambda n, data: data.hex(":"),
        lambda n, data: data.hex(";"),
        lambda n, data: f"09:15:{n % 60:02} | RX | {data.hex(' ')}",
        lambda n, data: f"RX [{len(data):02}]: {data.hex(' ')}",
        lambda n, data: f"[{1000 + n}] {data.hex(' ')}",
        lambda n, data: f"{1700000000 + n} ttyUSB0 <- {data.hex(' ')}",
        lambda n, data: f"uart-1: {data.hex(' ').upper()}",
        lambda n, data: f'"Serial",{n / 1000},{n + 10},' + ",".join(f"0x{b:02X}" for b in data),
        lambda n, data: f"000000.{n:03} RX   0000  {data.hex(' '):49} {shown(data)}",
        lambda n, data: f"got {data!r}",
        lambda n, data: repr(bytearray(data)),
    ],
    ids=range(12),
)
def test_each_way_to_log_in_lines_of_any_length(tmp_path, line, size):
    lines = (line(n, ALL[n : n + size]) for n in range(0, len(ALL), size))
    (tmp_path / "log").write_text("\n".join(lines))
    assert read_capture(tmp_path / "log") == ALL


@pytest.mark.parametrize("base", "xo")
def test_a_dump_of_words_has_their_low_bytes_last(tmp_path, base):
    data = ALL[:-1]
    lines = [f"{n:07{base}} {words(data[n : n + 16])}" for n in range(0, len(data), 16)]
    (tmp_path / "log").write_text("\n".join([*lines, f"{len(data):07{base}}\n"]))
    assert read_capture(tmp_path / "log") == data
    (tmp_path / "log").write_text("\n".join([*lines[:2], *lines[3:]]))
    with pytest.raises(FirmgenError, match="log:3: error: the offset has moved by 32"):
        read_capture(tmp_path / "log")


@pytest.mark.parametrize("spell", [bytes.hex, repr, lambda data: data.hex(" ")])
def test_a_line_may_be_longer_than_a_piece(tmp_path, spell):
    data = Random(0).randbytes(150_000)
    (tmp_path / "log").write_text(spell(data))
    assert read_capture(tmp_path / "log") == data


def test_standard_input_csv_and_another_address(capsys, monkeypatch):
    data = ADD_5 + packet(ADD, [5, 0, 10], destination=9)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert main(["decode", str(ROBOT_SPEC), "-", "--csv"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[:3] == [
        "offset,message,field,value,unit",
        "0,add_robot,robot,5,",
        "0,add_robot,at.x,0,",
    ]
    assert [line for line in lines if "other" in line] == ["11,add_robot,(other address),True,"]


@pytest.mark.parametrize("spec", [ROBOT_SPEC, ROBOT_SPEC.with_name("protocols") / "shdlc.yaml"])
def test_long_damage_is_all_accounted_for(tmp_path, capsys, spec):
    (tmp_path / "noise").write_bytes(b"\x91" * 600_000)
    assert main(["decode", str(spec), str(tmp_path / "noise"), "--json"]) == 0
    sizes = [json.loads(line)["size"] for line in capsys.readouterr().out.splitlines()]
    assert sum(sizes) == 600_000 and max(sizes) <= 4 * capture.PIECE_BYTES
