"""Small steps of packing and unpacking. What they refuse to pack, `vetting` explains."""

import operator
from collections.abc import Sized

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


def counted(items: Sized, low: int, high: int) -> int:
    if not low <= len(items) <= high:
        raise ValueError
    return len(items)
