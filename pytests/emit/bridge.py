"""Drives the generated C codec with the Python codec's messages, to compare the two."""

from fractions import Fraction

from firmgen.spec.model import Number, Struct
from firmgen.spec.names import c_count, c_member, python_class, python_member

GUARD = b"\xa5" * 8


class Codec:
    def __init__(self, library, link=None):
        self.spec, self.protocol, self.ffi = library.spec, library.protocol, library.ffi
        self.link = next(each for each in self.spec.links if link in (None, each.name))
        self._instance = library.open()
        self._messages = {python_class(message.name): message for message in self.spec.messages}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._instance.close()

    def c(self, name):
        return getattr(self._instance.lib, f"{self.spec.prefix}_{name}")

    def new(self, name, *initial):
        return self.ffi.new(f"{self.spec.prefix}_{name}_t *", *initial)

    def encode(self, message, frame=None):
        kind = self._messages[type(message).__name__]
        size = kind.max_line_bytes
        name = kind.name if frame in (None, kind.frame.name) else f"{kind.name}_in_{frame}"
        frame = self.ffi.new("uint8_t[]", bytes(size) + GUARD)
        value = [self.new(kind.name, _to_c(kind.body, message))] if kind.body.members else []
        used = self.c(f"encode_{name}")(*value, frame, size)
        assert bytes(frame)[size:][: len(GUARD)] == GUARD
        return bytes(frame)[:used]

    def parse(self, *chunks, with_checks=False, asked=None):
        """Each message, and each fault as its name and code. The line then falls silent."""
        parser, message = self.new(f"{self.link.name}_parser"), self.new("any_message")
        found, self.unknown = [], []
        if asked:
            parser.asked = [each.name for each in self.spec.messages].index(asked)

        def drain(function, *given):
            while (status := self._status(function(parser, *given, message))) != "MORE":
                if status == "UNKNOWN" and getattr(parser, "unknown_size", 0):
                    self.unknown.append(bytes(parser.unknown[0 : parser.unknown_size]))
                if status != "MESSAGE":
                    found.append((status, parser.error if parser.error > 0 else None))
                elif with_checks:
                    found.append((self._message(message), self.c("check")(message) or None))
                else:
                    found.append(self._message(message))

        for chunk in chunks:
            # Sized exactly, so that the sanitizer sees a read past the end.
            data = self.ffi.new("uint8_t[]", list(chunk))
            given = self.new("parse_input", [data, data + len(chunk)])
            drain(self.c(f"{self.link.name}_parse"), given)
            assert given.next == given.end
        if self.link.receive_frame.transport != "datagram":
            drain(self.c(f"{self.link.name}_expire"))
        return found

    def parse_in_python(self, *chunks):
        """As `parse` gives it with checks."""
        parser = self.protocol.parser("in", self.link.name)
        events = [event for chunk in chunks for event in parser.feed(chunk)] + parser.expire()
        frames = {kind.frame.name: kind.frame for kind in self.protocol.protocol.types}
        unknown = (e for e in events if e.frame and e.fault and e.fault.name == "UNKNOWN")
        self.unknown = [frames[e.frame].wrapping.unwrap(e.raw) for e in unknown]
        return [
            (e.fault.name, e.error) if e.fault else (e.message, self.protocol.check(e.message))
            for e in events
        ]

    def _status(self, status):
        name = self.ffi.typeof(f"{self.spec.prefix}_parse_status_t").elements[status]
        return name.removeprefix(f"{self.spec.prefix.upper()}_PARSE_")

    def _message(self, message):
        kind = self.spec.messages[message.kind]
        value = getattr(getattr(message, "as"), c_member(kind.name)) if kind.body.members else None
        return self._from_c(kind.body, value)

    def _item(self, field, value):
        return field.scaling.value_of(value) if field.scaling else self._from_c(field.type, value)

    def _from_c(self, kind, value):
        if isinstance(kind, Number) and kind.enum:
            names = getattr(self.protocol, python_class(kind.enum.name))
            return next((member for member in names if member == value), value)
        if not isinstance(kind, Struct):
            return value
        members = {}
        for field in kind.members:
            member = getattr(value, c_member(field.name))
            if field.kind == "union":
                case = _case_of(field, members[python_member(field.type.tag.name)])
                member = case and self._from_c(case.type, getattr(member, c_member(case.name)))
            elif field.type == "string":
                member = self.ffi.string(member).decode(errors="surrogateescape")
            elif field.count:
                count = getattr(value, c_count(field)) if c_count(field) else field.count.high
                member = [self._item(field, item) for item in member[0:count]]
                member = bytes(member) if field.type == "bytes" else member
            else:
                member = self._item(field, member)
            members[python_member(field.name)] = member
        return getattr(self.protocol, python_class(kind.name))(**members)


def _case_of(field, tag):
    return next(
        (case.field for case in field.type.cases if tag in case.tags or not case.tags), None
    )


def _item_to_c(field, value):
    if scaling := field.scaling:
        return round((Fraction(value) - scaling.offset) / scaling.scale)
    return _to_c(field.type, value)


def _to_c(kind, value):
    if not isinstance(kind, Struct):
        return value
    members = {}
    for field in kind.members:
        member = getattr(value, python_member(field.name))
        if count := c_count(field):
            members[count] = len(member)
        if field.kind == "union":
            case = _case_of(field, getattr(value, python_member(field.type.tag.name)))
            member = {c_member(case.name): _to_c(case.type, member)} if case else {}
        elif field.type == "string":
            member = member.encode(errors="surrogateescape")
        elif field.count:
            member = [_item_to_c(field, item) for item in member]
        else:
            member = _item_to_c(field, member)
        members[c_member(field.name)] = member
    return members
