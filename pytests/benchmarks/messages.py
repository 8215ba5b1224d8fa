"""Instructions to receive and send a message: the generated code beside its peers."""

import tempfile
from pathlib import Path
from random import Random

from firmgen import emit
from firmgen.spec import load
from firmgen.toolchain.targets import ARM_CC, ARM_CPU
from pytests.benchmarks.core import BUFFER, Core
from pytests.support import BIN, ROBOT_SPEC, run

PEERS = Path(__file__).with_name("peers")
VALUES = {"move": bytes([5, 20, 10]), "path": bytes([5, *(n % 18 + 1 for n in range(20))])}
TIMES_FEWER = {"rx_move": 7, "rx_path": 9, "tx_move": 5, "tx_path": 5}
WIRE = BUFFER + 0x100


def _firmgen(folder):
    emit.update(emit.render_c(load(ROBOT_SPEC)), folder)
    names = ("rc_control_parser.c", "rc_encoders.c", "rc_checks.c")
    return [PEERS / "firmgen.c", *(folder / name for name in names)]


def _firmgen_codec(folder):
    emit.update(emit.render_c(load(PEERS / "bare.yaml")), folder)
    return [PEERS / "bare.c", *sorted(folder.glob("*.c"))]


def _mavlink(folder, version, *flags):
    options = ["--lang=C", f"--wire-protocol={version}", "--no-validate", "-o", folder]
    run(BIN / "python", "-m", "pymavlink.tools.mavgen", *options, PEERS / "robots.xml")
    return [PEERS / "mavlink.c", *flags]


def _bitproto(folder):
    run("bitproto", "c", PEERS / "robots.bitproto", folder, "-O")
    return [PEERS / "bitproto.c", folder / "robots_bp.c"]


def _nunavut(folder):
    run("nnvg", "-l", "c", "--target-endianness=little", "-O", folder, PEERS / "robots")
    return [PEERS / "nunavut.c"]


CONTESTANTS = {
    "firmgen": _firmgen,
    "mavlink1": lambda folder: _mavlink(folder, "1.0"),
    "mavlink1_no_status": lambda folder: _mavlink(folder, "1.0", "-DDISCARD_STATUS"),
    "mavlink2": lambda folder: _mavlink(folder, "2.0"),
    "textbook": lambda folder: [PEERS / "textbook.c"],
    "firmgen_codec": _firmgen_codec,
    "bitproto": _bitproto,
    "nunavut": _nunavut,
}


def build(name, folder):
    """Against the full newlib, whose memcpy is the fast one, so that no peer is held back."""
    folder.mkdir()
    sources = CONTESTANTS[name](folder)
    flags = [*ARM_CPU, "-O2", "-DNDEBUG", "-w", f"-I{folder}", "-nostartfiles"]
    run(ARM_CC, *flags, "-Wl,--entry=send_move,-Tdata=0x20000", *sources, "-o", folder / "image")
    return folder / "image"


def _send(image, message):
    core = Core(image)
    core.cpu.mem_write(BUFFER, VALUES[message])
    core.call(f"set_{message}", BUFFER)
    size = core.call(f"send_{message}", WIRE)
    return core.executed, bytes(core.cpu.mem_read(WIRE, size))


def _receive(image, function, message, data):
    """The second of two frames, on a core that has never seen the values."""
    core = Core(image)
    core.cpu.mem_write(WIRE, data)
    assert [core.call(function, WIRE, len(data)) for _ in range(2)] == [1, 1]
    executed = core.executed
    core.call(f"get_{message}", BUFFER)
    assert core.cpu.mem_read(BUFFER, len(VALUES[message])) == VALUES[message]
    return executed


def _hostile(image):
    """The most instructions a byte, over streams that are made to cause work."""
    streams = [b"\x03", b"\x03\xaf\xef", b"\x03\xaf\xef\x1d", b"\x03\xaf\xef\x08"]
    streams = [unit * (4096 // len(unit)) for unit in streams] + [Random(0).randbytes(4096)]
    worst = {}
    for name, function in (("blocks", "receive_all"), ("bytewise", "receive_bytewise")):
        for size in (512, 4096):
            costs = []
            for stream in streams:
                core = Core(image)
                core.cpu.mem_write(WIRE, stream)
                core.call(function, WIRE, size - 1)
                costs.append(core.executed / (size - 1))
            worst[f"{name}_{size}"] = round(max(costs), 1)
    return worst


def measure(contestants=tuple(CONTESTANTS)):
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name in contestants:
            image = build(name, Path(scratch) / name)
            for message in VALUES:
                sent, data = _send(image, message)
                ways = {f"rx_{message}": f"receive_{message}"}
                if name in ("firmgen", "textbook"):
                    ways[f"rx_{message}_bytewise"] = "receive_bytewise"
                if name == "firmgen":
                    ways[f"rx_{message}_range_checked"] = "receive_and_check"
                for key, function in ways.items():
                    results.setdefault(key, {})[name] = _receive(image, function, message, data)
                results.setdefault(f"tx_{message}", {})[name] = sent
            if name == "firmgen":
                results["hostile_per_byte"] = _hostile(image)
    return results
