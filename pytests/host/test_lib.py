"""`firmware.lib` has what the compiler says, or says why not."""

from random import Random

import pytest

from firmgen.host import Firmware, FirmwareFault, build_library
from pytests.support import Project

pytestmark = pytest.mark.native

HEADER = """\
#pragma once
#include <stdint.h>
#include <stdio.h>

#define LIMIT (40 + 2)
#define MASK (~0ull << 4)
#define LOWEST INT32_MIN
#define LETTER 'a'
#define WIDTH sizeof(packed_t)
#define RATIO 0.5
#define NAME "lamp"
#define BEGIN {
#define TWICE(x) (2 * (x))
#define EMPTY

#pragma pack(push, 1)
typedef struct { uint8_t tag; uint32_t value; } packed_t;
#pragma pack(2)
typedef struct { uint8_t tag; uint32_t value; union { uint8_t low; uint32_t all; }; } by_two_t;
#pragma pack(pop)
typedef struct __attribute__((packed)) { uint8_t a : 3; uint16_t b : 9; int8_t c : 4; } bits_t;
typedef struct { char tag; _Alignas(16) int16_t value; packed_t inner[2]; } aligned_t;
typedef enum { DOWN = -1, UP = 1 } way_t;
typedef struct node { way_t way; struct node *next; int (*visit)(way_t); uint8_t tail[]; } node_t;
typedef struct { __int128 huge; } huge_t;
#include "vendor.h"

extern packed_t packed;
extern by_two_t by_two;
extern bits_t bits;
extern aligned_t aligned;
extern huge_t huge;
extern vendor_t vendor;
extern int resized[4];
extern const int fixed;
static const uint8_t table[] = {3, 5};
static int private_count;

__attribute__((warn_unused_result)) int checked(int n) __attribute__((nonnull));
int walk(node_t *node);
int step(way_t way);
int unpack(packed_t by_value);
int on_board_alone(void);
static inline uint32_t sum(const packed_t *p, char c) { return p->value + c + !!private_count; }
static inline int via_board(void) { return on_board_alone(); }
static inline void nap(void) { __asm__("wfi"); }
"""
SOURCE = """\
#include <assert.h>
#include "things.h"
packed_t packed = {1, 1000};
by_two_t by_two = {1, 1000, {.all = 0x10203}};
bits_t bits = {5, 300, -2};
aligned_t aligned = {'x', -7, {{1, 2}, {3, 4}}};
huge_t huge;
const int fixed = 9;
int checked(int n) { assert(n > 0); return n; }
int walk(node_t *node) { return node->visit(node->way); }
int step(way_t way) { return 10 * way; }
int unpack(packed_t by_value) { return by_value.tag; }
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    lamp = Project(tmp_path_factory.mktemp("things"))
    lamp.write("include/things.h", HEADER)
    lamp.write(
        "include/vendor.h", "#pragma once\ntypedef struct { char tag; int value; } vendor_t;"
    )
    lamp.write(lamp.app / "things.c", SOURCE)
    lamp.write(
        lamp.app / "vendor.c",
        '#pragma pack(1)\n#include "vendor.h"\nvendor_t vendor;\nint resized[2];',
    )
    lamp.write(lamp.app / "classy.h", "class Classy {};\nint classy(void);")
    return build_library(lamp.spec)


@pytest.fixture
def firmware(library):
    with Firmware(library) as booted:
        yield booted


def test_layouts_are_the_compilers(firmware):
    lib, ffi = firmware.lib, firmware.ffi
    assert (lib.packed.value, ffi.sizeof("packed_t")) == (1000, 5)
    assert (lib.by_two.value, lib.by_two.low, ffi.sizeof("by_two_t")) == (1000, 3, 10)
    assert (lib.bits.a, lib.bits.b, lib.bits.c) == (5, 300, -2)
    assert (lib.aligned.value, lib.aligned.inner[1].value, ffi.sizeof("aligned_t")) == (-7, 4, 32)
    assert (ffi.sizeof("way_t"), ffi.string(ffi.cast("way_t", -1))) == (1, "DOWN")


def test_integer_macros_are_there_with_the_generated_ones(firmware):
    lib = firmware.lib
    assert (lib.LIMIT, lib.MASK, lib.LOWEST) == (42, 2**64 - 16, -(2**31))
    assert (lib.LETTER, lib.WIDTH, lib.DOWN) == (97, 5, -1)
    assert (lib.DEV_SET_LEVEL_ID, lib.DEV_HOST_BAUD, lib.FG_FOREVER) == (1, 115200, 2**32 - 1)
    assert {"LIMIT", "sum", "packed", "table"} <= set(dir(lib))


def test_so_are_static_inline_functions_constants_and_prototypes_with_attributes(firmware):
    lib, ffi = firmware.lib, firmware.ffi
    assert lib.sum(ffi.new("packed_t *", [1, 1000]), b"\xc8") == 1200
    assert lib.sum(ffi.addressof(lib, "packed"), b"\0") == 1000
    assert (lib.checked(3), list(lib.table), lib.fixed) == (3, [3, 5], 9)


def test_a_function_can_be_given_to_c(firmware):
    node = firmware.ffi.new("node_t *", {"way": -1, "visit": firmware.lib.step})
    assert firmware.lib.walk(node) == -10


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("RATIO", "not an integer constant"),
        ("NAME", "not an integer constant"),
        ("BEGIN", "not an integer constant"),
        ("TWICE", "takes arguments"),
        ("huge", "cffi has no __int128"),
        ("vendor", r"vendor\.c lays it out otherwise"),
        ("resized", "its header gives it 16 bytes, and it has 8"),
        ("private_count", "each file that includes its header has its own"),
        ("unpack", "packed or aligned structure by value"),
        ("on_board_alone", "nothing that is linked for the host defines it"),
        ("via_board", "it uses on_board_alone"),
        ("nap", "it uses __asm__"),
        ("classy", r"classy\.h does not compile as C"),
        ("percent", "no header declares"),
    ],
)
def test_what_is_not_there_says_why(firmware, name, reason):
    with pytest.raises(AttributeError, match=reason):
        getattr(firmware.lib, name)


def test_so_does_a_type(firmware):
    with pytest.raises(TypeError, match="huge_t is out of reach: cffi has no __int128"):
        firmware.ffi.new("huge_t *")


def test_a_fault_in_a_call_is_the_firmwares(firmware):
    with pytest.raises(FirmwareFault, match=r"a call from the test failed .* things\.c:9 "):
        firmware.lib.checked(0)
    assert firmware.lib.checked(1) == firmware.resets == 1


def test_a_call_can_wake_tasks(firmware):
    firmware.lib.dev_send_level(firmware.ffi.new("dev_level_t *", [4]))
    assert firmware.receive(wait_ms=10) == [firmware.protocol.Level(4)]


def random_structure(rng, name, earlier):
    """Its declaration, and a value for each member that is a number."""
    members, values = [], {}
    for index in range(rng.randint(1, 6)):
        bits = rng.choice([8, 16, 32, 64])
        width = rng.choice([bits, bits, rng.randint(1, bits)])
        if earlier and rng.random() < 0.15:
            members.append(f"{rng.choice(earlier)} m{index}{rng.choice(['', '[2]'])};")
            continue
        aligned = f"_Alignas({rng.choice([8, 16])}) " if rng.random() < 0.1 else ""
        field = f"uint{bits}_t m{index}"
        members.append(f"{aligned}{field};" if width == bits else f"{field} : {width};")
        values[f"m{index}"] = rng.getrandbits(width)
    pack = rng.choice(["", "", 1, 2, 4])
    return f"#pragma pack({pack})\ntypedef struct {{ {' '.join(members)} }} {name};\n", values


def test_random_structures_are_read_rightly_or_not_at_all(tmp_path):
    rng, lamp = Random(1), Project(tmp_path)
    header, source, expected = "#include <stdint.h>\n", '#include "random.h"\n', []
    for n in range(150):
        text, values = random_structure(rng, f"s{n}", [f"s{each}" for each in range(min(n, 20))])
        header += f"{text}extern s{n} v{n};\n#define SIZE{n} sizeof(s{n})\n"
        given = ", ".join(f".{member} = {value}u" for member, value in values.items())
        source += f"s{n} v{n}{f' = {{{given}}}' if given else ''};\n"
        expected.append(values)
    lamp.write(lamp.app / "random.h", header)
    lamp.write(lamp.app / "random.c", source)
    with build_library(lamp.spec).open() as instance:
        found = {
            n: v for n in range(150) if (v := getattr(instance.lib, f"v{n}", None)) is not None
        }
        for n, variable in found.items():
            assert {member: getattr(variable, member) for member in expected[n]} == expected[n]
            assert instance.ffi.sizeof(f"s{n}") == getattr(instance.lib, f"SIZE{n}")
    assert len(found) >= 135
