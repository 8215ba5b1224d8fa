"""Imported dialects against pymavlink, and dialects that are wrong."""

import importlib
import re
from dataclasses import fields, replace
from pathlib import Path

import pymavlink
import pytest

from firmgen.cli import main
from firmgen.spec import load
from pytests.protocols.ends import ends_of

DIALECTS = Path(pymavlink.__file__).parent / "dialects" / "v20"


@pytest.fixture(scope="module")
def mavlink(tmp_path_factory):
    """ardupilotmega includes all of common."""
    spec = tmp_path_factory.mktemp("mavlink") / "mav.yaml"
    assert main(["import", "mavlink", str(DIALECTS / "ardupilotmega.xml"), "-o", str(spec)]) == 0
    with ends_of(spec) as ends:
        yield ends


def dialect(version):
    return importlib.import_module(f"pymavlink.dialects.v{version}0.ardupilotmega")


def packed_by_them(message, kind, version, secret=None):
    theirs = dialect(version).mavlink_map[kind.id]
    sequence, system, component, *values = (getattr(message, each.name) for each in fields(message))
    values = [value.encode() if isinstance(value, str) else value for value in values]
    mav = dialect(version).MAVLink(None, system, component)
    mav.seq, mav.signing.secret_key, mav.signing.sign_outgoing = sequence, secret, bool(secret)
    return theirs(**dict(zip(theirs.ordered_fieldnames, values, strict=False))).pack(mav)


def test_every_message_agrees_byte_for_byte(mavlink):
    assert {kind.id for kind in mavlink.spec.messages} == dialect(2).mavlink_map.keys()
    for kind in mavlink.spec.messages:
        zeros = {
            f.name: f.default_factory() if callable(f.default_factory) else f.default
            for f in fields(mavlink.random(kind.name, 1)[0])
        }
        absent = {
            name: zeros[name] for name in (f.name for f in kind.body.members if f.is_optional)
        }
        for message in mavlink.random(kind.name, 3):
            for each in (message, replace(message, **absent)):
                mavlink.agree(each, data := packed_by_them(each, kind, 2), is_checked=False)
                assert dialect(2).MAVLink(None).decode(bytearray(data)).get_msgId() == kind.id
            if kind.id < 256:
                assert mavlink.p.encode(message, "v1") == packed_by_them(each, kind, 1)
                mavlink.agree(each, packed_by_them(each, kind, 1), "v1", is_checked=False)


def test_both_versions_signed_frames_and_unknown_ones_on_one_line(mavlink, tmp_path):
    kinds = {kind.name: kind for kind in mavlink.spec.messages}
    (beat,), (attitude,) = mavlink.random("heartbeat", 1), mavlink.random("attitude", 1)
    signed = packed_by_them(attitude, kinds["attitude"], 2, bytes(range(32)))
    data = packed_by_them(beat, kinds["heartbeat"], 1) + signed + mavlink.p.encode(beat)
    assert mavlink.parse(data, "in") == [beat, attitude, beat]
    mavlink.agree(attitude, mavlink.p.encode(attitude))

    spec = tmp_path / "few.yaml"
    assert (
        main(
            [
                "import",
                "mavlink",
                str(DIALECTS / "common.xml"),
                "-o",
                str(spec),
                "--only",
                "Heartbeat",
            ]
        )
        == 0
    )
    with ends_of(spec) as few:
        assert (few.parse(data, "in")[1], few.unknown) == ("UNKNOWN", [signed])


def test_the_spec_has_enums_units_and_descriptions(mavlink):
    assert mavlink.p.MavType.QUADROTOR == 2
    (attitude,) = (kind for kind in mavlink.spec.messages if kind.name == "attitude")
    assert attitude.body.fields[4].unit == "rad" and "Roll" in attitude.body.fields[4].description
    assert not mavlink.spec.warnings


GOOD = """<?xml version="1.0" encoding="UTF-8"?>
<mavlink>
  <messages>
    <message id="7" name="HELLO">
      <field type="uint8_t" name="class">Gr\xfc\xdfe: "{x}" #1</field>
    </message>
  </messages>
</mavlink>
"""


def imported(folder, content):
    (folder / "my.xml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return main(["import", "mavlink", str(folder / "my.xml"), "-o", str(folder / "my.yaml")])


@pytest.mark.parametrize(
    "content",
    [
        GOOD.replace("\n", "\r\n").encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        GOOD.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    ],
    ids=["BOM", "UTF-16", "Latin-1"],
)
def test_text_stays_text_however_it_was_saved(tmp_path, content):
    assert imported(tmp_path, content) == imported(tmp_path, content) == 0
    assert (
        load(tmp_path / "my.yaml").messages[0].body.fields[3].description == 'Gr\xfc\xdfe: "{x}" #1'
    )


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("<mavlink>", '<!DOCTYPE a [<!ENTITY b SYSTEM "other.xml">]><mavlink>', ":2:.*DOCTYPE"),
        ("</message>", "", ":7:.*not valid XML"),
        ("uint8_t", "uint9_t", ":5:7: .*no type"),
        ("uint8_t", "float[64]", ":4:5: .*256 bytes"),
        ('id="7"', 'id="x"', ":4:5: .*id must be"),
        (' name="HELLO"', "", ":4:5: .*has no name"),
        ("<messages>", "<include>gone.xml</include><messages>", ":3:3: .*gone.xml"),
        ("<messages>", '<messages><message id="7" name="A"/>', ":4:5: .*same name or id"),
    ],
)
def test_a_bad_dialect_is_a_located_error(tmp_path, capsys, old, new, error):
    assert imported(tmp_path, GOOD.replace(old, new)) == 1
    assert re.search(f"my.xml{error}", capsys.readouterr().err)
    assert not (tmp_path / "my.yaml").exists()


def test_a_spec_of_the_users_own_is_not_replaced(tmp_path):
    (tmp_path / "my.yaml").write_text("mine")
    assert (imported(tmp_path, GOOD), (tmp_path / "my.yaml").read_text()) == (1, "mine")
