"""The kinds of checksum. Each has a register, which starts at `start`, and a last step."""

from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import ClassVar, Literal


@dataclass(frozen=True)
class Checksum:
    kind: ClassVar[str]
    width: int
    seed: int = field(default=0, kw_only=True)

    @property
    def size(self) -> int:
        return (self.width + 7) // 8

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1

    @property
    def start(self) -> int:
        return self.seed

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
class Fletcher(Checksum):
    """The sum of the bytes in the low byte, and the sum of those sums in the high one."""

    kind = "fletcher"
    modulus: int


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
    def spare_bits(self) -> int:
        """An unreflected register keeps its bits at the top of whole bytes."""
        return 0 if self.refin else 8 * self.size - self.width

    @property
    def start(self) -> int:
        return self._reflect(self.init) if self.refin else self.init << self.spare_bits

    @property
    def has_last_step(self) -> bool:
        return self.refin != self.refout or self.xorout != 0 or self.spare_bits != 0

    @cached_property
    def table(self) -> tuple[int, ...]:
        """The remainder of each byte."""
        remainders = (self._divide(0, byte) for byte in range(256))
        return tuple(self._reflect(r) if self.refin else r << self.spare_bits for r in remainders)

    @property
    def check(self) -> int:
        """The CRC of "123456789", by which catalogues tell CRCs apart."""
        return self.of(b"123456789")

    def of(self, data: bytes) -> int:
        register = reduce(self._divide, data, self.init)
        return (self._reflect(register) if self.refout else register) ^ self.xorout

    def _divide(self, register: int, byte: int) -> int:
        for bit in range(8) if self.refin else reversed(range(8)):
            carry = (register >> (self.width - 1) ^ byte >> bit) & 1
            register = (register << 1 & self.mask) ^ (self.poly if carry else 0)
        return register

    def _reflect(self, value: int) -> int:
        return int(f"{value:0{self.width}b}"[::-1], 2)
