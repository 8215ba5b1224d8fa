"""Each part of the language, against bytes worked out from its definition, in C and in Python."""

import pytest
import yaml

from firmgen.emit.python.wire import Wrapping
from firmgen.host import build_library
from firmgen.spec.checksums import CATALOGUE
from pytests.emit.bridge import Codec
from pytests.support import small_spec

pytestmark = pytest.mark.native

TYPES = """
    point: {fields: {x: i8, y: u16}}
    name: {fields: {size: {type: u8, size_of: text, plus: 1}, text: {type: string, max_count: 5}}}
    guarded: {fields: {value: u8, is_intact: {checksum: sum8_twos_complement}}}
    nibbles: {bit_order: msb_first, fields: {high: u4, low: i4}}
    """

# A message's fields, its values, and its payload.
PAYLOADS = [
    ("a: u16, b: {type: u16, byte_order: big}", lambda p: (0x1234, 0x1234), "3412 1234"),
    (
        "a: i24, b: {type: i64, byte_order: big}",
        lambda p: (-2, -(2**63)),
        "feffff 8000000000000000",
    ),
    ("a: u64, b: u40", lambda p: (2**64 - 2, 0x0102030405), "feffffffffffffff 0504030201"),
    ("a: f32, b: {type: f64, byte_order: big}", lambda p: (1.5, -2.0), "0000c03f c000000000000000"),
    ("a: u4, b: i3, c: {type: bool, bits: 1}", lambda p: (9, -3, True), "d9"),
    ("a: u12, b: u4, c: nibbles", lambda p: (0xABC, 0xD, p.Nibbles(1, -1)), "bcda 1f"),
    ("a: bool, b: mode, c: {type: u16, value: 0xBEEF}", lambda p: (True, p.Mode.ON), "01 c8 efbe"),
    ("a: {type: point, count: 2}", lambda p: ([p.Point(-1, 2), p.Point(3, 4)],), "ff0200 030400"),
    (
        "n: {type: u8, count_of: a}, a: {type: u16, max_count: 3}, b: u8",
        lambda p: ([1, 2], 9),
        "02 01000200 09",
    ),
    ("n: {type: u8, size_of: a}, a: {type: u16, max_count: 3}", lambda p: ([1, 2],), "04 01000200"),
    (
        "n: {type: u8, size_of: a}, a: {type: name, max_count: 3}, b: {type: name, max_count: 2}",
        lambda p: ([p.Name("é"), p.Name("")], [p.Name("z")]),
        "04 03c3a9 01 027a",
    ),
    (
        "a: {type: string, count: 4}, b: {type: bytes, max_count: 4}",
        lambda p: ("hi", b"\0\1"),
        "68690000 0001",
    ),
    ("a: {type: guarded, count: 2}", lambda p: ([p.Guarded(1), p.Guarded(0x80)],), "01ff 8080"),
]

# A frame, and the bytes that carry the payload 7E 00 with the id 0x11.
FRAMES = [
    ("parts: {t: {id: u8}, s: {checksum: sum8}, d: payload}", "11 8f 7e00"),
    (
        "parts: {n: {length: u16, from: n, to: e, byte_order: big}, t: {id: u8}, "
        "d: payload, e: {sync: 3}}",
        "0006 11 7e00 03",
    ),
    (
        "parts: {s: {sync: [1, 2]}, t: {id: u16}, n: {length: u8, plus: 5}, d: payload, "
        "c: {checksum: sum16, from: t, to: n}}",
        "0102 1100 07 7e00 1800",
    ),
    (
        "transport: xbee, parts: {s: {sync: 0x7E}, n: {length: u8}, t: {id: u8}, d: payload}",
        "7e 02 7d31 7d5e00",
    ),
    (
        "transport: slip, parts: {d: payload, t: {id: u8}, e: {sync: [0xC0, 0xDB]}}",
        "c0 7e00 11 dbdc dbdd c0",
    ),
    ("transport: cobs, parts: {t: {id: u8}, d: payload}", "03117e 01 00"),
    ("transport: datagram, parts: {t: {id: u8}, d: payload, n: {length: u8}}", "11 7e00 02"),
]

