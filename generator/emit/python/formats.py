"""What the `struct` module can do of a plan's steps, at C's speed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...plan.frames import Spot
from ...plan.layouts import Member, Run, Word
from ...spec.model import ByteOrder, Number

_INTEGERS = {8: "B", 16: "H", 32: "I", 64: "Q"}


@dataclass(frozen=True)
class Packing:
    format: str
    is_number: list[bool]
    """For each item, whether the format takes it as a number, and not as its bytes."""


def letter(number: Number) -> str | None:
    if number.kind == "float":
        return "f" if number.bits == 32 else "d"
    found = _INTEGERS.get(number.bits)
    return found and (found.lower() if number.kind == "signed" else found)


def packing(run: Run) -> Packing:
    return _packing([_column(item) for item in run.items])


def parts_packing(words: Iterable[tuple[Spot, ...]]) -> Packing:
    parts = [word[0].part for word in words]
    return _packing(
        [(None if p.sync else _INTEGERS.get(8 * p.word_size), p.word_size, p.order) for p in parts]
    )


def bytes_literal(data: bytes) -> str:
    return 'b"' + "".join(f"\\x{byte:02x}" for byte in data) + '"'


def _column(item: Word | Member) -> tuple[str | None, int, ByteOrder]:
    if isinstance(item, Member):
        return None, item.size, item.field.order
    number = Number("unsigned", 8 * item.size) if item.is_shared else item.pieces[0].number
    return letter(number), item.size, item.order


def _packing(columns: Sequence[tuple[str | None, int, ByteOrder]]) -> Packing:
    """A format has one byte order: that of the first number for which it matters."""
    main = next((order for code, size, order in columns if code and size > 1), "little")
    codes = [code if size == 1 or order == main else None for code, size, order in columns]
    letters = (code or f"{size}s" for code, (_, size, _) in zip(codes, columns, strict=True))
    return Packing(("<" if main == "little" else ">") + "".join(letters), list(map(bool, codes)))
