"""The C function that recognises a sound frame of one message, and unpacks it.

It is the parser's fast path. Knowing the message makes most of a frame constant, and it need not
say what is wrong with a frame that it turns down.
"""

from itertools import groupby

from ..spec.model import Message, Number
from ..spec.names import c_member
from .c_frames import Geometry, bytes_differ, constant_parts
from .c_syntax import (
    Function,
    Lines,
    Syntax,
    hexadecimal,
    plus,
    pointer,
    return_if,
)
from .c_unpack import can_fail, from_raw, has_output


def matcher(c: Syntax, message: Message) -> Function:
    return _Matcher(c, message).function()


class _Matcher:
    def __init__(self, c: Syntax, message: Message) -> None:
        self._c = c
        self._message = message
        self._frame = message.frame
        self._at = Geometry.of(message)
        self._known = constant_parts(message)
        if message.ignores_extra_bytes:
            self._at = Geometry(message.frame)
            self._known = {p: data for p, data in self._known.items() if p.kind != "length"}
        self._fewest = message.frame.overhead + message.body.sizes.low

    def function(self) -> Function:
        c, message = self._c, self._message
        checksums = self._frame.parts_of("checksum")
        wrong = self._constants_differ() + [f"({test})" for test in self._at.is_foreign(c)]
        wrong += [self._at.checksum_differs(part, self._known) for part in checksums]
        body = [
            *self._size(),
            *return_if(wrong, "0"),
            *self._unpack(),
            f"message->kind = {c.macro(f'message_{message.name}')};",
            f"return {self._at.size or 'size'};",
        ]
        if not any("frame" in line for line in body):
            body.insert(0, "(void)frame;")
        listed = "message_t *restrict message, const uint8_t *frame, size_t available"
        return Function(f"static inline size_t match_{message.name}({listed})", body)

    def _size(self) -> Lines:
        frame, message = self._frame, self._message
        if self._at.size:
            return return_if(
                [f"available {'!=' if frame.is_delimited else '<'} {self._at.size}"], "0"
            )
        if not (length := frame.part("length")):
            outside = [
                f"size < {self._fewest}",
                f"size > {frame.overhead + message.accepted_sizes.high}",
            ]
            return ["const size_t size = available;", *return_if(outside, "0")]

        wrong = self._at.length_outside(length, message.accepted_sizes)
        lines = []
        if frame.follows_payload(length):
            lines.append("const size_t size = available;")
        lines.append(self._at.declare_length(length))
        size = self._at.size_from("length")
        if not frame.follows_payload(length):
            lines.append(f"const size_t size = {size};")
            size = "size"
        return lines + return_if(
            [*wrong, f"available {'!=' if frame.is_delimited else '<'} {size}"], "0"
        )

    def _constants_differ(self) -> list[str]:
        """The id is left out, since it has led here."""
        tests = []
        for is_tested, group in groupby(
            self._frame.parts, lambda p: p in self._known and p.kind != "id"
        ):
            if not is_tested:
                continue
            run = list(group)
            data, start = b"".join(self._known[part] for part in run), self._at.start(run[0])
            if isinstance(start, int):
                found = bytes_differ("frame", start, data, self._fewest)
            else:
                found = [
                    f"frame[{self._at.start(run[0], index)}] != {hexadecimal(byte)}"
                    for index, byte in enumerate(data)
                ]
            tests += [*found[:-1], f"{found[-1]} /* {', '.join(part.name for part in run)} */"]
        return tests

    def _unpack(self) -> Lines:
        body, frame = self._message.body, self._frame
        target = f"message->as.{c_member(body.name)}"
        arguments = [f"&{target}"] * has_output(body) + [pointer("frame", frame.payload_offset)]
        call = f"unpack_{body.name}({', '.join(arguments)}"
        if not body.sizes.is_fixed:
            end = f"&frame[{plus('size', frame.payload_offset - frame.overhead)}]"
            is_wrong = "== NULL" if self._message.ignores_extra_bytes else "!= end"
            lines = [
                f"const uint8_t *const end = {end};",
                *return_if(
                    [f"{call}, end) {is_wrong}"],
                    "0",
                ),
            ]
        elif can_fail(body):
            lines = return_if([f"!{call})"], "0")
        else:
            lines = [f"{call});"] * bool(body.slots)
        for part in frame.parts_of("header"):
            for field in body.fields:
                if field.header == part.name and isinstance(field.type, Number):
                    value = from_raw(self._c, field.type, self._at.value(part), part.size)
                    lines.append(f"{target}.{c_member(field.name)} = {value};")
        return lines
