"""Where a spec's lines and pins are on the host's board."""

from ..errors import FirmgenError
from ..spec import Spec

_LINES, _PINS = 5, 112


class Slots:
    """As on the spec's board. Without one, they come in the spec's order."""

    def __init__(self, spec: Spec) -> None:
        places = {pin.name: pin.pin for pin in spec.pins}
        for link in spec.links:
            places |= {f"{link.name}.{key}": signal.pin for key, signal in link.signals.items()}
        if len(spec.links) > _LINES or len(places) > _PINS:
            raise FirmgenError(
                f"{spec.path}: error: on the host, a firmware can have {_LINES} links "
                f"and {_PINS} pins at most"
            )
        self.lines = {
            link.name: link.uart.usart - 1 if link.uart else index
            for index, link in enumerate(spec.links)
        }
        self.pins = {
            name: spec.board.chip.pins.index(pin) if spec.board else index
            for index, (name, pin) in enumerate(places.items())
        }
