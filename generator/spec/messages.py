"""Reads messages, and checks that a receiver can tell them apart."""

from collections import defaultdict
from itertools import combinations

from . import keys
from .diagnostics import Report
from .layout import fixed_bits
from .links import LinkFrames
from .model import Frame, Message, Number, Struct
from .reader import Section
from .structs import Types
from .suggestions import suggest

MAX_SHARING_AN_ID = 64
MAX_FIELDS_IN_ALL = 100_000


def read_messages(
    spec: Section, types: Types, links: dict[str, LinkFrames], tasks: dict[str, str]
) -> dict[str, Message | None]:
    names = {name: name for name, _ in spec.table("messages")}
    messages: dict[str, Message | None] = {}
    rivals: dict[tuple[str, str, int | None], list[tuple[Message, Section]]] = defaultdict(list)
    for section in spec.sections("messages", keys.MESSAGE):
        body = types.read_struct(section, is_message=True)
        message = _read_message(section, body, links, tasks, names)
        messages[section.name] = message if body else None
        if message and (body or (message.id is not None and not spec.reader.has_stray_key)):
            for direction in ["in"] * message.incoming + ["out"] * message.outgoing:
                rivals[message.link, direction, message.id].append((message, section))
    leaves = sum(message.body.leaves for message in messages.values() if message)
    if leaves > MAX_FIELDS_IN_ALL:
        problem = f"the messages have {leaves} fields in all, over the limit of {MAX_FIELDS_IN_ALL}"
        raise spec.reader.report.fatal(spec.entries["messages"].key.place, problem, "use fewer")
    for group in rivals.values():
        _check_rivals(group)
    return messages


def _read_message(
    section: Section,
    body: Struct | None,
    links: dict[str, LinkFrames],
    tasks: dict[str, str],
    names: dict[str, str],
) -> Message | None:
    incoming, outgoing = _read_direction(section, has_tasks=bool(tasks))
    handler = section.lookup("to", "task", tasks) if tasks else None
    senders = read_senders(section, tasks) if tasks else ()
    if not incoming:
        section.forbid(["acknowledged"], "is for messages that the device receives")
    if incoming:
        section.forbid(["answers"], "is for messages that the device only sends")
    answers = section.lookup("answers", "message", names)
    acknowledged = section.flag("acknowledged")

    link = _read_link(section, links)
    frame = link and (link.receive if incoming else link.send)
    if not link or not frame or not (incoming or outgoing):
        return None
    if incoming and outgoing and link.send and link.receive is not link.send:
        problem = f"the link '{link.name}' has a frame for each direction, and this goes both ways"
        section.mistake("direction", problem, "make it two messages, one for each direction")
        return None

    if part := frame.part("id"):
        section.require("id", f"The frame '{frame.name}' has an id part.")
    else:
        section.forbid(["id", "acknowledged"], f"needs an id part in the frame '{frame.name}'")
    message_id = section.integer("id", 0, part.high) if part else None
    header = _read_header(section, frame, body)
    if part and message_id is None:
        return None
    message = Message(
        *section.identity,
        id=message_id,
        link=link.name,
        frame=frame,
        # A stand-in lets its id be checked despite a mistake in the fields.
        body=body or Struct(*section.identity, (), (), False),
        header=header,
        incoming=incoming,
        outgoing=outgoing,
        handler=handler,
        senders=senders,
        acknowledged=acknowledged,
        answers=answers,
        is_fallback=section.flag("fallback"),
        ignores_extra_bytes=section.flag("ignores_extra_bytes"),
    )
    if body:
        _check_size(message, section)
        _check_guards(body, section.reader.report)
    return message


def read_senders(section: Section, tasks: dict[str, str]) -> tuple[str, ...]:
    names = (section.reader.lookup(node, "task", tasks) for node in section.items("from"))
    return tuple(dict.fromkeys(filter(None, names)))


def _read_direction(section: Section, *, has_tasks: bool) -> tuple[bool, bool]:
    if has_tasks or "to" in section or "from" in section:
        section.forbid(["direction"], "is for specs without tasks; `to` and `from` say it here")
        if "to" not in section and "from" not in section:
            mend = "add `to: <task>` if the device receives it, or `from: <task>` if it sends it"
            section.mistake(None, f"{section.title} goes nowhere", mend)
        return "to" in section, "from" in section
    direction = section.choice("direction", keys.DIRECTIONS, "both")
    return direction != "out", direction != "in"


def _read_link(section: Section, links: dict[str, LinkFrames]) -> LinkFrames | None:
    if "link" not in section and len(links) <= 1:
        return next(iter(links.values()), None)
    section.require("link", "There are several.")
    return section.lookup("link", "link", links)


