"""Protocols that firmgen does not ship, against bytes that were worked out by hand."""

import json
import re
import textwrap
from contextlib import contextmanager

import pytest

from firmgen.cli import main
from firmgen.host import build_library
from firmgen.spec import load
from firmgen.spec.ends import at_host
from pytests.emit.bridge import Codec
from pytests.support import ROOT

pytestmark = pytest.mark.native


def written(folder, text):
    (folder / "kit.yaml").write_text("format: 1\nname: kit\n" + textwrap.dedent(text))
    return folder / "kit.yaml"


@contextmanager
def codec_of(folder, text):
    with Codec(build_library(written(folder, text))) as codec:
        yield codec, codec.protocol


def assert_carried_as(codec, message, text, frame=None):
    data = bytes.fromhex(text)
    assert codec.encode(message, frame) == codec.protocol.encode(message, frame) == data
    assert codec.parse(data) == codec.protocol.decode(data) == [message]


MSP = """
    frames:
      v1:
        max_bytes: 261
        parts:
          start: {sync: "$M"}
          way: {header: u8, selects: true}
          length: {length: u8}
          command: {id: u8}
          data: payload
          sum: {checksum: xor, from: length, to: data}
    links: {line: {}}
    messages:
      done: {id: 200, header: {way: ">"}}
      failed: {id: 200, header: {way: "!"}}
"""


def test_a_header_tells_messages_apart_and_an_unknown_one_is_no_damage(tmp_path, capsys):
    with codec_of(tmp_path, MSP) as (codec, p):
        assert_carried_as(codec, p.Failed(), "24 4d 21 00 c8 c8")
        assert_carried_as(codec, p.Done(), "24 4d 3e 00 c8 c8")
        unknown = bytes.fromhex("24 4d 3c 00 c8 c8")
        assert p.decode(unknown) == []
        assert (codec.parse(unknown), codec.unknown) == ([("UNKNOWN", None)], [unknown])
        # Inside a frame that is cut short, it comes from the parser's own buffer.
        codec.parse(b"$M>\x40", unknown + p.encode(p.Done()))
        assert codec.unknown == [unknown]

    (tmp_path / "log").write_bytes(unknown + b"?" + p.encode(p.Done()))
    assert main(["decode", str(tmp_path / "kit.yaml"), str(tmp_path / "log"), "--json"]) == 0
    first, second, _ = map(json.loads, capsys.readouterr().out.splitlines())
    assert (first["unknown"], first["size"], second["damaged"]) == (200, 6, "bad sync byte")


def test_the_unknown_message_forwards_whole_frames(tmp_path):
    with codec_of(tmp_path, MSP + "      other: {unknown: true}") as (codec, p):
        assert_carried_as(codec, p.Other(b"$M>\1\7\2\4"), "24 4d 3e 01 07 02 04")


def test_flags_of_two_bytes_and_a_checksum_after_escaping(tmp_path):
    text = """
    frames:
      block:
        flags: {start: [0x10, 0x02], end: [0x10, 0x03]}
        escape: {with: 0x10}
        parts: {data: payload, sum: {checksum: sum8, seed: 1 ^ 3, after_escaping: true}}
    links: {line: {}}
    messages: {block: {fields: {data: {type: bytes, max_count: 9}}}}
    """
    with codec_of(tmp_path, text) as (codec, p):
        assert_carried_as(codec, p.Block(b"\x10\3"), "10 02 10 10 03 25 10 03")


def test_a_list_of_tagged_items_with_units(tmp_path):
    text = """
    enums: {kind: {open: true, values: {heat: 1, name: 2, pause: 3}}}
    types:
      heat: {fields: {value: {type: i16, scale: 0.01, offset: -10, max: 85, unit: C}}}
      name: {fields: {text: {type: string, max_count: 8}}}
      raw: {fields: {data: {type: bytes, max_count: 8}}}
      item:
        fields:
          kind: kind
          size: {type: u8, size_of: value}
          value: {switch: kind, cases: {heat: heat, name: name, nothing: pause, raw: other}}
    frames: {bare: {transport: datagram, parts: {data: payload}}}
    links: {line: {}}
    messages: {report: {fields: {items: {type: item, max_count: 4}, last: u8}}}
    """
    with codec_of(tmp_path, text) as (codec, p):
        items = [
            p.Item(1, p.Heat(23.45)),
            p.Item(2, p.Name("ab")),
            p.Item(3, None),
            p.Item(9, p.Raw(b"\7")),
        ]
        assert_carried_as(codec, p.Report(items, 5), "01 02 110d 02 02 6162 03 00 09 01 07 05")
        assert [p.check(p.Report([p.Item(1, p.Heat(c))], 0)) for c in (85, 85.01)] == [None, -1]
        with pytest.raises(TypeError, match=r"items\[0\].value holds a Heat when kind is 1"):
            p.encode(p.Report([p.Item(1, p.Name("ab"))], 0))
        with pytest.raises(ValueError, match=r"value holds -337.68 to 317.67, not 400"):
            p.encode(p.Report([p.Item(1, p.Heat(400))], 0))
        assert codec.c("heat_value_to_units")(3345) == pytest.approx(23.45)
        raws = map(codec.c("heat_value_from_units"), (23.454, -10.016, 1e9, float("nan")))
        assert list(raws) == [3345, -2, 32767, -32768]


def test_the_host_end_tells_replies_apart_by_what_it_asked():
    with Codec(build_library(at_host(load(ROOT / "spec/modular_robot.yaml")))) as host:
        p, data = host.protocol, b"\xc0\2\0\1\xc0"
        assert host.parse(data, asked="read_data") == [p.Reading(b"\2\0\1")]
        assert host.parse(data, asked="discover_module") == [p.Inventory([p.Device(0, 1, b"")])]


def test_generate_gives_the_host_end_without_the_devices_tasks(tmp_path):
    assert (
        main(["generate", str(ROOT / "spec/boat.yaml"), "-o", str(tmp_path), "--end", "host"]) == 0
    )
    assert "match_fuel" in (tmp_path / "boat_radio_parser.c").read_text()
    assert not (tmp_path / "boat_main.c").exists()


def test_the_guide_from_a_datasheet(tmp_path, capsys):
    page = (ROOT / "docs/datasheet.md").read_text()
    spec, log, output = re.findall(r"(?s)```(?:yaml|text)\n(.*?)```", page)[1:]
    (tmp_path / "spec.yaml").write_text(spec)
    (tmp_path / "log").write_text(log)
    assert main(["check", "--strict", str(tmp_path / "spec.yaml")]) == 0
    assert main(["decode", str(tmp_path / "spec.yaml"), str(tmp_path / "log")]) == 0
    assert capsys.readouterr().out.endswith(output)
