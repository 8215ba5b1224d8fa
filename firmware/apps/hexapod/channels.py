"""Lines of text between the robot and its controller. None of these ever waits."""

import io
import select
import socket
from abc import ABC, abstractmethod
from contextlib import suppress

import serial

MAX_LINE_BYTES = 4096
_MAX_UNSENT_BYTES = 1 << 16
_READ_BYTES = 1 << 14


class Channel(ABC):
    def __init__(self) -> None:
        self._unfinished = self._unsent = b""

    def read(self) -> list[bytes]:
        """Of a line that is too long, only enough is kept to tell so."""
        *lines, rest = (self._unfinished + self._receive()).replace(b"\r", b"\n").split(b"\n")
        self._unfinished = rest[: MAX_LINE_BYTES + 1]
        return [line for line in lines if line.strip()]

    def write(self, line: str) -> None:
        """A reader that has fallen far behind loses whole lines."""
        if len(self._unsent) < _MAX_UNSENT_BYTES:
            self._unsent += line.encode() + b"\n"
        sent = self._send(self._unsent)
        self._unsent = self._unsent[sent:]

    @abstractmethod
    def _receive(self) -> bytes: ...

    @abstractmethod
    def _send(self, data: bytes) -> int: ...


class Pipe(Channel):
    """Within one program."""

    def __init__(self, other_end: "Pipe | None" = None) -> None:
        super().__init__()
        self.other_end: Pipe = other_end or Pipe(self)
        self._come = b""

    def _receive(self) -> bytes:
        data, self._come = self._come, b""
        return data

    def _send(self, data: bytes) -> int:
        self.other_end._come += data
        return len(data)


class Listener(Channel):
    """One TCP client at a time. A new one takes over."""

    def __init__(self, host: str, port: int) -> None:
        super().__init__()
        try:
            self._server = socket.create_server((host, port))
        except (OSError, OverflowError) as error:
            raise ConnectionError(f"cannot listen on {host}:{port}: {error}") from None
        self._server.setblocking(False)
        self._client: socket.socket | None = None
        self.port: int = self._server.getsockname()[1]

    def read(self) -> list[bytes]:
        with suppress(OSError):
            client, _ = self._server.accept()
            self._hang_up()
            client.setblocking(False)
            self._client, self._unfinished, self._unsent = client, b"", b""
        return super().read()

    def close(self) -> None:
        self._hang_up()
        self._server.close()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None

    def _receive(self) -> bytes:
        with suppress(OSError):
            return self._client.recv(_READ_BYTES) if self._client else b""
        return b""

    def _send(self, data: bytes) -> int:
        try:
            return self._client.send(data) if self._client else len(data)
        except BlockingIOError:
            return 0
        except OSError:
            self._hang_up()
            return len(data)


class Port(Channel):
    """A serial port, or any URL of pyserial's, such as socket://HOST:PORT."""

    _BAUD = 115_200

    def __init__(self, url: str) -> None:
        super().__init__()
        self._url = url
        try:
            self._port = serial.serial_for_url(url, self._BAUD, timeout=0, write_timeout=0)
        except (OSError, ValueError) as error:
            raise ConnectionError(f"{url}: cannot open the port ({error})") from None

    def _receive(self) -> bytes:
        try:
            return bytes(self._port.read(_READ_BYTES))
        except OSError as error:
            raise ConnectionError(f"{self._url}: the port is gone ({error})") from None

    def _send(self, data: bytes) -> int:
        """pyserial spins on a full port, even when it is told not to wait."""
        try:
            with suppress(io.UnsupportedOperation):
                if not select.select([], [self._port], [], 0)[1]:
                    return 0
            return self._port.write(data) or 0
        except OSError as error:
            raise ConnectionError(f"{self._url}: the port is gone ({error})") from None
