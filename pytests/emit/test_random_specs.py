"""Whatever the checker accepts compiles, and both its codecs do what the interpreter does.

RANDOM_SPECS=1000 in the environment makes a longer run.
"""

import os
from dataclasses import asdict
from random import Random

import pytest
import yaml

from firmgen import emit
from firmgen.host import build_library
from firmgen.spec import SpecError, load
from firmgen.toolchain import targets, tools
from pytests.emit import interpreter
from pytests.emit.bridge import Codec
from pytests.emit.random_specs import SpecMaker
from pytests.emit.values import chunks, damaged, random_value

SPECS = int(os.environ.get("RANDOM_SPECS", "40"))


def accepted_spec(rng, path, **options):
    while True:
        path.write_text(yaml.safe_dump(SpecMaker(rng).spec(**options), sort_keys=False))
        try:
            return load(path)
        except SpecError as error:
            assert all(mistake.place.line > 1 for mistake in error.mistakes)


def portable(render):
    def edited(*arguments):
        old, new = b"IS_LITTLE_ENDIAN true", b"IS_LITTLE_ENDIAN false"
        return {name: data.replace(old, new) for name, data in render(*arguments).items()}

    return edited


def plain(value):
    """Comparable whatever an integer's class, and even if it is a NaN."""
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    return repr(value) if isinstance(value, float) else value


def check_other_payload(codec, kind, values, rng):
    """A sound frame round damaged data holds the same message for all three, or none."""
    frame, sound = kind.frame, interpreter.pack(kind.body, values)
    headers, payload = interpreter.headers_of(kind, values), damaged(sound or b"\0", rng)
    if not frame.part("length") and not frame.is_delimited:
        payload = payload.ljust(len(sound), b"\1")[: len(sound)]
    if not 0 < frame.overhead + len(payload) <= codec.spec.frames[frame]:
        return
    if (length := frame.part("length")) and len(payload) + frame.length_bias > length.high:
        return
    data = interpreter.on_line(frame.transport, interpreter.frame_round(kind, headers, payload))
    expected = interpreter.read(
        [m for m in codec.link.incoming if m.id == kind.id], headers, payload
    )
    for ((found, _),) in (codec.parse(data, with_checks=True), codec.parse_in_python(data)):
        if not isinstance(found, str):
            name = codec.protocol.protocol.type_of(found).name
            assert (name, plain(asdict(found))) == (expected[0].name, plain(expected[1]))
        else:
            assert found == "IGNORED" or expected is None


@pytest.mark.native
@pytest.mark.parametrize("seed", range(SPECS))
def test_the_codecs_agree(tmp_path, monkeypatch, seed):
    rng = Random(seed)
    if seed % 2:  # The code for a machine that is not known to be little-endian.
        monkeypatch.setattr(emit, "render_c", portable(emit.render_c))
    spec = accepted_spec(rng, tmp_path / "random.yaml")
    frame = spec.links[0].receive_frame
    with Codec(build_library(spec)) as codec:
        p, packets = codec.protocol, []
        for kind in spec.messages * 12:
            message = random_value(p, kind.body, rng)
            data = p.encode(message)
            assert codec.encode(message) == data == interpreter.encode(kind, asdict(message))
            unfiltered = p.wire.Parser(
                p.protocol.select(kind.direction.replace("both", "in")), filtered=False
            )
            assert [event.message for event in unfiltered.feed(data)] == [message]
            if kind.incoming:
                found = codec.parse(data, with_checks=True)
                assert found == codec.parse_in_python(data)
                assert found in ([(message, p.check(message))], [("IGNORED", None)])
                packets.append(data)
                check_other_payload(codec, kind, asdict(message), rng)

        for _ in range(30):
            pieces = [
                damaged(d, rng) if rng.random() < 0.5 else d for d in rng.choices(packets, k=4)
            ]
            expected = repr(codec.parse_in_python(*pieces))  # NaN is not equal to itself
            assert repr(codec.parse(*pieces, with_checks=True)) == expected
            if frame.transport != "datagram":
                recut = chunks(b"".join(pieces), rng)
                assert repr(codec.parse(*recut, with_checks=True)) == expected


@pytest.mark.parametrize("seed", range(SPECS // 3))
def test_firmware_compiles_for_the_cortex_m3(tmp_path, seed):
    spec = accepted_spec(Random(f"tasks {seed}"), tmp_path / "random.yaml", with_tasks=True)
    emit.update(emit.render(spec), tmp_path / "out")
    # Without firmgen's own flags, as in a build of the user's.
    includes = [f"-I{path}" for path in targets.arm("qemu").folders(tmp_path / "out")]
    sources = sorted((tmp_path / "out").glob("*.c"))
    flags = [*targets.ARM_CPU, *targets.STRICT_C, "-O2", *includes]
    tools.run([targets.ARM_CC, *flags, "-c", *sources], cwd=tmp_path)
    assert len(list(tmp_path.glob("*.o"))) == len(sources)
