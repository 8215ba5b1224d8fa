"""Chips, and the boards that carry them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

PinKind = Literal["pwm", "analog", "output", "input", "button"]


@dataclass(frozen=True)
class Usart:
    number: int
    name: str
    bus_divisor: int
    remaps: dict[tuple[str, str], int]
    """For each pair of TX and RX pins. The unremapped pair is first."""


@dataclass(frozen=True)
class Channel:
    """Of a timer."""

    timer: int
    number: int
    remap: int


@dataclass(frozen=True)
class Pll:
    divisors: list[int]
    input_hz: list[int]
    """The least and the most, after the divisor."""
    multipliers: list[int]
    output_hz: list[int]


@dataclass(frozen=True)
class Chip:
    name: str
    drivers: list[str]
    """Folders in firmware/boards: the family's, then that of the chip's clocks."""
    openocd_target: str
    flash_start: int
    flash_page_bytes: int
    ram_start: int
    ports: str
    debug_pins: list[str]
    internal_hz: int
    max_core_hz: int
    outside_hz: list[int]
    plls: list[Pll]
    """The last is the core's. Another may feed it."""
    usarts: dict[int, Usart]
    pwm_pins: dict[str, Channel]
    analog_pins: dict[str, int]
    irqs: dict[str, int]

    @cached_property
    def pins(self) -> list[str]:
        return [f"P{port}{number}" for port in self.ports for number in range(16)]

    def edge_vector(self, pin: str) -> str:
        """The interrupt of a pin's edge detector."""
        line = int(pin[2:])
        return f"EXTI{line}" if line < 5 else "EXTI9_5" if line < 10 else "EXTI15_10"


@dataclass(frozen=True)
class Clock:
    source: Literal["crystal", "oscillator", "internal"]
    source_hz: int
    stages: tuple[tuple[int, int], ...]
    """The divisor and the multiplier of each PLL on the way."""
    core_hz: int


@dataclass(frozen=True)
class Console:
    usart: Usart
    tx: str
    rx: str


@dataclass(frozen=True)
class Wiring:
    to: str
    suits: tuple[PinKind, ...] = ()


@dataclass(frozen=True)
class Board:
    name: str
    description: str
    chip: Chip
    flash_bytes: int
    ram_bytes: int
    clock: Clock
    pins: tuple[str, ...]
    """Those that its package has, but for the debugger's."""
    console: Console | None
    probe: str
    wired: dict[str, Wiring]

    @property
    def max_pwm_hz(self) -> int:
        """The most at which a period has a count for each step of the duty."""
        return self.clock.core_hz // 1000

    def pins_for(self, kind: PinKind) -> list[str]:
        special = {"pwm": list(self.chip.pwm_pins), "analog": list(self.chip.analog_pins)}
        return [pin for pin in special.get(kind, self.pins) if pin in self.pins]

    def conflict(self, pin: str, kind: PinKind | None) -> str | None:
        """What the board has put on this pin, unless that suits its use."""
        wiring = self.wired.get(pin)
        return wiring.to if wiring and kind not in wiring.suits else None

    def clock_hz(self, usart: Usart) -> int:
        return self.clock.core_hz // usart.bus_divisor

    def real_baud(self, usart: Usart, baud: int) -> float:
        """The rate that comes nearest, given the 16-bit divisor of at least 16."""
        clock = self.clock_hz(usart)
        return clock / min(max(round(clock / baud), 16), 0xFFFF)
