"""Models of the STM32F107's peripherals, as RM0008 describes them.

They share no constant with the C code, so that a wrong address or bit there fails a test.
"""

from collections import defaultdict

HSI_HZ = 8_000_000
CRYSTAL_HZ = 25_000_000


def field(word: int, low: int, width: int = 1) -> int:
    return word >> low & (1 << width) - 1


class Registers:
    """Words that keep what is written to them, by offset."""

    def __init__(self, reset_values: dict[int, int] | None = None):
        self.words = defaultdict(int, reset_values or {})

    def read(self, offset: int) -> int:
        return self.words[offset]

    def write(self, offset: int, value: int) -> None:
        self.words[offset] = value


class Flash(Registers):
    def __init__(self):
        super().__init__({0: 0x30})

    @property
    def wait_states(self) -> int:
        return field(self.words[0], 0, 3)

    @property
    def prefetches(self) -> bool:
        return bool(field(self.words[0], 4))


class Rcc(Registers):
    """The clock tree. `broken` may name "crystal", "pll2", "pll" or "switch"."""

    CR, CFGR, APB2ENR, APB1ENR, CSR, CFGR2 = 0x00, 0x04, 0x18, 0x1C, 0x24, 0x2C
    HSION, HSEON, PLLON, PLL2ON = 0, 16, 24, 26  # each one's ready flag is the next bit

    def __init__(self, flash: Flash, broken: str | None, by_watchdog: bool):
        super().__init__({self.CR: 0x83, self.CSR: 1 << 26 | by_watchdog << 29})
        self._flash = flash
        self._broken = broken

    def leave_running_at_24_mhz(self) -> None:
        """As a boot loader might: both PLLs on, and the internal oscillator off."""
        self.words[self.CR] = 0x80 | 1 << self.HSEON | 1 << self.PLLON | 1 << self.PLL2ON
        self.words[self.CFGR2] = 1 << 16 | 6 << 8 | 4 << 4 | 9
        self.words[self.CFGR] = 4 << 18 | 1 << 16 | 2

    def is_on(self, bit: int) -> bool:
        return bool(field(self.words[self.CR], bit))

    @property
    def _hse_hz(self) -> int:
        return CRYSTAL_HZ if self.is_on(self.HSEON) and self._broken != "crystal" else 0

    @property
    def _pll2_hz(self) -> int:
        if not self.is_on(self.PLL2ON) or self._broken == "pll2":
            return 0
        cfgr2 = self.words[self.CFGR2]
        source = self._hse_hz // (field(cfgr2, 4, 4) + 1)
        return source * (field(cfgr2, 8, 4) + 2) if 3e6 <= source <= 5e6 else 0

    @property
    def _pll_hz(self) -> int:
        if not self.is_on(self.PLLON) or self._broken == "pll":
            return 0
        cfgr, cfgr2 = self.words[self.CFGR], self.words[self.CFGR2]
        prediv1 = (self._pll2_hz if field(cfgr2, 16) else self._hse_hz) // (field(cfgr2, 0, 4) + 1)
        source = prediv1 if field(cfgr, 16) else HSI_HZ // 2
        return source * (field(cfgr, 18, 4) + 2) if 3e6 <= source <= 12e6 else 0

    @property
    def _source(self) -> int:
        wanted = field(self.words[self.CFGR], 0, 2)
        ready = (HSI_HZ, self._hse_hz, self._pll_hz, 0)[wanted]
        return wanted if ready and self._broken != "switch" else 0

    @property
    def core_hz(self) -> int:
        shift = (0,) * 8 + (1, 2, 3, 4, 6, 7, 8, 9)
        system = (HSI_HZ, self._hse_hz, self._pll_hz)[self._source]
        return system >> shift[field(self.words[self.CFGR], 4, 4)]

    @property
    def apb1_hz(self) -> int:
        return self.core_hz >> max(field(self.words[self.CFGR], 8, 3) - 3, 0)

    @property
    def apb2_hz(self) -> int:
        return self.core_hz >> max(field(self.words[self.CFGR], 11, 3) - 3, 0)

    @property
    def adc_hz(self) -> int:
        return self.apb2_hz // (2 * field(self.words[self.CFGR], 14, 2) + 2)

    def read(self, offset: int) -> int:
        value = self.words[offset]
        if offset == self.CR:
            hz = {self.HSEON: self._hse_hz, self.PLLON: self._pll_hz, self.PLL2ON: self._pll2_hz}
            for on, running in (hz | {self.HSION: self.is_on(self.HSION)}).items():
                value = value & ~(2 << on) | bool(running) << on + 1
        elif offset == self.CFGR:
            value = value & ~0xC | self._source << 2
        return value

    def write(self, offset: int, value: int) -> None:
        if offset == self.CSR:
            value = 0 if field(value, 24) else self.words[offset]
        elif offset == self.CFGR2:
            assert not (self.is_on(self.PLLON) or self.is_on(self.PLL2ON)), "a PLL is running"
        elif offset == self.CFGR and self.is_on(self.PLLON):
            assert field(value ^ self.words[offset], 16, 6) == 0, "the PLL is running"
        self.words[offset] = value
        assert self._source or self.is_on(self.HSION), "the core has no clock"
        assert self.core_hz <= 24e6 * (self._flash.wait_states + 1), "too few wait states"
        assert self.core_hz <= 72e6 and self.apb1_hz <= 36e6, "a bus is too fast"


