"""Like for like: twenty of MAVLink's common messages, with a CRC-16, beside its own code."""

import tempfile
import timeit
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pymavlink
import yaml
from pymavlink.dialects.v10 import common
from pymavlink.dialects.v20 import common as common2
from pymavlink.generator.mavparse import MAVXML

from firmgen import emit
from firmgen.host import load_protocol
from firmgen.importers import import_mavlink
from firmgen.spec import load
from firmgen.spec.names import python_class
from firmgen.toolchain.targets import ARM_CC, ARM_CPU
from pytests.benchmarks.core import BUFFER, Core
from pytests.emit.values import random_value
from pytests.support import BIN, run

PEERS = Path(__file__).with_name("peers")
DIALECTS = Path(pymavlink.__file__).parent / "dialects"
NAMES = """
    heartbeat sys_status system_time ping param_value gps_raw_int raw_imu scaled_pressure attitude
    attitude_quaternion local_position_ned global_position_int servo_output_raw mission_item
    rc_channels vfr_hud command_long command_ack encapsulated_data statustext
    """.split()  # noqa: SIM905
TIMED = ("attitude", "encapsulated_data")
TARGETS = {"receive_36": 6, "receive_263": 6, "send_36": 2.8, "send_263": 2.8, "flash_bytes": 1}
TARGETS |= {"python_decode": 1.5, "python_encode": 1.5}
TARGETS |= {f"v2_receive_{size}": 6 for size in (14, 40, 267)}
TARGETS |= {f"v2_send_{size}": 2.8 for size in (14, 40, 267)}
"""How many times better than theirs."""


def write_dialect(folder, version=1):
    root, messages = ElementTree.Element("mavlink"), ElementTree.Element("messages")
    ElementTree.SubElement(root, "version").text = "3"
    root.append(messages)
    for name in ("minimal", "standard", "common"):
        found = ElementTree.parse(DIALECTS / f"v{version}0" / f"{name}.xml").iter("message")
        messages.extend(message for message in found if message.get("name").lower() in NAMES)
    for field in messages.iter("field"):
        field.attrib.pop("enum", None)
    ElementTree.ElementTree(root).write(folder / "some.xml")
    return folder / "some.xml"


def write_spec(folder):
    """The frame lacks MAVLink's one extra byte of CRC input."""

    def field(source):
        kind = source.type.replace("uint", "u").replace("int", "i").removesuffix("_t")
        kind = {"float": "f32", "char": "string"}.get(kind, kind)
        count = {"count": source.array_length} if source.array_length else {}
        return {"type": "bytes" if kind == "u8" and count else kind, **count}

    headers = ("sequence", "system", "component")
    parts = {"start": {"sync": 0xFE}, "length": {"length": "u8"}}
    parts |= {name: {"header": "u8"} for name in headers} | {"id": {"id": "u8"}, "data": "payload"}
    parts["crc"] = {"checksum": "crc-16/mcrf4xx", "from": "length"}
    messages = {
        message.name.lower(): {
            "id": message.id,
            "header": {"system": 1, "component": 2},
            "fields": {"sequence": {"type": "u8", "in": "sequence"}}
            | {each.name: field(each) for each in message.ordered_fields},
        }
        for message in MAVXML(str(write_dialect(folder)), "1.0").message
    }
    spec = {"format": 1, "name": "mav", "frames": {"v1": {"parts": parts}}, "links": {"line": {}}}
    (folder / "mav.yaml").write_text(yaml.safe_dump(spec | {"messages": messages}, sort_keys=False))
    return load(folder / "mav.yaml")


def write_sources(folder, version=1):
    spec = (
        write_spec(folder)
        if version == 1
        else import_mavlink(write_dialect(folder, 2), folder / "mav.yaml")
    )
    emit.update(emit.render_c(spec), folder / "ours")
    options = ["--lang=C", f"--wire-protocol={version}.0", "--no-validate", "-o", folder]
    run(BIN / "python", "-m", "pymavlink.tools.mavgen", *options, folder / "some.xml")
    listed = " ".join(f"X({name}, {name.upper()})" for name in NAMES)
    (folder / "messages.h").write_text(f"#define MESSAGES(X) {listed}\n")
    return {
        "firmgen": [PEERS / "common_firmgen.c", *sorted(folder.glob("ours/*.c"))],
        "mavgen": [PEERS / "common_mavgen.c"],
    }


