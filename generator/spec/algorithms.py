"""The kinds of checksum. Each has a register, which starts at `start`, and a last step."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal


@dataclass(frozen=True)
class Checksum:
    kind: ClassVar[str]
    width: int

    @property
    def size(self) -> int:
        return self.width // 8

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1

    @property
    def start(self) -> int:
        return 0

    @property
    def has_last_step(self) -> bool:
        return False


@dataclass(frozen=True)
class Xor(Checksum):
    kind = "xor"


@dataclass(frozen=True)
class Sum(Checksum):
    """Of bytes, with the carry dropped."""

    kind = "sum"
    complement: Literal["ones", "twos"] | None = None

    @property
    def has_last_step(self) -> bool:
        return self.complement is not None


@dataclass(frozen=True)
class Internet(Checksum):
    """RFC 1071: the inverted sum of big-endian words, with each carry added back."""

    kind = "internet"

    @property
    def has_last_step(self) -> bool:
        return True


@dataclass(frozen=True)
class Crc(Checksum):
    """By the parameters of the usual catalogue."""

    kind = "crc"
    poly: int
    init: int
    refin: bool
    refout: bool
    xorout: int

    @property
    def start(self) -> int:
        return self._reflect(self.init) if self.refin else self.init

    @property
    def has_last_step(self) -> bool:
        return self.refin != self.refout or self.xorout != 0

    @cached_property
    def table(self) -> tuple[int, ...]:
        """The remainder of each byte."""
        if self.refin:
            return tuple(self._reflect(self._divide(self._reflect(byte))) for byte in range(256))
        return tuple(self._divide(byte << (self.width - 8)) for byte in range(256))

    @property
    def check(self) -> int:
        """The CRC of "123456789", by which catalogues tell CRCs apart."""
        register = self.init
        for byte in b"123456789":
            top = self._reflect(byte) if self.refin else byte << (self.width - 8)
            register = self._divide(register ^ top)
        return (self._reflect(register) if self.refout else register) ^ self.xorout

    def _divide(self, value: int) -> int:
        for _ in range(8):
            value = (value << 1 ^ (self.poly if value >> (self.width - 1) else 0)) & self.mask
        return value

    def _reflect(self, value: int) -> int:
        return int(f"{value:0{self.width}b}"[::-1], 2)
