"""The far end of a served link: a pseudo-terminal or a socket."""

import os
import socket
import tty
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from ..errors import FirmgenError
from ..spec.model import Link
from .base import BaseFirmware
from .port import answer_hang_up, is_hung_up

MAX_DATAGRAM_BYTES = 65536

_MOST_BACKLOG_BYTES = 4096
_LONGEST_ANSWER_BYTES = 16384


class Endpoint(ABC):
    """Like a wire, it drops what the firmware sends while nobody listens."""

    address: str

    def __init__(self, firmware: BaseFirmware, link: Link) -> None:
        self.firmware = firmware
        self.link = link

    def sources(self) -> list[Any]:
        """A client that outruns the baud rate is made to wait."""
        is_backlogged = self.firmware.backlog(self.link.name) > _MOST_BACKLOG_BYTES
        return [] if is_backlogged else self._sources()

    def reset_if_asked(self) -> None:  # noqa: B027
        """Only a terminal can ask."""

    @abstractmethod
    def _sources(self) -> list[Any]: ...

    @abstractmethod
    def take_in(self, source: Any) -> None: ...

    @abstractmethod
    def give_out(self, data: bytes) -> None: ...


class Terminal(Endpoint):
    def __init__(self, firmware: BaseFirmware, link: Link) -> None:
        super().__init__(firmware, link)
        # Our own hold on the far side keeps the terminal alive between clients.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.address = os.ttyname(self._far)

    def reset_if_asked(self) -> None:
        """A client hangs up, as it would drop DTR to reset a board."""
        if is_hung_up(self._far):
            try:
                self.firmware.read(self.link.name)
                self.firmware.reset()
            finally:
                answer_hang_up(self._far)

    def _sources(self) -> list[Any]:
        return [self._near]

    def take_in(self, source: Any) -> None:
        self.firmware.feed(os.read(source, _MOST_BACKLOG_BYTES), self.link.name)

    def give_out(self, data: bytes) -> None:
        with suppress(BlockingIOError):
            os.write(self._near, data)


class Tcp(Endpoint):
    """A line has one far end, so a new client takes the place of the one before."""

    def __init__(self, firmware: BaseFirmware, link: Link, host: str, port: int) -> None:
        super().__init__(firmware, link)
        self._listener = _bind(socket.SOCK_STREAM, host, port)
        self._listener.listen()
        self._client: socket.socket | None = None
        self._has_more = False
        self.host, self.port = self._listener.getsockname()
        self.address = f"socket://{self.host}:{self.port}"

    def _sources(self) -> list[Any]:
        return [self._client] * self._has_more + [self._listener]

    def take_in(self, source: Any) -> None:
        if source is self._listener:
            if self._client:
                self._client.close()
            self._client, self._has_more = source.accept()[0], True
            self._client.setblocking(False)
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return
        data = b""
        with suppress(OSError):
            data = source.recv(_MOST_BACKLOG_BYTES)
        # A client that has finished sending may still be listening.
        self._has_more = bool(data)
        self.firmware.feed(data, self.link.name)

    def give_out(self, data: bytes) -> None:
        if self._client:
            with suppress(OSError):
                self._client.send(data)


class Udp(Endpoint):
    """Each datagram is one frame of the link, and what comes out goes to the latest sender."""

    def __init__(self, firmware: BaseFirmware, link: Link, host: str, port: int) -> None:
        super().__init__(firmware, link)
        if any(m.frame.transport not in ("flagged", "cobs") for m in link.messages):
            raise FirmgenError(
                f"error: the link '{link.name}' carries no datagrams; "
                "use --tcp, or give its frames `transport: slip` or `cobs`"
            )
        self._socket = _bind(socket.SOCK_DGRAM, host, port)
        self._peer: Any = None
        frames = {kind.frame.name: kind.frame for kind in firmware.protocol.protocol.types}
        self._inward = [frames[f.name] for f in link.receive_frames if f.name in frames]
        self._outward = firmware.protocol.parser("out", link.name) if link.outgoing else None
        self._frames = frames
        self.host, self.port = self._socket.getsockname()
        self.address = f"udp://{self.host}:{self.port}"

    def _sources(self) -> list[Any]:
        return [self._socket]

    def take_in(self, source: Any) -> None:
        self.answer(*source.recvfrom(MAX_DATAGRAM_BYTES))

    def answer(self, datagram: bytes, sender: Any) -> None:
        """Runs ahead until the answer is out, so that it cannot go to the next sender."""
        self._peer = sender
        firmware, name = self.firmware, self.link.name
        if len(datagram) > max((frame.max_bytes for frame in self._inward), default=-1):
            return
        firmware.feed(self._inward[0].wrapping.wrap(datagram), name)
        while firmware.backlog(name):
            firmware.advance(1)
        byte_ms = self.link.line.byte_ms if self.link.line else 0
        deadline = firmware.now_ms + _LONGEST_ANSWER_BYTES * byte_ms
        while firmware.now_ms < deadline and (data := firmware.read(name, wait_ms=2 * byte_ms)):
            self.give_out(data)

    def give_out(self, data: bytes) -> None:
        for event in self._outward.feed(data) if self._outward else ():
            if self._peer and event.frame:
                with suppress(OSError):
                    self._socket.sendto(
                        self._frames[event.frame].wrapping.unwrap(event.raw), self._peer
                    )


def _bind(kind: socket.SocketKind, host: str, port: int) -> socket.socket:
    server = socket.socket(socket.AF_INET, kind)
    if kind == socket.SOCK_STREAM:
        server.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        server.bind((host, port))
    except OSError as error:
        server.close()
        raise FirmgenError(f"error: cannot listen on {host}:{port}: {error.strerror}") from None
    return server