def link(folder, sources, level):
    """Against the full newlib for speed, and its small one for size."""
    flags = [*ARM_CPU, level, "-DNDEBUG", "-w", f"-I{folder}", f"-I{folder}/ours", "-nostartfiles"]
    flags += ["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections,--entry=receive"]
    flags += [f"-Wl,-u,send_{name}" for name in NAMES] + ["-Wl,-Tdata=0x20000"]
    run(
        ARM_CC, *flags, *["--specs=nano.specs"] * (level == "-Os"), *sources, "-o", folder / "image"
    )
    return folder / "image"


def instructions(image, name):
    """To send and to receive. A fresh core must then send the same payload."""
    sender, receiver = Core(image), Core(image)
    sender.cpu.mem_write(sender.symbols["value"], Random(0).randbytes(264))
    size = sender.call(f"send_{name}", BUFFER)
    frame = bytes(sender.cpu.mem_read(BUFFER, size))
    receiver.cpu.mem_write(BUFFER, frame)
    assert [receiver.call("receive", BUFFER, size) for _ in range(2)] == [1, 1]
    received = receiver.executed
    assert receiver.call(f"send_{name}", BUFFER + 512) == size
    assert receiver.cpu.mem_read(BUFFER + 512, size)[6:-2] == frame[6:-2] != bytes(size - 8)
    return {f"receive_{size}": received, f"send_{size}": sender.executed}


def measure_c():
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for contestant, sources in write_sources(folder).items():
            image, figures = link(folder, sources, "-O2"), {}
            for name in TIMED:
                figures |= instructions(image, name)
            text, data = run("arm-none-eabi-size", link(folder, sources, "-Os")).stdout.split()[6:8]
            for key, figure in (figures | {"flash_bytes": int(text) + int(data)}).items():
                results.setdefault(key, {})[contestant] = figure
    return results


def sample_frames():
    """Of MAVLink 2: two whole ones, and one whose zeros are cut."""
    mav = common2.MAVLink(None, 1, 2)
    messages = (
        mav.attitude_encode(1, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6),
        mav.encapsulated_data_encode(1, range(1, 254)),
        mav.command_ack_encode(400, 0),
    )
    return {message.get_type().lower(): message.pack(mav) for message in messages}


def measure_version_2():
    """An imported spec, on the very bytes that mavgen's code gets."""
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for contestant, sources in write_sources(folder, 2).items():
            image = link(folder, sources, "-O2")
            for name, frame in sample_frames().items():
                core, size = Core(image), len(frame)
                core.cpu.mem_write(BUFFER, frame)
                assert [core.call("receive", BUFFER, size) for _ in range(2)] == [1, 1]
                results.setdefault(f"v2_receive_{size}", {})[contestant] = core.executed
                assert core.call(f"send_{name}", BUFFER + 512) == size
                assert core.cpu.mem_read(BUFFER + 512, size) == frame
                results.setdefault(f"v2_send_{size}", {})[contestant] = core.executed
    return results


def measure_python(rounds=100):
    """Microseconds a message, over all twenty in turn: the best of seven runs."""
    assert common.mcrf4xx, "without fastcrc, pymavlink would be held back"
    with tempfile.TemporaryDirectory() as scratch:
        spec = write_spec(Path(scratch))
    p, mav = load_protocol(spec), common.MAVLink(None, 1, 2)
    ours = [random_value(p, message.body, Random(0)) for message in spec.messages]
    theirs = []
    for message, value in zip(spec.messages, ours, strict=True):
        assert type(value).__name__ == python_class(message.name)
        kind = common.mavlink_map[message.id]
        values = (getattr(value, name.lower()) for name in kind.fieldnames)
        theirs.append(kind(*(each.encode() if isinstance(each, str) else each for each in values)))
    ours, theirs = ours * rounds, theirs * rounds
    our_stream, their_stream = b"".join(map(p.encode, ours)), b"".join(m.pack(mav) for m in theirs)
    assert len(our_stream) == len(their_stream)
    jobs = {
        ("python_decode", "firmgen"): lambda: [e.message for e in p.parser().feed(our_stream)],
        ("python_decode", "pymavlink"): lambda: common.MAVLink(None).parse_buffer(their_stream),
        ("python_encode", "firmgen"): lambda: [p.encode(message) for message in ours],
        ("python_encode", "pymavlink"): lambda: [message.pack(mav) for message in theirs],
    }
    results = {}
    for (key, contestant), job in jobs.items():
        assert len(list(filter(None, job()))) == len(ours)
        best = min(timeit.repeat(job, number=1, repeat=7))
        results.setdefault(key, {})[contestant] = round(1e6 * best / len(ours), 2)
    return results
