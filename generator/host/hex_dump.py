"""Reads a dump: lines that each start with the offset of their first byte."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..errors import FirmgenError

MAX_REPEATED_BYTES = 64 << 20

_OFFSET = re.compile(r"(?i)\s*(?:0x)?([0-9a-f]{4,16})(:?)(?:\s+|$)")
# The column of characters is two spaces off groups of bytes, and further off single ones.
_BYTES = re.compile(
    r"(?i)(?:[0-9a-f]{2}){2,}(?: (?:[0-9a-f]{2})+)*(?!\w)|[0-9a-f]{2}(?:[ -] ?[0-9a-f]{2}(?!\w))*"
)


class Dump:
    def __init__(self, base: int) -> None:
        self._base = base
        self._offset = 0
        self._held = b""
        """The latest line, of which the next offset tells how much counts."""
        self._repeats = False

    @staticmethod
    def of(sample: list[str]) -> "Dump | None":
        """None unless the offsets start at 0 and agree with the bytes between them."""
        lines = [line for line in sample[:500] if line.strip() not in ("", "*")]
        matches = [match for line in lines if (match := _OFFSET.match(line))]
        if not matches or len(matches) < len(lines) - 1 or int(matches[0][1], 16):
            return None

        def agreement(base: int) -> int:
            steps = (
                (_number(b, base) - _number(a, base), len(_bytes(a))) for a, b in pairwise(matches)
            )
            return sum(size > 0 and (step in (size, size - 1)) for step, size in steps)

        base = max((16, 8, 10), key=agreement)
        is_plain = len(matches[0][1]) >= 6 or "*" in sample
        return Dump(base) if is_plain or 2 * agreement(base) >= len(matches) - 1 else None

    def read(self, lines: list[tuple[int, str]], name: str) -> Iterator[bytes]:
        data = bytearray()
        for number, line in lines:
            if line.strip() in ("", "*"):
                self._repeats |= "*" in line
                continue
            if not (match := _OFFSET.match(line)):
                raise FirmgenError(f"{name}:{number}: error: this line of a dump has no offset")
            size, held = _number(match, self._base) - self._offset, self._held
            if self._repeats and held and 0 < size <= MAX_REPEATED_BYTES and not size % len(held):
                for _ in range(size // len(held)):
                    data += held
                    if len(data) >> 16:
                        yield bytes(data)
                        data.clear()
            elif size == len(held) or (size == len(held) - 1 and not held[-1:].strip(b"\0")):
                data += held[:size]
            else:
                problem = (
                    f"the offset has moved by {size}, and the line before has {len(held)} bytes"
                )
                raise FirmgenError(f"{name}:{number}: error: {problem}")
            self._offset, self._held, self._repeats = self._offset + size, _bytes(match), False
        yield bytes(data)

    def rest(self) -> bytes:
        return self._held


def _number(offset: re.Match[str], base: int) -> int:
    try:
        return int(offset[1], base)
    except ValueError:
        return -1


def _bytes(offset: re.Match[str]) -> bytes:
    """`hexdump` and `od`, which put no colon after the offset, show words low byte last."""
    found = _BYTES.match(offset.string, offset.end())
    groups = map(bytes.fromhex, found[0].replace("-", " ").split()) if found else ()
    return b"".join(group if offset[2] or len(group) > 8 else group[::-1] for group in groups)
