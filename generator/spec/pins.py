"""Reads the pins of outputs and sensors, holds them to the board, and keeps two users off one."""

from itertools import groupby
from typing import get_args

from . import keys
from .diagnostics import Place, quoted
from .model import Board, Pin, PinKind, Pull, ServoBus, Signal
from .reader import Section

SERVO_USART = 3
_MAX_PWM_HZ = 1_000_000


class Claims:
    """Who uses each pin and each peripheral of the board. Without one, any name is a pin's."""

    def __init__(self, board: Board | None) -> None:
        self.board = board
        self._users: dict[str, tuple[str, Place]] = {}

    def claim(self, resource: str, section: Section, key: str) -> bool:
        title, place = self._users.setdefault(resource, (section.title, section.place))
        if title != section.title:
            problem = f"{resource} is already used by {title} on line {place.line}"
            section.mistake(key, problem, "move one of the two")
        return title == section.title

    def pin(self, section: Section, key: str, kind: PinKind, use: str) -> str | None:
        """The one that a key names, if it is able and free."""
        name, board = section.text(key).upper(), self.board
        if board is None:
            return section.text(key)
        if name not in (able := board.pins_for(kind)):
            problem = f"{quoted(name)} cannot be used as `{use}`"
            if name in board.chip.debug_pins:
                problem += ": the debugger needs it"
            elif name not in board.pins:
                problem = f"the board '{board.name}' has no pin {quoted(name)}"
            section.mistake(key, problem, f"use {_spans(able)}")
            return None
        self.warn_if_wired(name, kind, section, key)
        return name if self.claim(name, section, key) else None

    def warn_if_wired(self, pin: str, kind: PinKind | None, section: Section, key: str) -> None:
        if self.board and (other := self.board.conflict(pin, kind)):
            able = self.board.pins_for(kind) if kind else []
            free = [each for each in able if not self.board.conflict(each, kind)]
            problem = f"the board '{self.board.name}' has wired {pin} to {other}"
            mend = f"it leaves {_spans(free)} free" if free else "use other pins"
            section.warn(key, problem, f"{mend}; if you have another board, name it with `board`")


def _spans(pins: list[str]) -> str:
    ordered = sorted(pins, key=lambda pin: (pin[1], int(pin[2:])))
    runs = groupby(enumerate(ordered), lambda each: (each[1][1], int(each[1][2:]) - each[0]))
    ends = ([pin for _, pin in run] for _, run in runs)
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in ends)


def read_pins(spec: Section, claims: Claims) -> list[Pin]:
    pins: list[Pin] = []
    for section in spec.sections("pins", keys.PIN):
        if pin := _read_pin(section, claims):
            if claims.board and pin.hz:
                _check_shared_timer(pin, pins, claims.board, section)
            pins.append(pin)
    return pins


def read_signal(link: Section, key: str, claims: Claims) -> Signal | None:
    """An output that a link drives by itself."""
    if not (section := link.section(key, keys.SIGNAL)) or not section.is_sound:
        return None
    section.title = f"`{key}` of {link.title}"
    if (name := claims.pin(section, "pin", "output", key)) is None:
        return None
    return Signal(name, section.choice("active", keys.LEVELS, "high") == "low")


def read_servo_bus(spec: Section, claims: Claims) -> ServoBus | None:
    """Where the spec does not say, an application that uses it has the unremapped pin."""
    if claims.board is None:
        return None
    usart = claims.board.chip.usarts[SERVO_USART]
    remaps = {tx: remap for (tx, _), remap in usart.remaps.items()}
    pin = next(iter(remaps))
    if section := spec.section("servo_bus", keys.SERVO_BUS):
        able = [each for each in remaps if each in claims.board.pins]
        if (pin := section.text("pin").upper()) not in able:
            if section.is_sound:
                problem = f"the servo bus needs {usart.name}'s TX pin"
                section.mistake("pin", problem, f"use {_spans(able)}")
            return None
        claims.warn_if_wired(pin, None, section, "pin")
        for resource in (usart.name, pin):
            claims.claim(resource, section, "pin")
    return ServoBus(pin, remaps[pin])


def _read_pin(section: Section, claims: Claims) -> Pin | None:
    kinds: tuple[PinKind, ...] = get_args(PinKind)
    if not (kind := section.one_of(kinds)):
        return None
    if kind == "pwm":
        section.require("hz", "The frequency.")
    else:
        section.forbid(["hz"], "is for `pwm`")
    if kind in ("pwm", "analog"):
        section.forbid(["active"], "is for an `output`, an `input` or a `button`")
    if kind != "input":
        section.forbid(["pull"], "is for an `input`")

    board = claims.board
    hz = section.integer("hz", 1, board.max_pwm_hz if board else _MAX_PWM_HZ)
    is_active_low = section.choice("active", keys.LEVELS, "high") == "low"
    towards_off: Pull = "up" if is_active_low else "down"
    pull = section.choice("pull", keys.PULLS, towards_off)
    if (name := claims.pin(section, kind, kind, kind)) is None:
        return None
    if board and kind == "button":
        claims.claim(f"the edge detector of all pins numbered {name[2:]}", section, kind)
    return Pin(*section.identity, kind, name, int(hz or 0), is_active_low, pull)


def _check_shared_timer(pin: Pin, earlier: list[Pin], board: Board, section: Section) -> None:
    channels = board.chip.pwm_pins
    own = channels[pin.pin]
    for other in earlier:
        if not other.hz or channels[other.pin].timer != own.timer:
            continue
        shares = f"{pin.pin} shares TIM{own.timer} with '{other.name}'"
        if channels[other.pin].remap != own.remap:
            theirs = own.timer, channels[other.pin].remap
            group = [each for each, c in channels.items() if (c.timer, c.remap) == theirs]
            mend = f"use one of {_spans(group)}, or another timer's pin"
            section.mistake("pwm", f"{shares}, whose pins can be moved only all together", mend)
            return
        if pin.hz != other.hz:
            mend = "give both one frequency, or move one"
            section.mistake("hz", f"{shares}, at {other.hz} Hz", mend)
            return
