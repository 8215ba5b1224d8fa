"""A protocol's two codecs at both ends, to hold against an outside package."""

from contextlib import contextmanager
from random import Random

from firmgen.host import build_library
from firmgen.spec import load
from firmgen.spec.ends import at_host
from pytests.emit.bridge import Codec
from pytests.emit.values import chunks, random_value

ROUNDS = 40


class Ends:
    def __init__(self, device, host):
        self.spec, self.p, self.rng = device.spec, device.protocol, Random(0)
        self._receivers = {"in": device, "out": host}

    def random(self, name, rounds=ROUNDS):
        (kind,) = (message for message in self.spec.messages if message.name == name)
        return [random_value(self.p, kind.body, self.rng) for _ in range(rounds)]

    def parse(self, data, way):
        """The messages and faults, on which C in pieces and Python agree."""
        codec = self._receivers[way]
        in_c = codec.parse(*chunks(data, self.rng))
        parser = self.p.parser(way)
        events = parser.feed(data) + parser.expire()
        assert repr(in_c) == repr(
            [(e.fault.name, e.error) if e.fault else e.message for e in events]
        )
        self.unknown = codec.unknown
        return [e.fault.name if e.fault else e.message for e in events]

    def agree(self, message, data, frame=None, *, is_checked=True):
        """`data` is how the outside package has it."""
        way = self.p.protocol.type_of(message).direction.replace("both", "in")
        assert self.p.encode(message, frame) == data
        assert self._receivers[way].encode(message, frame) == data
        assert self.parse(data, way) == [message]
        if is_checked:
            damaged = bytearray(data)
            damaged[self.rng.randrange(len(data))] ^= 1 << self.rng.randrange(8)
            found = [
                each
                for each in self.parse(bytes(damaged) + 2 * data, way)
                if not isinstance(each, str)
            ]
            assert found in ([message], 2 * [message], 3 * [message]), (damaged.hex(), found)


@contextmanager
def ends_of(spec):
    spec = load(spec)
    with Codec(build_library(spec)) as device:
        if all(message.direction == "both" for message in spec.messages):
            yield Ends(device, device)
            return
        with Codec(build_library(at_host(spec))) as host:
            host.protocol = device.protocol
            yield Ends(device, host)
