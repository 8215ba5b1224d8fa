"""The sentences and table rows of the Markdown protocol reference."""

from collections.abc import Iterable, Iterator

from ..spec.checksums import checksum_name
from ..spec.chip import usart_name
from ..spec.model import (
    Constant,
    Count,
    ErrorCode,
    Field,
    Frame,
    Link,
    Message,
    Number,
    Part,
    Spec,
    Struct,
    Task,
    Word,
    slot_sizes,
)
from ..wire.checksums import Crc
from . import describe
from .text import markdown

Row = list[str]

_TRANSPORTS = {
    "stream": "",
    "xbee": "Every byte after the first is escaped as in XBee API mode 2.",
    "slip": "Each frame is a SLIP datagram.",
    "cobs": "Each frame is COBS-encoded, and ends with a zero.",
    "datagram": "Each frame is one datagram.",
}


class _Offsets:
    """Counts bytes for as long as their places never vary."""

    def __init__(self) -> None:
        self._next: int | None = 0

    def take(self, sizes: Count) -> str:
        start = self._next
        self._next = start + sizes.low if start is not None and sizes.is_fixed else None
        if start is None:
            return "next"
        if not sizes.is_fixed:
            return f"{start}…"
        return str(start) if sizes.low == 1 else f"{start}–{start + sizes.low - 1}"


class Reference:
    def __init__(self, spec: Spec) -> None:
        self._spec = spec

    def overview(self) -> Iterator[Row]:
        for m in self._spec.messages:
            size = describe.span(m.frame.overhead + m.body.sizes.low, m.max_frame_bytes)
            message_id = "" if m.id is None else _hex(m.id)
            yield [f"[`{m.name}`](#{m.name})", message_id, _code(m.link), m.direction, size]

    def link(self, link: Link) -> str:
        text = f"Frames are `{link.receive_frame.name}`"
        text += (
            "."
            if link.receive_frame is link.send_frame
            else f" in and `{link.send_frame.name}` out."
        )
        if uart := link.uart:
            text += f" {usart_name(uart.usart)} at {uart.baud} baud, 8N1;"
            text += f" TX on {uart.tx}, RX on {uart.rx}."
        if link.acknowledgement:
            text += f" `{link.acknowledgement.name}` acknowledges."
        if link.error_report:
            text += f" `{link.error_report.name}` reports errors."
        return text

    def frame(self, frame: Frame) -> str:
        sentences = [f"At most {self._spec.frames[frame]} bytes.", _TRANSPORTS[frame.transport]]
        waits = [f"{frame.timeout_ms} ms of silence"] * bool(frame.timeout_ms)
        waits += ["a pause of one byte"] * frame.ends_at_idle_line
        if waits:
            error = f", with error {_errors([frame.timeout_error])}" if frame.timeout_error else ""
            sentences.append(f"An unfinished frame is given up after {' or '.join(waits)}{error}.")
        if frame.resync == "silence":
            sentences.append("After damage, everything is passed over until such a pause.")
        if (part := frame.part("checksum")) and part.size == 1:
            sentences.append("An 8-bit checksum lets about one damaged frame in 256 through.")
        return " ".join(filter(None, sentences))

    def parts(self, frame: Frame) -> Iterator[Row]:
        for part in frame.parts:
            holds = " ".join(filter(None, [_holds(part), markdown(part.description)]))
            yield [_code(part.name), str(part.size or "varies"), holds, _errors(part.errors)]

    def route(self, message: Message) -> str:
        sentences = []
        if message.incoming:
            sentences.append(f"In, to the task `{message.handler}`." if message.handler else "In.")
        if message.is_fallback:
            sentences.append("It takes the frames of its id that no earlier message does.")
        if message.ignores_extra_bytes:
            sentences.append("Bytes after its fields are ignored.")
        if message.outgoing:
            senders = ", ".join(map(_code, message.senders))
            sentences.append(f"Out, from {senders}." if senders else "Out.")
        sentences += ["Acknowledged when valid."] * message.acknowledged
        sentences += [f"Answers `{message.answers}`."] * bool(message.answers)
        return " ".join(sentences)

    def message(self, message: Message) -> Iterator[Row]:
        offsets = _Offsets()
        in_header = {field.header: field for field in message.body.fields}
        for part in message.frame.parts:
            if part.kind == "payload":
                yield from self.struct(message.body, offsets)
                continue
            at = offsets.take(Count(part.size, part.size))
            if field := in_header.get(part.name):
                yield _field_row(at, field)
            else:
                yield [at, part.name, part.kind, _value_in(message, part), "", ""]

    def struct(self, struct: Struct, offsets: _Offsets | None = None) -> Iterator[Row]:
        offsets = offsets or _Offsets()
        for slot in struct.slots:
            at = offsets.take(slot_sizes(slot))
            if not isinstance(slot, Word):
                yield _field_row(at, slot)
                continue
            for field, number, shift in slot.fields:
                bits = describe.span(shift, shift + number.bits - 1)
                order = f" {slot.order}-endian" * (slot.size > 1)
                yield _field_row(f"{at}{order}, bit {bits}" if len(slot.fields) > 1 else at, field)

    def values(self, values: Iterable[Constant]) -> Iterator[Row]:
        return ([_code(v.name), str(v.value), markdown(v.description)] for v in values)

    def errors(self) -> Iterator[Row]:
        for error in self._spec.errors:
            codes = describe.span(error.code + error.plus[0], error.code + error.plus[-1])
            yield [codes, _code(error.name), markdown(error.description)]

    def mutexes(self) -> Iterator[Row]:
        return ([_code(mutex.name), markdown(mutex.description)] for mutex in self._spec.mutexes)

    def pins(self) -> Iterator[Row]:
        return ([_code(pin.name), markdown(describe.pin_remark(pin))] for pin in self._spec.pins)

    def tasks(self) -> Iterator[Row]:
        for task in sorted(self._spec.tasks, key=lambda task: task.priority):
            numbers = map(str, (task.priority, task.instances, task.stack_bytes))
            yield [_code(task.name), *numbers, _waits_for(task), markdown(task.description)]

    def diagram(self) -> Iterator[str]:
        for task in self._spec.tasks:
            many = f" × {task.instances}" * (task.instances > 1)
            yield f't_{task.name}["{task.name}{many}<br>priority {task.priority}"]'
        for interrupt in self._spec.interrupts:
            yield f't_{interrupt.name}(["{interrupt.name}<br>{interrupt.vector}"])'
        for link in self._spec.links:
            usart = usart_name(link.uart.usart) if link.uart else link.name
            if link.incoming:
                yield f'rx_{link.name}(["{usart} RX"]) --> t_{link.parser}'
            if link.outgoing:
                yield f't_{link.framer} --> tx_{link.name}(["{usart} TX"])'
            edges = [(link.parser, message.handler) for message in link.incoming]
            edges += [(sender, link.framer) for m in link.outgoing for sender in m.senders]
            for source, target in dict.fromkeys(edges):
                yield f"t_{source} --> t_{target}"
        for task in self._spec.tasks:
            for box in (*task.queues, *task.mailboxes):
                for sender in box.senders:
                    yield f't_{sender} -- "{box.name}" --> t_{task.name}'


