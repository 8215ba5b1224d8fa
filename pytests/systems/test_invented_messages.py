"""How often the C parser finds a message that nobody sent, in a frame with one flipped bit."""

from pathlib import Path
from random import Random

import pytest

from firmgen.host import build_library
from firmgen.spec import load
from pytests.emit.bridge import Codec
from pytests.emit.values import random_value
from pytests.support import ROOT, edited

TRIES = 2000


def is_flagged(value):
    """Whether a hash inside the message has caught the damage."""
    members = vars(value).values() if hasattr(value, "__dataclass_fields__") else []
    return not getattr(value, "is_intact", True) or any(map(is_flagged, members))


def invented(spec: Path, only=None):
    rng, count = Random(0), 0
    with Codec(build_library(spec)) as codec:
        p, incoming = codec.protocol, codec.link.incoming
        kinds = [kind for kind in incoming or codec.link.outgoing if only in (None, kind.name)]
        for _ in range(TRIES):
            sent = random_value(p, rng.choice(kinds).body, rng)
            data = bytearray(p.encode(sent))
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            if incoming:
                found = [each for each in codec.parse(data) if not isinstance(each, tuple)]
            else:
                parser = p.parser("out")
                found = [e.message for e in parser.feed(data) + parser.expire() if e.message]
            count += sum(each != sent and not is_flagged(each) for each in found)
    print(f"{spec.stem}: {count} invented in {TRIES} damaged frames")
    return count


@pytest.mark.parametrize("spec", sorted((ROOT / "spec").glob("*.yaml")), ids=lambda path: path.stem)
def test_damage_invents_messages_only_where_there_is_no_checksum(spec):
    assert (invented(spec) == 0) == bool(load(spec).checksums)
    assert not load(spec).warnings


def test_hunting_would_invent_instructions_and_is_warned_of(tmp_path):
    servo = ROOT / "spec/hexapod_servo.yaml"
    assert (invented(servo, "set_positions"), load(servo).warnings) == (0, ())
    hunting = edited(tmp_path, ("    resync: silence\n", ""), source=servo)
    assert invented(hunting, "set_positions") > 20
    (warning,) = load(hunting).warnings
    assert ":14:3: warning: damage can invent a message" in warning
    assert not load(edited(tmp_path, (": silence", ": next_byte"), source=servo)).warnings
