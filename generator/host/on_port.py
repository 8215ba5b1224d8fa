"""A firmware behind a serial port: a real board, or `firmgen serve`."""

import shlex
import time
from typing import Any, Literal

from ..spec import Spec
from ..toolchain import tools
from .port import SerialPort
from .remote import Lacks, RemoteFirmware

__tracebackhide__ = True


class PortFirmware(RemoteFirmware):
    """The port is the spec's first link."""

    place = "a port"

    def __init__(
        self,
        spec: Spec,
        protocol: Any,
        lacks: Lacks,
        latency_ms: float,
        url: str,
        reset_command: str,
    ) -> None:
        super().__init__(spec, protocol, lacks, latency_ms)
        self._link, self._reset_command = spec.links[0], reset_command
        assert self._link.line
        self._port = SerialPort(url, self._link.line)
        self._started_ms = 0.0
        try:
            self._reset()
        except BaseException:
            self.close()
            raise
        self._started_ms = self._port.now_ms

    @property
    def now_ms(self) -> float:
        return self._port.now_ms - self._started_ms

    def reset(self) -> None:
        if not self._reset_command and not self._port.can_hang_up:
            self._lacks("needs a reset, for which this port has no line; give --firmgen-reset")
        super().reset()

    def close(self) -> None:
        self._port.close()

    def _require(self, link: str, direction: Literal["in", "out"]) -> None:
        if link != self._link.name:
            self._lacks(f"needs the link '{link}', and the port is '{self._link.name}'")

    def _write(self, link: str, data: bytes) -> None:
        self._port.feed(data)

    def _poll(self, wait_ms: float) -> dict[str, bytes]:
        return {self._link.name: self._port.read(wait_ms=wait_ms)}

    def _reset(self) -> None:
        if self._reset_command:
            tools.run(shlex.split(self._reset_command))
            self._port.discard_input()
        else:
            self._port.hang_up()
        self._parsers.clear()
        time.sleep(self._latency_ms / 1000)  # What is sent during start-up would be lost.
