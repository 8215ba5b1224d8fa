"""Reads frames and their parts."""

from dataclasses import replace
from typing import get_args

from . import doubts, keys
from .checksums import read_checksum
from .fields import MAX_PAYLOAD_BYTES, read_byte_order, read_integer_type
from .model import XBEE_START, ByteOrder, ErrorCode, Frame, Part, PartKind
from .reader import Section

MAX_PARTS = 16
MAX_SYNC_BYTES = 16
MAX_FRAME_BYTES = MAX_PAYLOAD_BYTES + MAX_PARTS * MAX_SYNC_BYTES
MAX_MS = 86_400_000

_KINDS: tuple[PartKind, ...] = get_args(PartKind)
_OWN_KEYS = {
    "from": ("length", "checksum"),
    "to": ("length", "checksum"),
    "plus": ("length",),
    "accept": ("header",),
    "byte_order": ("length", "header", "id", "checksum"),
    "error": ("sync", "length", "id", "payload", "checksum"),
}


def read_frame(section: Section, order: ByteOrder) -> Frame | None:
    sections = list(section.sections("parts", keys.PART, MAX_PARTS))
    names = [part.name for part in sections]
    payload = next((part.name for part in sections if "payload" in part), None)
    if section.is_sound and payload is None:
        section.mistake(None, f"{section.title} has no payload", "add the part `data: payload`")
    parts = [_read_part(part, names, payload, order) for part in sections]

    # A wrong amount of data is a wrong length, unless the spec says otherwise.
    length_errors = next((part.errors for part in parts if part and part.kind == "length"), ())
    frame = Frame(
        *section.identity,
        parts=tuple(
            replace(part, errors=part.errors or length_errors) if part.kind == "payload" else part
            for part in filter(None, parts)
        ),
        transport=section.choice("transport", keys.TRANSPORTS, "stream"),
        max_bytes=section.integer("max_bytes", 1, MAX_FRAME_BYTES),
        timeout_ms=section.integer("timeout_ms", 1, MAX_MS) or 0,
        timeout_error=section.error("timeout_error") or next(iter(length_errors), None),
        ends_at_idle_line=section.flag("ends_at_idle_line"),
        resync=section.choice("resync", keys.RESYNCS, "next_byte"),
    )
    if payload is None or None in parts or any(s.has_stray_key for s in (section, *sections)):
        return None
    _check_resync(frame, section)
    doubts.of_frame(frame, section, sections)
    return frame if _is_parsable(frame, section) else None


def _check_resync(frame: Frame, section: Section) -> None:
    if frame.transport != "stream":
        section.forbid(["resync"], "is for a stream; other transports mark where a frame starts")
    elif frame.resync == "silence" and not (frame.timeout_ms or frame.ends_at_idle_line):
        mend = "add `timeout_ms` or `ends_at_idle_line: true`"
        section.mistake("resync", f"nothing says what silence is for {section.title}", mend)


def _read_part(
    section: Section, names: list[str], payload: str | None, order: ByteOrder
) -> Part | None:
    if not (kind := section.one_of(_KINDS)):
        return None
    section.forbid([key for key in _OWN_KEYS if kind not in _OWN_KEYS[key]], f"is not for a {kind}")
    part = Part(*section.identity, kind=kind, size=0, order=read_byte_order(section, order))

    if kind == "payload":
        section.choice("payload", ["payload", "true"], "payload")
    elif kind == "sync":
        values = [section.reader.integer(n, "a sync byte", 0, 255) for n in section.items("sync")]
        if len(values) > MAX_SYNC_BYTES:
            section.mistake("sync", f"a sync has a limit of {MAX_SYNC_BYTES} bytes", "shorten it")
        if not values or None in values:
            return None
        part = replace(part, size=len(values), sync=bytes(value or 0 for value in values))
    elif kind == "checksum":
        if not (checksum := read_checksum(section)):
            return None
        covers = [name for name in _read_span(section, names, names) if name != part.name]
        part = replace(part, size=checksum.size, checksum=checksum, covers=tuple(covers))
    else:
        if not (size := _read_size(section, kind)):
            return None
        part = replace(part, size=size)
        accept = [section.reader.integer(n, "it", 0, part.high) for n in section.items("accept")]
        part = replace(
            part,
            covers=_read_span(section, names, [payload or ""]) if kind == "length" else (),
            plus=int(section.integer("plus", -MAX_FRAME_BYTES, MAX_FRAME_BYTES) or 0),
            accept=tuple(dict.fromkeys(value for value in accept if value is not None)),
        )

    if kind == "length" and payload and payload not in part.covers:
        problem = f"the length does not cover the payload, '{payload}'"
        section.mistake("from", problem, "widen `from` and `to`")
    if kind == "checksum" and not part.covers:
        section.mistake("from", "the checksum covers nothing", "widen `from` and `to`")
    return replace(part, errors=_read_errors(section, max(len(part.sync), 1)))


def _read_size(section: Section, kind: str) -> int | None:
    if not (number := read_integer_type(section, kind)):
        return None
    if number.kind == "unsigned" and number.bits % 8 == 0:
        return number.bits // 8
    section.mistake(kind, f"a frame's {kind} cannot be {number}", "use u8, u16, u24, u32 or so")
    return None


def _read_span(section: Section, names: list[str], default: list[str]) -> tuple[str, ...]:
    known = {name: index + 1 for index, name in enumerate(names)}
    first = section.lookup("from", "part", known) or known.get(default[0], 1)
    last = section.lookup("to", "part", known) or known.get(default[-1], len(names))
    return tuple(names[first - 1 : last])


def _read_errors(section: Section, count: int) -> tuple[ErrorCode, ...]:
    reader = section.reader
    errors = [reader.lookup(node, "error", reader.errors) for node in section.items("error")]
    if len(errors) not in (0, 1, count):
        mend = "name one error" + (f", or one for each of the {count} bytes" if count > 1 else "")
        section.mistake("error", f"{len(errors)} errors are named", mend)
    return tuple(filter(None, errors * count if len(errors) == 1 else errors))


def _is_parsable(frame: Frame, section: Section) -> bool:
    report = section.reader.report
    before = report.count
    single: tuple[PartKind, ...] = ("length", "id", "payload", "checksum")
    for kind in single:
        for extra in frame.parts_of(kind)[1:]:
            report.add(extra.place, f"{section.title} has a second {kind}", "keep one")
    sizer = frame.part("length") or frame.part("id")
    if sizer and not frame.is_delimited and frame.follows_payload(sizer):
        problem = f"ambiguous layout: the {sizer.kind} comes after the payload that it measures"
        report.add(sizer.place, problem, "move it before the payload, or use `transport: slip`")
    if frame.transport == "xbee" and frame.parts[0].sync != bytes([XBEE_START]):
        problem = "XBee escaping needs a frame that starts with the one sync byte 0x7E"
        section.mistake("transport", problem, "make `start: {sync: 0x7E}` the first part")
    if (length := frame.part("length")) and frame.length_bias < 0:
        report.add(length.place, "an empty payload would have a length below 0", "raise `plus`")
    return report.count == before
