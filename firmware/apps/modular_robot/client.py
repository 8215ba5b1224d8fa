"""The controller's side of the modular robot, on the generated codec.

robot = Client(modular_robot_protocol)
for module in robot.structure_discovery():
    print(robot.module_discovery(module["module_id"]))
"""

import socket
import time
from collections.abc import Iterator, Sequence
from typing import Any


class Client:
    def __init__(
        self,
        protocol: Any,
        addresses: Sequence[str] = ("127.0.0.255",),
        port: int | None = None,
        timeout: float = 0.5,
    ) -> None:
        """`addresses` are where discovery asks: a broadcast address, or each module's own."""
        self._protocol = protocol
        self._addresses = addresses
        self._network = addresses[0].rpartition(".")[0]
        self._port = protocol.UDP_PORT if port is None else port
        self._timeout = timeout

    def structure_discovery(self) -> list[dict[str, Any]]:
        """Every module that answers in time, by id."""
        answers = dict(self._ask(self._protocol.DiscoverStructure(), self._addresses))
        return [
            {
                "module_id": module_id,
                "ports_states": answer.neighbours,
                "ports_attributes": _split(answer.port_attributes, len(answer.neighbours)),
                "module_attributes": bytearray(answer.module_attributes),
            }
            for module_id, answer in sorted(answers.items())
        ]

    def module_discovery(self, module_id: int) -> dict[str, Any]:
        answer = self._ask_one(self._protocol.DiscoverModule(), module_id)
        devices = [
            {
                "id": device_id,
                "command_size": device.command_size,
                "data_size": device.data_size,
                "device_attributes": bytearray(device.attributes),
            }
            for device_id, device in enumerate(answer.devices, 1)
        ]
        return {"module_id": module_id, "devices": devices}

    def read_data(self, target_module: int, target_device: int) -> bytearray:
        """Raises TimeoutError for a device that the module does not have."""
        return bytearray(self._ask_one(self._protocol.ReadData(target_device), target_module).data)

    def write_command(self, target_module: int, target_device: int, command: bytes) -> None:
        request = self._protocol.WriteCommand(target_device, bytes(command))
        self._send(request, [f"{self._network}.{target_module}"]).close()

    def _send(self, request: Any, addresses: Sequence[str]) -> socket.socket:
        """From a new port each time, so that a late answer cannot pass for a later request's."""
        datagram = self._protocol.protocol.frame(request)
        sender = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        for address in addresses:
            sender.sendto(datagram, (address, self._port))
        return sender

    def _ask(self, request: Any, addresses: Sequence[str]) -> Iterator[tuple[int, Any]]:
        parser = self._protocol.parser(answering=request)
        deadline = time.monotonic() + self._timeout
        with self._send(request, addresses) as sender:
            while (left := deadline - time.monotonic()) > 0:
                sender.settimeout(left)
                try:
                    datagram, (address, _) = sender.recvfrom(65536)
                except TimeoutError:
                    return
                if answer := parser.parse_datagram(datagram).message:
                    yield int(address.rpartition(".")[2]), answer

    def _ask_one(self, request: Any, module_id: int) -> Any:
        for sender_id, answer in self._ask(request, [f"{self._network}.{module_id}"]):
            if sender_id == module_id:
                return answer
        raise TimeoutError(f"module {module_id} did not answer {request}")


def _split(data: bytes, parts: int) -> list[bytearray]:
    size = len(data) // max(parts, 1)
    return [bytearray(data[index * size : (index + 1) * size]) for index in range(parts)]
