"""How C spells names, types and literals."""

from ctypes import c_float
from dataclasses import replace

from ...spec.algorithms import Checksum, Internet, Sum
from ...spec.checksums import checksum_name
from ...spec.model import Enum, ErrorCode, Field, NamedInt, Number, Struct


class Names:
    """What depends on the spec's prefix."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix

    def name(self, name: str) -> str:
        return f"{self.prefix}_{name}"

    def macro(self, *words: str) -> str:
        return self.name("_".join(words)).upper()

    def error(self, error: ErrorCode | None) -> str:
        return self.macro("error", error.name) if error else self.macro("refused")

    def number(self, value: float) -> str:
        return self.macro(value.name) if isinstance(value, NamedInt) else integer(int(value))

    def type(self, kind: Number | Struct | Checksum | str) -> str:
        if isinstance(kind, Struct):
            return self.name(f"{kind.name}_t")
        if not isinstance(kind, Number):
            return {"bytes": "uint8_t", "string": "char"}[kind] if isinstance(kind, str) else "bool"
        if kind.enum:
            return self.name(f"{kind.enum.name}_t")
        if kind.is_integer:
            return f"{'u' if kind.kind == 'unsigned' else ''}int{kind.c_bits}_t"
        return "bool" if kind.kind == "bool" else "float" if kind.bits == 32 else "double"


def held_bits(number: Number) -> int:
    """The width of its member."""
    return (number.enum.base if number.enum else number).c_bits


def unsigned(size: int) -> str:
    """The narrowest type that holds this many bytes."""
    return f"uint{Number('unsigned', 8 * size).c_bits}_t"


def count_type(field: Field) -> str:
    return "uint8_t" if field.count and field.count.high <= 255 else "uint16_t"


def fits_c_enum(enum: Enum) -> bool:
    return all(abs(entry.value) < 1 << 31 for entry in enum.values)


def update_name(checksum: Checksum) -> str:
    """Checksums that differ only in their seed, or as sums in their last step, share it."""
    if isinstance(checksum, Sum):
        return f"sum{checksum.width}"
    return checksum_name(replace(checksum, seed=0))


def state_type(checksum: Checksum) -> str:
    return unsigned(4 if isinstance(checksum, Internet) else checksum.size)


def c_bytes(data: bytes) -> str:
    """As a string literal."""
    return '"' + "".join(f"\\x{byte:02X}" for byte in data) + '"'


def hexadecimal(value: int, size: int = 1) -> str:
    return f"0x{value:0{2 * size}X}" + (
        "ull" if value >> 32 or size > 4 else "u" if size > 1 else ""
    )


def integer(value: int) -> str:
    if value == -(1 << 63):
        return "INT64_MIN"
    if abs(value) < 1 << 31:
        return str(int(value))
    return f"{value}{'ull' if value >= 1 << 63 else 'u' if 0 < value < 1 << 32 else 'll'}"


def real(value: float, bits: int) -> str:
    """The shortest literal that reads back as the same number."""
    if bits == 64:
        return repr(value)
    value = c_float(value).value
    shorter = (float(f"{value:.{digits}g}") for digits in range(1, 9))
    exact = (near for near in shorter if c_float(near).value == value)
    return f"{next(exact, value)!r}f"
