"""A real board, behind any port or URL that pyserial can open."""

import os
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import serial

from ..errors import FirmgenError
from ..spec.model import Line
from .device import RealTimeDevice

# Changing a port's time-out reconfigures it, which is slow on some, so reads poll instead.
_POLL_SECONDS = 0.001
_PULSE_SECONDS = 0.05
_SERVER_PATIENCE_SECONDS = 2
_SPEEDS = slice(4, 6)  # of termios's attributes


def is_hung_up(terminal: int) -> bool:
    return termios.B0 in termios.tcgetattr(terminal)[_SPEEDS][1:]


def answer_hang_up(terminal: int) -> None:
    """From the other end of a pseudo-terminal: drops what the client has not read."""
    attributes = termios.tcgetattr(terminal)
    attributes[_SPEEDS] = termios.B38400, termios.B38400
    termios.tcflush(terminal, termios.TCIFLUSH)
    termios.tcsetattr(terminal, termios.TCSANOW, attributes)


class SerialPort(RealTimeDevice):
    def __init__(self, url: str, line: Line) -> None:
        super().__init__()
        self._url = url
        # A pseudo-terminal has no parity, and may refuse to be given one.
        parity = "N" if url.startswith("/dev/pts/") else line.parity[0].upper()
        with self._explained("cannot open the port"):
            self._port = serial.serial_for_url(
                url, line.baud, parity=parity, stopbits=line.stop_bits, timeout=0
            )

    def feed(self, data: bytes) -> None:
        with self._explained("the port is gone; is it unplugged?"):
            self._port.write(data)

    @property
    def can_hang_up(self) -> bool:
        return not self._url.startswith(("socket://", "loop://"))

    def hang_up(self) -> None:
        """Drops DTR for a moment, which resets a board that is wired so, and `firmgen serve`."""
        with self._explained("the port is gone; is it unplugged?"):
            try:
                self._port.dtr = False
            except OSError:
                self._hang_up_pseudo_terminal()
            else:
                time.sleep(_PULSE_SECONDS)
                self.discard_input()
                self._port.dtr = True

    def discard_input(self) -> None:
        self._port.reset_input_buffer()

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()

    def _receive(self, seconds: float) -> bytes:
        with self._explained("the port is gone; is it unplugged?"):
            deadline = self.now_ms + 1000 * seconds
            while not (data := self._port.read(4096)) and self.now_ms < deadline:
                time.sleep(_POLL_SECONDS)
            return data

    def _hang_up_pseudo_terminal(self) -> None:
        """It has no DTR. Its other end sees a speed of 0, and sets another once it has reset."""
        terminal = self._port.fileno()
        usual, hung_up = termios.tcgetattr(terminal), termios.tcgetattr(terminal)
        hung_up[_SPEEDS] = termios.B0, termios.B0
        termios.tcsetattr(terminal, termios.TCSANOW, hung_up)
        deadline = time.monotonic() + _SERVER_PATIENCE_SECONDS
        while is_hung_up(terminal) and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        termios.tcsetattr(terminal, termios.TCSANOW, usual)

    @contextmanager
    def _explained(self, problem: str) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError, TypeError, termios.error) as error:
            number = getattr(error, "errno", None)
            reason = os.strerror(number) if isinstance(number, int) else error
            raise FirmgenError(f"{self._url}: error: {problem} ({reason})") from None
