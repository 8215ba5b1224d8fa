"""A value that the wire cannot carry is refused, and never sent as another."""

import re
from dataclasses import replace

import pytest

from firmgen import emit
from firmgen.host import build_library
from firmgen.spec import load
from pytests.emit.bridge import Codec
from pytests.support import small_spec

pytestmark = pytest.mark.native

FIELDS = """
    whole: u16
    low: u3
    signed: i5
    wide: {type: i24, count: 2}
    inner: {type: cell, max_count: 2}
"""
MORE = """
constants: {lowest: -9223372036854775808}
types:
  cell: {fields: {x: u12, y: u4, gain: f32, label: {type: string, count: 2}}}
"""


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    with Codec(build_library(small_spec(tmp_path_factory.mktemp("small"), FIELDS, MORE))) as codec:
        yield codec


@pytest.fixture
def sound(codec):
    p = codec.protocol
    message = p.protocol.types[0].body.cls(
        28, 7, -16, [-(2**23), 2**23 - 1], [p.Cell(4095, 15, 1, "ab")]
    )
    assert codec.encode(message) == p.encode(message) != b""
    return message


@pytest.mark.parametrize(
    "change",
    [
        {"low": 8},
        {"signed": 16},
        {"signed": -17},
        {"wide": [0, 2**23]},
        {"wide": [-(2**23) - 1, 0]},
    ],
    ids=str,
)
def test_a_value_that_is_too_wide_is_refused_by_both(codec, sound, change):
    assert codec.encode(replace(sound, **change)) == b""
    with pytest.raises(ValueError, match=rf"\.{next(iter(change))}(\[\d\])? holds"):
        codec.protocol.encode(replace(sound, **change))


def test_so_is_one_inside_an_array_of_structures(codec, sound):
    sound.inner[0].x = 4096
    assert codec.encode(sound) == b""
    with pytest.raises(ValueError, match=re.escape("inner[0].x holds 0 to 4095, not 4096")):
        codec.protocol.encode(sound)


@pytest.mark.parametrize("name", ["whole", "low", "wide", "inner", "x", "gain", "label"])
@pytest.mark.parametrize("value", [1e99, None, "abc", [1, 2, 3], b"abc"], ids=repr)
def test_every_refusal_names_the_field(codec, sound, name, value):
    setattr(sound if hasattr(sound, name) else sound.inner[0], name, value)
    with pytest.raises((TypeError, ValueError), match=rf"\.{name} "):
        codec.protocol.encode(sound)


def test_a_fraction_is_refused_and_a_whole_float_is_not(codec, sound):
    assert codec.protocol.encode(replace(sound, whole=28.0, low=7.0)) == codec.encode(sound)
    for change in ({"whole": 28.999}, {"low": 0.5}, {"wide": [0, 1.5]}, {"whole": float("nan")}):
        with pytest.raises(ValueError, match=next(iter(change))):
            codec.protocol.encode(replace(sound, **change))


def test_the_lowest_i64_is_a_constant(codec):
    assert codec.protocol.LOWEST == -(2**63)


def test_joiners_stay_in_descriptions(tmp_path):
    text = "a\u200cb\u200dc"
    files = emit.render(load(small_spec(tmp_path, f"a: {{type: u8, description: {text}}}")))
    assert sum(text.encode() in data for data in files.values()) == 3