def _read_header(section: Section, frame: Frame, body: Struct | None) -> dict[str, int]:
    reader = section.reader
    parts = {part.name: part for part in frame.parts_of("header")}
    header, filled = {}, set()
    before = reader.report.count
    for name, entry in section.table("header"):
        if part := reader.lookup(entry.key, "header part", parts):
            filled.add(name)
            header[name] = reader.integer(entry.value, f"`{name}`", 0, part.high) or 0
    for field in body.fields if body else ():
        if not field.header:
            continue
        if not (part := parts.get(field.header)):
            mend = suggest(field.header, parts, f"add it to the frame '{frame.name}'")
            reader.report.add(field.place, f"no header part is named '{field.header}'", mend)
        elif part.name in filled:
            reader.report.add(field.place, f"'{part.name}' is filled twice", "keep one of them")
        elif not isinstance(field.type, Number) or field.type.bits != 8 * part.size:
            problem = f"'{field.name}' is not as wide as the header part '{part.name}'"
            reader.report.add(field.place, problem, f"make it u{8 * part.size}")
        filled.add(field.header)
    if body and reader.report.count == before:
        for name in parts.keys() - filled:
            mend = f"add `header: {{{name}: ...}}`, or a field with `in: {name}`"
            section.mistake("header", f"{section.title} leaves the frame's '{name}' open", mend)
    return header


def _check_size(message: Message, section: Section) -> None:
    frame, sizes = message.frame, message.body.sizes
    length = frame.part("length")
    limit = frame.max_bytes or message.max_frame_bytes
    if length:
        limit = min(limit, length.high + frame.size_bias)
    if message.max_frame_bytes > limit:
        section.mistake(
            None,
            f"{section.title} is too long for its frame: it takes up to "
            f"{message.max_frame_bytes} bytes, and '{frame.name}' holds {limit}",
            "shorten it, or raise the frame's `max_bytes` or widen its length",
        )
    if not length and not frame.is_delimited and not sizes.is_fixed:
        problem = (
            f"ambiguous layout: the size of {section.title} varies, and its frame has no length"
        )
        section.mistake(
            None, problem, "use a length part, SLIP, COBS or datagrams, or fix the size"
        )
    if message.ignores_extra_bytes and not (frame.max_bytes and (length or frame.is_delimited)):
        problem = f"nothing tells how many extra bytes {section.title} may have"
        mend = "give its frame `max_bytes`, and a length part or a transport that marks its end"
        section.mistake("ignores_extra_bytes", problem, mend)
    if message.ignores_extra_bytes and message.body.is_open_ended:
        problem = f"the last field of {section.title} runs to the end, so no bytes are extra"
        section.mistake("ignores_extra_bytes", problem, "remove it")
    if frame.overhead + sizes.low == 0:
        problem = f"{section.title} can be 0 bytes long, which no receiver sees"
        section.mistake(None, problem, "give it a field or a `min_count`")


def _check_guards(body: Struct, report: Report) -> None:
    for field in body.fields:
        for guard in field.guards:
            if field.error and guard.error.code <= field.error.code:
                problem = (
                    f"'{guard.name}' would run before the limits of '{field.name}' are checked"
                )
                mend = f"checks run in the order of their codes: use one above {field.error.code}"
                report.add(guard.place, problem, mend)


def _check_rivals(group: list[tuple[Message, Section]]) -> None:
    """Messages that share a link, a direction and an id must differ in size or constants."""
    if len(group) > MAX_SHARING_AN_ID:
        problem = f"more than the limit of {MAX_SHARING_AN_ID} messages share an id, or have none"
        group[MAX_SHARING_AN_ID][1].mistake("id", problem, "give them ids of their own")
        return
    patterns = {message: fixed_bits(message.body) for message, _ in group}
    for (first, _), (second, section) in combinations(group, 2):
        a, b = first.accepted_sizes, second.accepted_sizes
        size_is_known = first.frame.is_delimited or first.frame.part("length")
        differ_in_bits = any(
            mask & patterns[second][at][0] & (value ^ patterns[second][at][1])
            for at, (mask, value) in patterns[first].items()
            if at in patterns[second]
        )
        other = f"'{first.name}' on line {first.place.line}"
        if first.answers and second.answers and first.answers != second.answers:
            continue
        is_told_apart = differ_in_bits or second.is_fallback
        if first.id is not None and not is_told_apart:
            problem = f"the id {first.id:#04x} is already used by {other}"
            section.mistake("id", problem, "give it its own id, or a constant field that differs")
        elif not size_is_known and a != b:
            problem = f"ambiguous layout: nothing tells this message's size from that of {other}"
            section.mistake("id", problem, "add a length part to the frame, or an id of its own")
        elif not is_told_apart and a.low <= b.high and b.low <= a.high:
            problem = f"ambiguous layout: a receiver cannot tell '{second.name}' from {other}"
            mend = "give them constant fields that differ, or say which request each `answers`"
            section.mistake(None, problem, mend)
