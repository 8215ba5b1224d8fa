"""What a spec means, slowly and plainly: a bit at a time, from the model's fields alone.

It shares nothing with the plan, so it can judge both codecs. Values are dicts by Python's names.
"""

import struct

from firmgen.spec.names import python_member


class Misfit(Exception):
    pass


def checksum(algorithm, data):
    modulus, value = 2**algorithm.width, 0
    if algorithm.kind == "crc":
        value = algorithm.init
        for byte in data:
            for bit in f"{byte:08b}"[:: -1 if algorithm.refin else 1]:
                carry = (value >= modulus // 2) != int(bit)
                value = 2 * value % modulus ^ (algorithm.poly if carry else 0)
        digits = f"{value:0{algorithm.width}b}"
        return int(digits[::-1] if algorithm.refout else digits, 2) ^ algorithm.xorout
    if algorithm.kind == "internet":
        for high, low in zip(data[::2], data[1::2] + b"\0", strict=False):
            value = sum(divmod(value + 256 * high + low, modulus))
        return modulus - 1 - value
    if algorithm.kind == "sum":
        return {None: sum(data), "ones": ~sum(data), "twos": -sum(data)}[
            algorithm.complement
        ] % modulus
    for byte in data:
        value ^= byte
    return value


def to_raw(number, value):
    if number.kind == "float":
        return int.from_bytes(struct.pack(">f" if number.bits == 32 else ">d", value))
    return value % 2**number.bits


def from_raw(number, raw):
    if number.kind == "float":
        return struct.unpack(">f" if number.bits == 32 else ">d", raw.to_bytes(number.bits // 8))[0]
    if number.kind == "bool":
        return raw != 0
    return raw - 2**number.bits if raw > number.high else raw


def places(layout, field, at):
    """Where each bit of a number lies, from its lowest up, as 8 × byte + bit."""
    bits = field.type.bits
    if at % 8 == 0 and bits % 8 == 0:
        starts = range(at, at + bits, 8)[:: 1 if field.order == "little" else -1]
        return [start + bit for start in starts for bit in range(8)]
    return (
        [place ^ 7 for place in range(at, at + bits)][::-1]
        if layout.msb_first
        else range(at, at + bits)
    )


def pack(layout, values):
    ones, at = set(), 0

    def so_far():
        return sum(2**place for place in ones).to_bytes(at // 8, "little")

    def put_bytes(data):
        nonlocal at
        ones.update(at + bit for bit in range(8 * len(data)) if data[bit // 8] >> bit % 8 & 1)
        at += 8 * len(data)

    def items_of(field):
        value = values[python_member(field.name)]
        if field.kind == "string":
            value = value.encode(errors="surrogateescape")
            return value.ljust(field.count.low, b"\0")
        return value if field.count else [value]

    def size_of(field):
        if field.kind == "struct":
            return sum(len(pack(field.type, item)) for item in items_of(field))
        return len(items_of(field)) * (field.type.bits // 8 if field.kind == "number" else 1)

    for field in (field for field in layout.fields if not field.header):
        if field.kind == "checksum":
            put_bytes(checksum(field.type, so_far()).to_bytes(field.type.size, field.order))
            continue
        if measure := field.measure:
            (target,) = (other for other in layout.fields if other.name == measure.target)
            amount = len(items_of(target)) if measure.unit == "items" else size_of(target)
            items = [amount + measure.plus]
        else:
            items = items_of(field) if field.constant is None else [field.constant]
        for item in items:
            if field.kind == "number":
                raw = to_raw(field.type, item)
                ones.update(p for n, p in enumerate(places(layout, field, at)) if raw >> n & 1)
                at += field.type.bits
            else:
                put_bytes(pack(field.type, item) if field.kind == "struct" else [item])
    return so_far()


def unpack(layout, data):
    """Gives the values, and how many bytes they took."""
    values, told, at = {}, {}, 0

    def take(field, end):
        nonlocal at
        if field.kind == "struct":
            value, size = unpack(field.type, data[at // 8 : end])
            at += 8 * size
            return value
        bits = {
            "number": getattr(field.type, "bits", 0),
            "checksum": getattr(field.type, "width", 0),
        }
        start, at = at, at + bits.get(field.kind, 8)
        if at > 8 * end:
            raise Misfit
        if field.kind == "number":
            where = enumerate(places(layout, field, start))
            return from_raw(field.type, sum((data[p // 8] >> p % 8 & 1) << n for n, p in where))
        raw = int.from_bytes(data[start // 8 : at // 8], field.order)
        return raw == checksum(field.type, data[: start // 8]) if field.kind == "checksum" else raw

    def take_array(field):
        unit, amount = told.get(field.name, ("bytes", len(data) - at // 8))
        if field.count.is_fixed:
            unit, amount = "items", field.count.low
        end, items = at // 8 + amount if unit == "bytes" else len(data), []
        if amount < 0 or end > len(data):
            raise Misfit
        while at < 8 * end if unit == "bytes" else len(items) < amount:
            items.append(take(field, end))
        if not field.count.low <= len(items) <= field.count.high:
            raise Misfit
        if field.kind == "string":
            return bytes(items).split(b"\0")[0].decode(errors="surrogateescape")
        return bytes(items) if field.kind == "bytes" else items

    for field in (field for field in layout.fields if not field.header):
        value = take_array(field) if field.count else take(field, len(data))
        if field.measure:
            told[field.measure.target] = (field.measure.unit, value - field.measure.plus)
        elif field.constant is None:
            values[python_member(field.name)] = value
        elif value != field.constant:
            raise Misfit
    return values, at // 8


def headers_of(message, values):
    carried = (field for field in message.body.fields if field.header)
    return message.header | {
        f.header: to_raw(f.type, values[python_member(f.name)]) for f in carried
    }


def frame_round(message, headers, payload):
    """Before escaping."""
    parts = message.frame.parts
    pieces = {part.name: part.sync or bytes(part.size) for part in parts}
    pieces[message.frame.part("payload").name] = payload
    for part in sorted(parts, key=lambda part: part.kind == "checksum"):
        covered = b"".join(pieces[name] for name in part.covers)
        value = {
            "length": len(covered) + part.plus,
            "id": message.id,
            "header": headers.get(part.name),
            "checksum": part.checksum and checksum(part.checksum, covered),
        }.get(part.kind)
        if value is not None:
            pieces[part.name] = value.to_bytes(part.size, part.order)
    return b"".join(pieces.values())


def on_line(transport, frame):
    if transport == "xbee":
        escapes = {byte: [0x7D, byte ^ 0x20] for byte in b"\x7e\x7d\x11\x13"}
        return frame[:1] + bytes(b for byte in frame[1:] for b in escapes.get(byte, [byte]))
    if transport == "slip":
        escapes = {0xC0: [0xDB, 0xDC], 0xDB: [0xDB, 0xDD]}
        return bytes([0xC0, *(b for byte in frame for b in escapes.get(byte, [byte])), 0xC0])
    if transport == "cobs":
        runs = frame.split(b"\0")
        blocks = [run[at : at + 254] for run in runs for at in range(0, len(run) + 1, 254)]
        return b"".join(bytes([len(block) + 1]) + block for block in blocks) + b"\0"
    return frame


def encode(message, values):
    frame = frame_round(message, headers_of(message, values), pack(message.body, values))
    return on_line(message.frame.transport, frame)


def read(candidates, headers, payload):
    """The first message that the payload fits, with its values; or None."""
    for message in candidates:
        try:
            values, size = unpack(message.body, payload)
        except Misfit:
            continue
        if size == len(payload) or message.ignores_extra_bytes:
            for field in (field for field in message.body.fields if field.header):
                values[python_member(field.name)] = from_raw(field.type, headers[field.header])
            return message, values
    return None
