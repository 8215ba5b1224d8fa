"""Moves an example to another board: its link to the serial port, and its pins to free ones."""

import re

from .errors import FirmgenError
from .spec import Spec
from .spec.model import Board, PinKind
from .spec.pins import SERVO_USART


def rewire(spec: Spec, board: Board) -> str:
    """The spec's text."""
    pins, text = _Allocator(board, spec.name), spec.source
    if (uart := spec.links[0].uart) and (console := board.console):
        pins.moves |= {uart.tx: console.tx, uart.rx: console.rx}
        text = text.replace(f"usart: {uart.usart}", f"usart: {console.usart.number}", 1)
    if spec.servo_bus and spec.servo_bus.pin in text:
        usable = [tx for tx, _ in board.chip.usarts[SERVO_USART].remaps]
        pins.move(spec.servo_bus.pin, "output", usable)
    # Those with the fewest to choose from go first.
    for pin in sorted(spec.pins, key=lambda pin: (pin.kind != "pwm", pin.kind != "analog")):
        pins.move(pin.pin, pin.kind, board.pins_for(pin.kind), pin.hz)
    for signal in (each for link in spec.links for each in link.signals.values()):
        pins.move(signal.pin, "output", board.pins_for("output"))
    return re.sub(r"\bP[A-G]\d+\b", lambda pin: pins.moves.get(pin[0], pin[0]), text)


class _Allocator:
    def __init__(self, board: Board, example: str) -> None:
        self._board, self._example = board, example
        self._timers: dict[int, tuple[int, int]] = {}
        """The frequency and the remapping of each that is in use."""
        self.moves: dict[str, str] = {}

    def move(self, old: str, kind: PinKind, able: list[str], hz: int = 0) -> None:
        board = self._board
        free = [pin for pin in able if pin in board.pins and pin not in board.wired]
        for pin in sorted(free, key=lambda pin: pin != old):
            if pin not in self.moves.values() and (not hz or self._take_timer(pin, hz)):
                self.moves[old] = pin
                return
        raise FirmgenError(
            f"error: '{self._example}' needs more `{kind}` pins than '{board.name}' has free"
        )

    def _take_timer(self, pin: str, hz: int) -> bool:
        channel = self._board.chip.pwm_pins[pin]
        return self._timers.setdefault(channel.timer, (hz, channel.remap)) == (hz, channel.remap)
