"""The ways to reach a device. Only a serial port needs more than the standard library."""

import socket
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import urlsplit

from .protocol import Link

_POLL_SECONDS = 0.001


class LineLost(ConnectionError):
    """A port cannot be opened, or has gone."""


class Line(ABC):
    carries_datagrams = False

    @property
    def now_ms(self) -> float:
        return 1000 * time.monotonic()

    @property
    def is_clear_to_send(self) -> bool:
        return True

    @abstractmethod
    def write(self, data: bytes) -> None: ...

    @abstractmethod
    def read(self, wait_ms: float, size: int) -> bytes:
        """Whatever comes first within this time. It may wait on for `size` bytes."""

    @abstractmethod
    def close(self) -> None: ...


class Port(Line):
    def __init__(self, url: str, link: Link) -> None:
        self._url = url
        try:
            import serial
        except ImportError:
            raise LineLost(f"{url}: a port needs pyserial; run `pip install pyserial`") from None
        # A pseudo-terminal has no parity, and may refuse to be given one.
        parity = "N" if url.startswith("/dev/pts/") else link.parity[0].upper()
        with _explained(url, "cannot open the port"):
            self._port = serial.serial_for_url(
                url, link.baud or 9600, parity=parity, stopbits=link.stop_bits, timeout=0
            )

    @property
    def is_clear_to_send(self) -> bool:
        with suppress(OSError):  # A pseudo-terminal has no such line.
            return bool(self._port.cts)
        return True

    def write(self, data: bytes) -> None:
        with _explained(self._url, "the port is gone; is it unplugged?"):
            self._port.write(data)

    def read(self, wait_ms: float, size: int) -> bytes:
        """To change a port's time-out reconfigures it, which is slow on some, so this polls."""
        until_ms = self.now_ms + wait_ms
        with _explained(self._url, "the port is gone; is it unplugged?"):
            while not (data := self._port.read(4096)) and self.now_ms < until_ms:
                time.sleep(_POLL_SECONDS)
        return bytes(data)

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()


class Udp(Line):
    carries_datagrams = True

    def __init__(self, url: str) -> None:
        self._url = url
        with _explained(url, "cannot use it as udp://HOST:PORT"):
            parts = urlsplit(url)
            if not parts.hostname or not parts.port:
                raise ValueError("a part is missing")
            family, *_, peer = socket.getaddrinfo(parts.hostname, parts.port, socket.AF_INET)[0]
            self._socket = socket.socket(family, socket.SOCK_DGRAM)
            self._socket.connect(peer)

    def write(self, data: bytes) -> None:
        with _explained(self._url, "nothing listens there"):
            self._socket.send(data)

    def read(self, wait_ms: float, size: int) -> bytes:
        self._socket.settimeout(wait_ms / 1000)
        with (
            _explained(self._url, "nothing listens there"),
            suppress(TimeoutError, BlockingIOError),
        ):
            return self._socket.recv(65536)
        return b""

    def close(self) -> None:
        self._socket.close()


class Fixture(Line):
    """A firmware or a bus of firmgen's, on its own clock."""

    def __init__(self, firmware: Any, link: Link) -> None:
        self._firmware, self._link = firmware, link.name

    @property
    def now_ms(self) -> float:
        return float(self._firmware.now_ms)

    @property
    def is_clear_to_send(self) -> bool:
        return bool(self._firmware.pins[f"{self._link}.ready"])

    def write(self, data: bytes) -> None:
        self._firmware.feed(data, self._link)

    def read(self, wait_ms: float, size: int) -> bytes:
        return bytes(self._firmware.read(self._link, wait_ms=wait_ms, size=size))

    def close(self) -> None:
        """It is closed by whoever made it."""


def open_line(device: Any, link: Link) -> Line:
    if isinstance(device, str):
        return Udp(device) if device.lower().startswith("udp://") else Port(device, link)
    if not hasattr(device, "feed"):
        raise TypeError(f"a device is a port's name, a URL or a firmware, not {device!r}")
    return Fixture(device, link)


@contextmanager
def _explained(url: str, problem: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # pyserial lets each platform's own errors through.
        raise LineLost(f"{url}: {problem} ({error})") from None
