"""Random specs that use every part of the language. Most of them are valid."""

from firmgen.spec.checksums import CATALOGUE
from firmgen.spec.fields import built_in_type

NAMES = "a b in out end size i class switch int errno length frame start value message".split()  # noqa: SIM905
ERRORS = ["first", "second", "third"]


class SpecMaker:
    def __init__(self, rng):
        self.rng = rng
        self.constants = {}
        self.enums = {}
        self.types = {}

    def spec(self, *, with_tasks=False):
        rng = self.rng
        for name in ("mode", "kind")[: rng.randint(0, 2)]:
            self.enums[name] = self._enum()
        for index in range(rng.randint(0, 3)):
            self.types[f"part{index}"] = self._orders() | {
                "fields": self._fields(may_be_open=False)
            }
        frames = {name: self._frame(with_tasks) for name in ("up", "down")[: rng.randint(1, 2)]}
        link = {"receive_frame": "up", "send_frame": list(frames)[-1]}
        messages = {}
        for index in range(rng.randint(1, 5)):
            way = "in" if index == 0 else rng.choice(["in", "out", "both"][: 4 - len(frames)])
            frame = frames[link["send_frame" if way == "out" else "receive_frame"]]
            messages[f"m{index}"] = self._message(index, frame) | {"direction": way}
        spec = {
            "format": 1,
            "name": "random",
            **self._orders(),
            "constants": self.constants,
            "errors": dict(zip(ERRORS, rng.sample(range(1, 200), 3), strict=True)),
            "enums": self.enums,
            "types": self.types,
            "frames": frames,
            "links": {"line": link},
            "messages": messages,
        }
        if with_tasks:
            self._add_tasks(spec, link)
        return spec

    def _maybe(self, chance=0.3, **keys):
        return keys if self.rng.random() < chance else {}

    def _error(self):
        return self._maybe(0.6, error=self.rng.choice(ERRORS))

    def _byte_order(self):
        return self._maybe(byte_order=self.rng.choice(["little", "big"]))

    def _orders(self):
        return self._byte_order() | self._maybe(
            bit_order=self.rng.choice(["lsb_first", "msb_first"])
        )

    def _named(self, value):
        """The value, or a constant that holds it."""
        if self.rng.random() < 0.7 or value == -(2**63):
            return value
        name = f"k{len(self.constants)}"
        self.constants[name] = value
        return name

    def _within(self, kind):
        number = built_in_type(kind)
        choices = [number.low, number.high, self.rng.randint(number.low, number.high), 0, 1]
        return self.rng.choice(choices)

    def _integer(self, bits=None):
        bits = bits or self.rng.choice([8, 8, 8, 16, 16, 24, 32, 40, 48, 56, 64])
        return f"{'u' if bits == 1 else self.rng.choice('uui')}{bits}"

    def _enum(self):
        kind = self._integer()
        values = self.rng.choice([range(3), {0, *(self._within(kind) for _ in range(3))}])
        return {"type": kind, "values": {f"v{n}": value for n, value in enumerate(sorted(values))}}

    def _checksum(self):
        rng = self.rng
        if rng.random() < 0.75:
            return rng.choice(["xor", "xor", "xor", *CATALOGUE])
        width = rng.choice([8, 16, 32])
        numbers = {key: rng.getrandbits(width) | 1 for key in ("poly", "init", "xorout")}
        return {
            "width": width,
            "refin": rng.random() < 0.5,
            "refout": rng.random() < 0.5,
            **numbers,
        }

    def _limited(self, kind):
        low, high = sorted(self._within(kind) for _ in range(2))
        upper = self.rng.choice([{"max": self._named(high)}, {"below": high + 1}])
        limits = self._maybe(0.4, min=self._named(low)) | self._maybe(0.4, **upper)
        return {"type": kind, **limits, **self._error()}

    def _scalar(self):
        rng = self.rng
        choices = [
            lambda: self._limited(self._integer()) | self._byte_order(),
            lambda: self._limited(self._integer()),
            lambda: {"type": rng.choice(["f32", "f64"]), **self._maybe(min=-0.1, max=1e20)},
            lambda: {"type": "bool", **self._maybe(bits=rng.choice([16, 32, 64]))},
            lambda: {"type": rng.choice([*self.enums, "u8"]), **self._error()},
            lambda: {"type": rng.choice([*self.types, "i8"]), **self._error()},
            lambda: {"type": rng.choice([*self.types, "u8"])},
        ]
        return rng.choice(choices)()

    def _bit_fields(self):
        rng = self.rng
        left, fields = 8 * rng.choice([1, 1, 2, 3, 4, 5, 8]), []
        while left:
            bits = rng.randint(1, left - (not fields))
            kind, left = self._integer(bits), left - bits
            choices = [self._limited(kind), {"type": "bool", "bits": bits}]
            choices += [{"type": kind, "value": self._within(kind)}]
            choices += [{"type": name, "bits": bits} for name in self.enums if 2 < bits <= 8]
            fields.append(rng.choice(choices))
        return fields

    def _item(self):
        return self.rng.choice(
            [self._scalar(), self._scalar(), {"type": "bytes"}, {"type": "string"}]
        )

    def _varying(self):
        high = self.rng.choice([1, 2, 3, 7, 9, 20])
        low = self.rng.choice([0, 0, self.rng.randrange(high)])
        return self._item() | {"min_count": low, "max_count": self._named(high)}

    def _fields(self, *, may_be_open, is_fixed=False):
        rng = self.rng
        names = iter(rng.sample(NAMES, len(NAMES)) + [f"f{n}" for n in range(300)])
        fields = {}
        for _ in range(rng.randint(0 if may_be_open else 1, 4)):
            choice = rng.randrange(5 if is_fixed else 7)
            if choice < 2:
                kind = self._integer()
                others = [
                    {"checksum": self._checksum()},
                    {"type": kind, "value": self._within(kind)},
                ]
                fields[next(names)] = rng.choice([self._scalar(), self._scalar(), *others])
            elif choice < 4:
                fields |= {next(names): field for field in self._bit_fields()}
            elif choice == 4:
                fields[next(names)] = self._item() | {"count": self._named(rng.randint(1, 5))}
            else:
                counter, target, bits = next(names), next(names), rng.choice([8, 16, 12, 24, 32])
                key = rng.choice(["count_of", "size_of"])
                fields[counter] = {"type": f"u{bits}", key: target, **self._maybe(plus=2)}
                if bits == 12:
                    fields[next(names)] = rng.choice(["u4", "i4", "u44"])
                fields[target] = self._varying()
        if may_be_open and not is_fixed and rng.random() < 0.4:
            long_bytes = {"type": "bytes", "max_count": rng.choice([253, 254, 600])}
            fields[next(names)] = rng.choice([self._varying(), self._varying(), long_bytes])
        return fields

    def _frame(self, with_tasks):
        rng = self.rng
        transport = rng.choice(
            ["stream"] * 4 + ["xbee", "slip", "cobs"] + ["datagram"] * (not with_tasks)
        )

        def word(kind):
            return {
                kind: rng.choice(["u8", "u8", "u16", "u24", "u32", "u64"]),
                **self._byte_order(),
            }

        def sync():
            return {"sync": rng.choices([0x7E, 3, 0xAA, 0], k=rng.randint(1, 6)), **self._error()}

        before = self._maybe(0.7, size=word("length") | self._error())
        before |= self._maybe(0.8, type=word("id") | self._error())
        anywhere = self._maybe(0.4, to=word("header") | self._maybe(0.5, accept=[1, 7]))
        anywhere |= self._maybe(0.8, sum={"checksum": self._checksum(), **self._error()})
        anywhere |= self._maybe(origin=word("header")) | self._maybe(mark=sync())
        parts = [*rng.sample(list(before.items()), len(before)), ("data", "payload")]
        for part in anywhere.items():
            parts.insert(rng.randint(0, len(parts)), part)
        if transport == "xbee" or rng.random() < 0.7:
            parts.insert(0, ("start", {"sync": 0x7E} if transport == "xbee" else sync()))

        names = [name for name, _ in parts]
        at = names.index("data")
        for name, part in parts:
            if name in ("size", "sum") and rng.random() < 0.6:
                first, last = rng.choice(names[: at + 1]), rng.choice(names[at:])
                if name == "sum" and rng.random() < 0.3:
                    first, last = sorted(rng.sample(names, 2), key=names.index)
                part |= {"from": first, "to": last} | self._maybe(0.3 * (name == "size"), plus=3)
        frame = {"transport": transport, "parts": dict(parts), **self._maybe(timeout_ms=20)}
        frame |= self._maybe(0.25 * (transport == "stream"), timeout_ms=5, resync="silence")
        return frame | self._maybe(max_bytes=250)

    def _message(self, index, frame):
        rng, parts = self.rng, frame["parts"]
        is_fixed = frame["transport"] in ("stream", "xbee") and "size" not in parts
        fields = self._fields(may_be_open=True, is_fixed=is_fixed)
        message = self._orders() | {"header": {}}
        if "type" in parts:
            message["id"] = rng.choice([index, 255 - index, 0x7D])
        if message.get("id", 0x7D) == 0x7D:
            fields = {"tag": {"type": "u8", "value": index}} | fields
        for name in ("to", "origin"):
            if name in parts and rng.random() < 0.5:
                bits = int(parts[name]["header"][1:])
                fields[f"via_{name}"] = self._limited(self._integer(bits)) | {"in": name}
            elif name in parts:
                message["header"][name] = self._named(7)
        message |= self._maybe(0.5 * ("max_bytes" in frame), ignores_extra_bytes=True)
        return message | {"fields": fields}

    def _add_tasks(self, spec, link):
        rng, tasks = self.rng, {}

        def task(name, **keys):
            keys = {"priority": rng.randint(1, 62), "stack_bytes": 512, **keys}
            tasks.setdefault(name, keys)
            return name

        def boxes(**keys):
            return {f"box{n}{len(keys)}": {"carries": t, **keys} for n, t in enumerate(self.types)}

        def extras():
            return self._maybe(queues=boxes(depth=rng.randint(1, 3))) | self._maybe(
                mailboxes=boxes()
            )

        link |= {"usart": rng.randint(1, 5), "baud": 57600, "parser": task("reader")}
        for message in spec["messages"].values():
            way = message.pop("direction")
            if way != "out":
                message["to"] = task(rng.choice(["main", "class"]), **extras())
            if way != "in":
                message["from"] = link["framer"] = task("writer", inbox=rng.randint(1, 3))
        if rng.random() < 0.5:
            task("worker", instances=rng.randint(1, 3), **extras())
        if rng.random() < 0.5:
            timers = {"beat": {"every_ms": 5}} | self._maybe(once={"after_ms": self._named(9)})
            tasks[task(rng.choice(["main", "clock"]))]["timers"] = timers
        spec |= (
            {"tasks": tasks} | self._maybe(mutexes={"lock": {}}) | self._maybe(watchdog_ms=20_000)
        )