class Afio(Registers):
    MAPR = 0x04

    @property
    def mapr(self) -> int:
        return self.words[self.MAPR]

    def read(self, offset: int) -> int:
        # SWJ_CFG reads as anything. This value, if written back, switches the debug port off.
        return self.mapr & ~(7 << 24) | 4 << 24 if offset == self.MAPR else self.words[offset]


class Gpio(Registers):
    ODR, BSRR, BRR = 0x0C, 0x10, 0x14

    def __init__(self):
        super().__init__({0x00: 0x44444444, 0x04: 0x44444444})

    def mode(self, pin: int) -> str:
        bits = field(self.words[pin // 8 * 4], pin % 8 * 4, 4)
        if bits & 3:
            return ("output", "open drain", "peripheral", "peripheral open drain")[bits >> 2]
        pull = "pull-up" if field(self.words[self.ODR], pin) else "pull-down"
        return ("analog", "floating", pull)[bits >> 2]

    def write(self, offset: int, value: int) -> None:
        if offset == self.BSRR:
            self.words[self.ODR] = self.words[self.ODR] & ~(value >> 16) | value & 0xFFFF
        elif offset == self.BRR:
            self.words[self.ODR] &= ~value
        else:
            self.words[offset] = value


class Usart(Registers):
    """A byte leaves the shift register when the core sleeps, or when it polls for long enough."""

    SR, DR, BRR, CR1 = 0x00, 0x04, 0x08, 0x0C
    PE, FE, NE, ORE, IDLE, RXNE, TC, TXE = (1 << bit for bit in range(8))
    ERRORS = PE | FE | NE | ORE
    POLLS_PER_BYTE = 50

    def __init__(self, irq: int):
        super().__init__()
        self.irq = irq
        self.flags = 0  # the receiver's half of SR
        self.sent = bytearray()
        self._flags_seen = 0
        self._sending: list[int] = []  # the shift register, then the data register
        self._polls = 0

    @property
    def divisor(self) -> int:
        return self.words[self.BRR]

    @property
    def control(self) -> int:
        return self.words[self.CR1]

    @property
    def status(self) -> int:
        return self.flags | (self.TC | self.TXE, self.TXE, 0)[len(self._sending)]

    @property
    def interrupting(self) -> bool:
        # An interrupt's enable bit is where its flag is, and RXNEIE also enables the overrun's.
        status = self.status | (self.RXNE if self.flags & self.ORE else 0)
        return bool(status & self.control & (self.IDLE | self.RXNE | self.TC | self.TXE))

    def arrive(self, byte: int, errors: int = 0) -> None:
        if not (field(self.control, 13) and field(self.control, 2)):
            return
        if self.flags & self.RXNE:
            self.flags |= self.ORE
        else:
            self.words[self.DR] = byte
            self.flags |= self.RXNE | errors

    def finish_byte(self) -> bool:
        self._polls = 0
        if not self._sending:
            return False
        self.sent.append(self._sending.pop(0))
        return True

    def take_sent(self) -> bytes:
        sent, self.sent = bytes(self.sent), bytearray()
        return sent

    def read(self, offset: int) -> int:
        if offset == self.SR:
            self._polls += 1
            if self._polls > self.POLLS_PER_BYTE:
                self.finish_byte()
            self._flags_seen = self.flags
            return self.status
        if offset == self.DR:
            self.flags &= ~(self.RXNE | self._flags_seen)
            self._flags_seen = 0
        return self.words[offset]

    def write(self, offset: int, value: int) -> None:
        if offset == self.DR:
            assert field(self.control, 13) and field(self.control, 3), "the transmitter is off"
            assert self.status & self.TXE, "a byte was overwritten before it was sent"
            self._sending.append(value & 0xFF)
        else:
            self.words[offset] = value


class Iwdg(Registers):
    KR, PR, RLR = 0x00, 0x04, 0x08

    def __init__(self):
        super().__init__({self.RLR: 0xFFF})
        self.started = False
        self.reloads = 0
        self._unlocked = False

    @property
    def shortest_ms(self) -> float:
        """With the fastest LSI, and a reload just before a step of the counter."""
        return self.words[self.RLR] * (4 << min(self.words[self.PR], 6)) / 60

    def write(self, offset: int, value: int) -> None:
        if offset == self.KR:
            self._unlocked = value == 0x5555
            self.started |= value == 0xCCCC
            self.reloads += value == 0xAAAA
        elif self._unlocked:
            self.words[offset] = value & (7 if offset == self.PR else 0xFFF)
