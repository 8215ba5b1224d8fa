"""The Python client and served modules, over real datagrams on loopback."""

import runpy
import socket

import pytest

from firmgen.host import load_protocol
from pytests.serving import serving
from pytests.support import ROOT

SPEC = ROOT / "spec" / "modular_robot.yaml"
Client = runpy.run_path(ROOT / "firmware/apps/modular_robot/client.py")["Client"]


@pytest.fixture(scope="module")
def port():
    hosts = [word for module in (1, 7, 3) for word in ("--host", f"127.0.0.{module}")]
    with serving(SPEC, "--udp", "0", *hosts) as (_, address):
        yield int(address.rpartition(":")[2])


def test_two_servers_share_a_port_and_listen_on_loopback_by_default():
    with serving(SPEC, "--udp", "0") as (_, address):
        assert address.startswith("udp://127.0.0.1:")
        port = address.rpartition(":")[2]
        with serving(SPEC, "--udp", port, "--host", "127.0.0.7"):
            robot = Client(load_protocol(SPEC), ["127.0.0.1", "127.0.0.7"], int(port), timeout=1)
            assert [each["ports_states"] for each in robot.structure_discovery()] == [[0] * 4] * 2


def test_the_clients_four_calls(port):
    robot = Client(load_protocol(SPEC), port=port, timeout=1)
    first, *_ = modules = robot.structure_discovery()
    neighbours = {module["module_id"]: module["ports_states"] for module in modules}
    assert neighbours == {1: [0, 7, 0, 0], 7: [1, 3, 0, 0], 3: [7, 0, 0, 0]}
    assert first["ports_attributes"] == [b"\0\0", b"\1\1", b"\2\0", b"\3\1"]
    assert first["module_attributes"] == b"cube"

    light = {"id": 2, "command_size": 3, "data_size": 3, "device_attributes": b"RGB"}
    assert robot.module_discovery(7)["devices"][1] == light
    robot.write_command(7, 2, b"\xc0\xdb\x01")
    assert [robot.read_data(7, 2), robot.read_data(1, 2)] == [b"\xc0\xdb\x01", bytes(3)]
    with pytest.raises(TimeoutError, match="module 7 did not answer"):
        robot.read_data(7, 9)


def test_each_sender_gets_its_own_answer(port):
    with socket.socket(type=socket.SOCK_DGRAM) as one, socket.socket(type=socket.SOCK_DGRAM) as two:
        for sender, datagram in [(one, bytes(2000)), (one, b""), (one, b"\0\1"), (two, b"\3")]:
            sender.settimeout(10)
            sender.sendto(datagram, ("127.0.0.1", port))
        assert (len(one.recv(999)), two.recv(999)) == (13, b"\0")
