"""Our snprintf and strtok, against the host's own."""

import ctypes
import math
import struct
from random import Random

import pytest

pytestmark = pytest.mark.native

THEIRS = ctypes.CDLL("libc.so.6")
EDGES = [
    0.0,
    0.5,
    1.5,
    2.5,
    0.05,
    0.25,
    9.995,
    9.5,
    99999.95,
    999999.5,
    1e-4,
    9.9999995e-5,
    1e9,
    1e22,
]
EDGES += [5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 2.0**53, 1e100, math.inf]


@pytest.fixture(scope="module")
def ours(robot_library):
    return ctypes.CDLL(str(robot_library.path))


def printed(library, form, *arguments, capacity=1500):
    text = ctypes.create_string_buffer(b"#" * 1500)
    return library.snprintf(text, ctypes.c_size_t(capacity), form.encode(), *arguments), text.raw


def conversion(rng, kinds, flags):
    width = rng.choice(["", "", rng.randrange(1, 30)])
    precision = rng.choice(["", ".", f".{rng.randrange(20)}", f".{rng.randrange(400)}"])
    return f"<%{''.join(f for f in flags if rng.random() < 0.3)}{width}{precision}{kinds}>"


def test_reals_have_the_same_digits(ours):
    rng = Random(1)
    for _ in range(20_000):
        any_bits = struct.unpack("d", rng.randbytes(8))[0]
        value = rng.choice(
            [any_bits, rng.choice(EDGES), round(rng.uniform(0, 1e3), rng.randrange(5))]
        )
        form = conversion(rng, rng.choice("fFeEgG"), "-+ #0")
        if not math.isnan(value):
            value *= rng.choice([1, -1])
            # Python's own formatting, since glibc drops zeros of a "%#g" that rounds up.
            expected = form % value if math.isfinite(value) else None
            length, text = printed(ours, form, ctypes.c_double(value))
            theirs = printed(THEIRS, form, ctypes.c_double(value))
            assert text[:length].decode() == (expected or theirs[1][: theirs[0]].decode()), form


def test_so_have_integers_and_text_at_any_capacity(ours):
    rng = Random(2)
    for _ in range(20_000):
        size = rng.choice(["", "hh", "h", "l", "ll", "z", "j", "t"])
        number = rng.choice([0, 1 << 63, rng.getrandbits(rng.randrange(1, 65))])
        form, argument = rng.choice(
            [
                (conversion(rng, size + rng.choice("di"), "-+ 0"), ctypes.c_uint64(number)),
                (conversion(rng, size + rng.choice("uoxX"), "-#0"), ctypes.c_uint64(number)),
                (conversion(rng, "s", "-"), b"some words"[: rng.randrange(11)]),
                ("%%%-3c|", 65),
            ]
        )
        capacity = rng.choice([1500, rng.randrange(12)])
        found, expected = (printed(c, form, argument, capacity=capacity) for c in (ours, THEIRS))
        assert found == expected, form


@pytest.mark.parametrize(
    ("form", "arguments", "expected"),
    [
        ("%*d|%.*f", (-4, 7, 1, ctypes.c_double(0.25)), b"7   |0.2"),
        ("%f", (ctypes.c_double(-math.nan),), b"nan"),
        ("%Lg %p", (ctypes.c_longdouble(1.5), ctypes.c_void_p(0x20)), b"1.5 0x20"),
    ],
)
def test_other_conversions(ours, form, arguments, expected):
    length, text = printed(ours, form, *arguments)
    assert text[: length + 1] == expected + b"\0"


@pytest.mark.parametrize("form", ["a%n", "a%a", "a%ls", "a%"])
def test_one_that_it_lacks_is_an_error_and_ends_the_text(ours, form):
    length, text = printed(ours, form, 0)
    assert (length, text[:2]) == (-1, b"a\0")


@pytest.mark.parametrize("text", [b"", b",,", b"a", b",a,,b c,", b"a,b"])
def test_strtok(ours, text):
    def tokens(library):
        library.strtok.restype = ctypes.c_char_p
        kept = ctypes.create_string_buffer(text)
        return [library.strtok(given, b", ") for given in (kept, None, None, None, None)]

    assert tokens(ours) == tokens(THEIRS)
