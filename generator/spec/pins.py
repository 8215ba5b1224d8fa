"""Reads the pins of outputs and sensors, and keeps any two users off one pin."""

from typing import get_args

from . import chip, keys
from .diagnostics import Place, quoted
from .model import Pin, PinKind, Signal
from .reader import Section

_ANY_PIN = "use PA0 to PE15, but not the debugger's PA13 and PA14"


class Claims:
    """Who uses each pin and each peripheral."""

    def __init__(self) -> None:
        self._users: dict[str, tuple[str, Place]] = {}

    def claim(self, resource: str, section: Section, key: str) -> bool:
        title, place = self._users.setdefault(resource, (section.title, section.place))
        if title != section.title:
            problem = f"{resource} is already used by {title} on line {place.line}"
            section.mistake(key, problem, "move one of the two")
        return title == section.title


def read_pins(spec: Section, claims: Claims) -> list[Pin]:
    pins: list[Pin] = []
    for section in spec.sections("pins", keys.PIN):
        if pin := _read_pin(section, claims):
            _check_shared_timer(pin, pins, section)
            pins.append(pin)
    return pins


def read_signal(link: Section, key: str, claims: Claims) -> Signal | None:
    """An output that a link drives by itself."""
    if not (section := link.section(key, keys.SIGNAL)) or not section.is_sound:
        return None
    section.title = f"`{key}` of {link.title}"
    if (name := section.text("pin").upper()) not in chip.FREE_PINS:
        section.mistake("pin", f"{quoted(name)} cannot be used as `{key}`", _ANY_PIN)
        return None
    claims.claim(name, section, "pin")
    return Signal(name, section.choice("active", keys.LEVELS, "high") == "low")


def _read_pin(section: Section, claims: Claims) -> Pin | None:
    kinds: tuple[PinKind, ...] = get_args(PinKind)
    if not (kind := section.one_of(kinds)):
        return None
    if kind == "pwm":
        section.require("hz", "The frequency.")
    else:
        section.forbid(["hz"], "is for `pwm`")
    if kind in ("pwm", "analog"):
        section.forbid(["active"], "is for an `output` or a `button`")

    name = section.text(kind).upper()
    able = {"pwm": list(chip.PWM_PINS), "analog": list(chip.ANALOG_PINS)}.get(kind, chip.FREE_PINS)
    if name not in able:
        mend = _ANY_PIN
        if able is not chip.FREE_PINS:
            mend = f"use one of: {', '.join(able)}"
        section.mistake(kind, f"{quoted(name)} cannot be used as `{kind}`", mend)
        return None
    if claims.claim(name, section, kind) and kind == "button":
        claims.claim(f"the edge detector of all pins numbered {name[2:]}", section, kind)
    return Pin(
        *section.identity,
        kind=kind,
        pin=name,
        hz=int(section.integer("hz", 1, chip.MAX_PWM_HZ) or 0),
        is_active_low=section.choice("active", keys.LEVELS, "high") == "low",
    )


def _check_shared_timer(pin: Pin, earlier: list[Pin], section: Section) -> None:
    for other in earlier:
        if pin.hz and other.hz and pin.hz != other.hz:
            timer = chip.PWM_PINS[pin.pin][0]
            if timer == chip.PWM_PINS[other.pin][0]:
                problem = f"{pin.pin} shares TIM{timer} with '{other.name}', at {other.hz} Hz"
                section.mistake("hz", problem, "give both one frequency, or move one")
                return
