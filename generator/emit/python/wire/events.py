"""What a parser finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any


class Fault(Enum):
    IGNORED = "for another address"
    BAD_SYNC = "bad sync byte"
    BAD_LENGTH = "impossible length"
    BAD_CHECKSUM = "bad checksum"
    BAD_ESCAPE = "bad escaping"
    UNFINISHED = "unfinished frame"
    UNKNOWN = "unknown message"
    BAD_PAYLOAD = "data that does not fit the message"


@dataclass(slots=True, unsafe_hash=True)  # A frozen one would take five times as long to make.
class Event:
    """A message or a fault. `raw` is the bytes of the line that it used up, from `offset` on."""

    offset: int
    raw: bytes
    message: Any = None
    fault: Fault | None = None
    error: int | None = None
    frame: str | None = field(default=None, compare=False)
    """The name of the frame that it came in. Damage has none."""


class Malformed(ValueError):
    """Bytes that do not fit a layout."""


class Damaged(Exception):
    """Bytes that are no sound frame."""

    def __init__(self, fault: Fault, error: int | None) -> None:
        self.fault = fault
        self.error = error


def bad_sync(data: bytes, sync: bytes, errors: Sequence[int | None]) -> Damaged:
    """With the error of the first byte that is wrong."""
    return Damaged(
        Fault.BAD_SYNC, next(e for a, b, e in zip(data, sync, errors, strict=False) if a != b)
    )
