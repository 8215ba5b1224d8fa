"""Reads the chips that firmgen ships, and works out their clocks."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import yaml

from ..resources import BOARDS
from .model import Channel, Chip, Pll, Usart

Stages = tuple[tuple[int, int], ...]

_INTERNAL_DIVISOR = 2
_WHOLE_MHZ = 1_000_000


@cache
def chips() -> dict[str, Chip]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    table = yaml.load((BOARDS / "chips.yaml").read_bytes(), loader)
    return {name: _chip(name, **facts) for name, facts in table.items()}


def _chip(
    name: str,
    description: str,
    plls: list[dict[str, list[int]]],
    usarts: dict[str, Any],
    timers: dict[int, dict[int, str]],
    analog_channels: str,
    vectors: list[str],
    **plain: Any,
) -> Chip:
    return Chip(
        name,
        plls=[Pll(**{"output_hz": [0, plain["max_core_hz"]], **pll}) for pll in plls],
        usarts={int(name[-1]): _usart(name, **facts) for name, facts in usarts.items()},
        pwm_pins={
            pin: Channel(timer, number, remap)
            for timer, remaps in timers.items()
            for remap, pins in remaps.items()
            for number, pin in enumerate(pins.split(), 1)
        },
        analog_pins={pin: channel for channel, pin in enumerate(analog_channels.split())},
        irqs={vector: irq for irq, vector in enumerate(" ".join(vectors).split()) if vector != "-"},
        **plain,
    )


def _usart(name: str, bus_divisor: int, pins: dict[int, str]) -> Usart:
    pairs = {remap: pair.split() for remap, pair in pins.items()}
    return Usart(int(name[-1]), name, bus_divisor, {(tx, rx): n for n, (tx, rx) in pairs.items()})


def fastest_clock(chip: Chip, outside_hz: int | None) -> tuple[int, Stages] | None:
    """The core's rate, and how to get it. Waits count in microseconds, so it is whole megahertz."""
    *feeders, main = chip.plls
    if outside_hz is None:
        found = [x for x in _outputs(main, chip.internal_hz) if x[1][0][0] == _INTERNAL_DIVISOR]
    else:
        sources = [(outside_hz, ()), *(x for pll in feeders for x in _outputs(pll, outside_hz))]
        found = [(out, (*a, *b)) for hz, a in sources for out, b in _outputs(main, hz)]
    whole = [each for each in found if each[0] % _WHOLE_MHZ == 0]
    return max(whole, key=lambda each: each[0], default=None)


def _outputs(pll: Pll, hz: int) -> Iterator[tuple[int, Stages]]:
    for divisor in pll.divisors:
        if pll.input_hz[0] <= hz / divisor <= pll.input_hz[1]:
            for multiplier in pll.multipliers:
                output, rest = divmod(hz * multiplier, divisor)
                if not rest and pll.output_hz[0] <= output <= pll.output_hz[1]:
                    yield output, ((divisor, multiplier),)