# From the catalogue of parametrised CRC algorithms: the CRC of the text 123456789.
CHECK_VALUES = {
    "crc_8/smbus": 0xF4,
    "crc_8/maxim_dow": 0xA1,
    "crc_8/autosar": 0xDF,
    "crc_8/sae_j1850": 0x4B,
    "crc_16/arc": 0xBB3D,
    "crc_16/modbus": 0x4B37,
    "crc_16/xmodem": 0x31C3,
    "crc_16/ibm_3740": 0x29B1,
    "crc_16/kermit": 0x2189,
    "crc_16/ibm_sdlc": 0x906E,
    "crc_16/mcrf4xx": 0x6F91,
    "crc_32/iso_hdlc": 0xCBF43926,
    "crc_32/iscsi": 0xE3069283,
    "crc_32/mpeg_2": 0x0376E6E7,
    "crc_7/mmc": 0x75,
    "crc_8/dvb_s2": 0xBC,
    "crc_8/nrsc_5": 0xF7,
    "crc_16/umts": 0xFEE8,
    "crc_16/dnp": 0xEA82,
    "crc_24/lte_a": 0xCDE703,
    "crc_64/xz": 0x995DC9BBDF1939FA,
}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """One spec, with a link for each case."""
    bare = "transport: datagram, parts: {d: payload}"
    cases = {f"payload{n}": (bare, f"fields: {{{case[0]}}}") for n, case in enumerate(PAYLOADS)}
    cases |= {f"frame{n}": (case[0], "id: 0x11, fields: {a: u16}") for n, case in enumerate(FRAMES)}
    for n, name in enumerate(CHECK_VALUES):
        parts = f"parts: {{d: payload, c: {{checksum: {name}, byte_order: big}}}}"
        cases[f"crc{n}"] = (parts, "fields: {text: {type: bytes, count: 9}}")
    spec = {
        "format": 1,
        "name": "language",
        "enums": {"mode": {"values": {"off": 0, "on": 200}}},
        "types": yaml.safe_load(TYPES),
        "frames": {name: yaml.safe_load(f"{{{case[0]}}}") for name, case in cases.items()},
        "links": {name: {"frame": name} for name in cases},
        "messages": {n: yaml.safe_load(f"{{link: {n}, {case[1]}}}") for n, case in cases.items()},
    }
    path = tmp_path_factory.mktemp("language") / "language.yaml"
    path.write_text(yaml.safe_dump(spec, sort_keys=False))
    return build_library(path)


def assert_carried_as(library, name, values, data):
    with Codec(library, name) as codec:
        message = getattr(codec.protocol, name.capitalize())(*values)
        assert codec.encode(message) == codec.protocol.encode(message) == data
        assert codec.parse(data) == codec.protocol.decode(data, link=name) == [message]


@pytest.mark.parametrize("index", range(len(PAYLOADS)))
def test_fields(library, index):
    _, values, data = PAYLOADS[index]
    assert_carried_as(library, f"payload{index}", values(library.protocol), bytes.fromhex(data))


@pytest.mark.parametrize("index", range(len(FRAMES)))
def test_frames(library, index):
    assert_carried_as(library, f"frame{index}", [0x7E], bytes.fromhex(FRAMES[index][1]))


@pytest.mark.parametrize(("index", "name"), list(enumerate(CHECK_VALUES)))
def test_crcs_give_their_published_check_values(library, index, name):
    check = CHECK_VALUES[name].to_bytes(CATALOGUE[name].size)
    assert_carried_as(library, f"crc{index}", [b"123456789"], b"123456789" + check)


def test_every_named_crc_is_checked():
    assert {name for name in CATALOGUE if name.startswith("crc")} == CHECK_VALUES.keys()
    assert all(CATALOGUE[name].check == check for name, check in CHECK_VALUES.items())


def test_the_internet_checksum_of_rfc_1071s_example(tmp_path):
    spec = small_spec(
        tmp_path, "data: {type: bytes, count: 8}\nsum: {checksum: rfc1071, byte_order: big}"
    )
    with Codec(build_library(spec)) as codec:
        message = codec.protocol.protocol.types[0].body.cls(bytes.fromhex("0001f203f4f5f6f7"))
        assert b"\xf7\x22\x0d" in codec.encode(message) == codec.protocol.encode(message)


def test_a_fields_bad_checksum_is_flagged_and_not_dropped(library):
    with Codec(library, "payload12") as codec:
        (message,) = codec.parse(bytes.fromhex("01fe 8080"))
    assert [item.is_intact for item in message.a] == [False, True]


@pytest.mark.parametrize("data", ["03 010002", "04 0100", "02 0100 00", "ff 0100"])
def test_a_size_that_does_not_fit_is_a_fault(library, data):
    with Codec(library, "payload9") as codec:
        assert codec.parse(bytes.fromhex(data)) == [("BAD_PAYLOAD", None)]


@pytest.mark.parametrize("size", [253, 254, 255, 508])
def test_cobs_blocks_at_their_limit(size):
    frame = b"\1" * size
    cobs = Wrapping("cobs")
    assert b"\0" not in cobs.wrap(frame)[:-1]
    assert cobs.unwrap(cobs.wrap(frame)) == frame
    assert cobs.unwrap(b"\xff" + b"\1" * 254 + b"\0") == b"\1" * 254
