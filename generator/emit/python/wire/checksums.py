"""Each function makes one that gives the checksum of some bytes."""

import operator
import zlib
from binascii import crc_hqx
from collections.abc import Callable
from functools import reduce
from itertools import accumulate

Checksum = Callable[[bytes], int]


def _reflect(value: int, width: int) -> int:
    return int(f"{value:0{width}b}"[::-1], 2)


_REFLECTED = bytes(_reflect(byte, 8) for byte in range(256))


def xor(seed: int) -> Checksum:
    return lambda data: reduce(operator.xor, data, seed)


def byte_sum(width: int, complement: str | None, seed: int) -> Checksum:
    mask = (1 << width) - 1
    sign, less = {None: (1, 0), "ones": (-1, 1), "twos": (-1, 0)}[complement]
    return lambda data: (sign * sum(data, seed) - less) & mask


def fletcher(modulus: int, seed: int) -> Checksum:
    def compute(data: bytes) -> int:
        sums = list(accumulate(data, initial=seed & 0xFF))
        return (sum(sums[1:], seed >> 8) % modulus) << 8 | sums[-1] % modulus

    return compute


def internet(seed: int) -> Checksum:
    def compute(data: bytes) -> int:
        total = (sum(data[::2]) << 8) + sum(data[1::2], seed)
        return 0xFFFF - (total and (total - 1) % 0xFFFF + 1)

    return compute


def crc(width: int, poly: int, init: int, refin: bool, refout: bool, xorout: int) -> Checksum:
    """The standard library has two polynomials in C, and reflecting bytes reaches their mirrors."""
    if (width, poly, refin, refout) == (16, 0x1021, False, False):
        return lambda data: crc_hqx(data, init) ^ xorout
    if (width, poly, refin, refout) == (16, 0x1021, True, True):

        def mirrored(data: bytes) -> int:
            value = crc_hqx(data.translate(_REFLECTED), init)
            return (_REFLECTED[value & 0xFF] << 8 | _REFLECTED[value >> 8]) ^ xorout

        return mirrored
    reflected = _reflected_crc(width, poly, _reflect(init, width))

    def compute(data: bytes) -> int:
        value = reflected(data if refin else data.translate(_REFLECTED))
        return (value if refout else _reflect(value, width)) ^ xorout

    return compute


def _reflected_crc(width: int, poly: int, start: int) -> Checksum:
    if (width, poly) == (32, 0x04C11DB7):
        return lambda data: zlib.crc32(data, start ^ 0xFFFFFFFF) ^ 0xFFFFFFFF
    table, divisor = list(range(256)), _reflect(poly, width)
    for _ in range(8):
        table = [entry >> 1 ^ (divisor if entry & 1 else 0) for entry in table]

    def compute(data: bytes) -> int:
        value = start
        for byte in data:
            value = table[(value ^ byte) & 0xFF] ^ value >> 8
        return value

    return compute
