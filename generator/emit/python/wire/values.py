"""Small steps of packing and unpacking. What they refuse to pack, `vetting` explains."""

import operator
from collections.abc import Sequence, Sized

from .events import Malformed


def advance(at: int, size: int, end: int) -> int:
    if not 0 <= size <= end - at:
        raise Malformed
    return at + size


def signed(raw: int, width: int) -> int:
    return raw - (raw >> (width - 1) << width)


def from_text(data: bytes) -> str:
    return data.partition(b"\0")[0].decode(errors="surrogateescape")


def to_text(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def bits(value: int, low: int, mask: int) -> int:
    """Of an integer whose type starts at `low`."""
    if not 0 <= operator.index(value) - low <= mask:
        raise ValueError
    return operator.index(value) & mask


def item_bits(items: Sequence[int], count: int, low: int, width: int, msb_first: bool) -> int:
    """An array of bit-fields as one integer."""
    counted(items, count, count)
    lowest_first = enumerate(items[::-1] if msb_first else items)
    return sum(bits(item, low, (1 << width) - 1) << width * index for index, item in lowest_first)


def bit_items(word: int, count: int, width: int, msb_first: bool) -> list[int]:
    items = [word >> width * index & (1 << width) - 1 for index in range(count)]
    return items[::-1] if msb_first else items


def cut_zeros(payload: bytes, fewest: int) -> bytes:
    return payload[: max(len(payload.rstrip(b"\0")), fewest)]


def counted(items: Sized, low: int, high: int) -> int:
    if not low <= len(items) <= high:
        raise ValueError
    return len(items)