def _code(name: str) -> str:
    return f"`{name}`"


def _hex(value: int) -> str:
    return f"0x{value:02X}"


def _errors(errors: Iterable[ErrorCode | None]) -> str:
    return ", ".join(dict.fromkeys(str(error.code) for error in errors if error))


def _holds(part: Part) -> str:
    order = f" It is {part.order}-endian." * (part.size > 1)
    covered = ", ".join(map(_code, part.covers))
    if part.kind == "sync":
        return _code(part.sync.hex(" ").upper())
    if part.kind == "length":
        return f"The size of {covered}{f', plus {part.plus}' * bool(part.plus)}.{order}"
    if isinstance(crc := part.checksum, Crc):
        return (
            f"CRC-{crc.width} (poly {_hex(crc.poly)}, init {_hex(crc.init)}, refin {crc.refin}, "
            f"refout {crc.refout}, xorout {_hex(crc.xorout)}) of {covered}.{order}"
        )
    if part.checksum:
        return f"The `{checksum_name(part.checksum)}` of {covered}.{order}"
    if part.accept:
        return f"The device takes only {' or '.join(map(str, part.accept))}.{order}"
    return {"id": "The message's id.", "payload": "The message's fields."}.get(
        part.kind, ""
    ) + order


def _value_in(message: Message, part: Part) -> str:
    if part.kind == "length":
        sizes, bias = message.body.sizes, message.frame.length_bias
        return describe.span(sizes.low + bias, sizes.high + bias)
    if part.kind == "id":
        return _hex(message.id or 0)
    if part.checksum:
        return _code(checksum_name(part.checksum))
    return _holds(part) if part.kind == "sync" else str(message.header[part.name])


def _field_row(at: str, field: Field) -> Row:
    kind = describe.type_name(field)
    if isinstance(field.type, Struct) or (isinstance(field.type, Number) and field.type.enum):
        kind = f"[`{kind}`](#{kind})"
    if not isinstance(field.type, Struct | str) and field.item_sizes.low > 1:
        kind += f", {field.order}-endian"
    if field.count:
        kind += f" × {describe.span(field.count.low, field.count.high)}"

    value = describe.limits(field) if field.constant is None else str(field.constant)
    if measure := field.measure:
        value = f"{measure.unit} in `{measure.target}`{f' + {measure.plus}' * bool(measure.plus)}"
    notes = [markdown(field.description), *(f"Requires `{guard.name}`." for guard in field.guards)]
    errors = _errors([field.error, *(guard.error for guard in field.guards)])
    value = f"{value} {markdown(field.unit)}".strip()
    return [at, f"**{_code(field.name)}**", kind, value, errors, " ".join(filter(None, notes))]


def _waits_for(task: Task) -> str:
    things = ["received bytes"] * (task.role == "parser")
    things += [f"an inbox of {task.inbox}"] * bool(task.inbox)
    things += [f"`{t.name}` {'every' if t.repeats else 'after'} {t.ms} ms" for t in task.timers]
    things += [f"the queue `{queue.name}` of {queue.depth}" for queue in task.queues]
    things += [f"the mailbox `{mailbox.name}`" for mailbox in task.mailboxes]
    return ", ".join(things)
