"""Reads frames."""

from dataclasses import replace

from . import doubts, keys
from .model import ByteOrder, Frame, Part, PartKind, Stuffing, Trailer
from .parts import MAX_FRAME_BYTES, MAX_PARTS, MAX_SYNC_BYTES, place_parts, read_part
from .reader import Section
from .wrappings import read_wrapping

MAX_MS = 86_400_000
MAX_TRAILER_BYTES = 256


def read_frame(section: Section, order: ByteOrder, bit_order: str) -> Frame | None:
    sections = list(section.sections("parts", keys.PART, MAX_PARTS))
    names = [part.name for part in sections]
    payload = next((part.name for part in sections if "payload" in part), None)
    if section.is_sound and payload is None:
        section.mistake(None, f"{section.title} has no payload", "add the part `data: payload`")
    read = [read_part(part, names, payload, order) for part in sections]
    if payload is None or None in read or any(s.has_stray_key for s in (section, *sections)):
        return None
    msb_first = section.choice("bit_order", keys.BIT_ORDERS, bit_order) == "msb_first"
    if not (parts := place_parts(list(filter(None, read)), msb_first, section)):
        return None

    # A wrong amount of data is a wrong length, unless the spec says otherwise.
    length_errors = next((part.errors for part in parts if part.kind == "length"), ())
    before = section.reader.report.count
    frame = Frame(
        *section.identity,
        parts=tuple(
            replace(part, errors=part.errors or length_errors) if part.kind == "payload" else part
            for part in parts
        ),
        wrapping=read_wrapping(section, parts[0].sync),
        max_bytes=section.integer("max_bytes", 1, MAX_FRAME_BYTES),
        timeout_ms=section.integer("timeout_ms", 1, MAX_MS) or 0,
        timeout_error=section.error("timeout_error") or next(iter(length_errors), None),
        ends_at_idle_line=section.flag("ends_at_idle_line"),
        resync=section.choice("resync", keys.RESYNCS, "next_byte"),
        stuffing=_read_stuffing(section),
        trailer=_read_trailer(section, parts),
        cut_zeros_to=section.integer("cut_zeros_to", 0, MAX_FRAME_BYTES),
        omits_optional=section.flag("omits_optional"),
    )
    _check_parts(frame, section)
    _check_options(frame, section)
    doubts.of_frame(frame, section, sections)
    return frame if section.reader.report.count == before else None


def _read_stuffing(frame: Section) -> Stuffing | None:
    if not (section := frame.section("stuffing", keys.STUFFING)):
        return None
    after, insert = section.byte_string("after", MAX_SYNC_BYTES), section.integer("insert", 0, 255)
    return Stuffing(after, int(insert)) if after and insert is not None else None


def _read_trailer(frame: Section, parts: list[Part]) -> Trailer | None:
    if not (section := frame.section("trailer", keys.TRAILER)):
        return None
    head = parts[: [part.kind for part in parts].index("payload")]
    header = section.lookup(
        "when", "earlier header", {p.name: p for p in head if p.kind == "header"}
    )
    if not (size := section.integer("bytes", 1, MAX_TRAILER_BYTES)) or not header:
        return None
    return Trailer(
        int(size), header.name, int(section.integer("mask", 1, header.high) or header.high)
    )


def _check_parts(frame: Frame, section: Section) -> None:
    report = section.reader.report
    single: tuple[PartKind, ...] = ("length", "id", "payload", "checksum")
    for kind in single:
        for extra in frame.parts_of(kind)[1:]:
            report.add(extra.place, f"{section.title} has a second {kind}", "keep one")
    pickers = [*frame.parts_of("id")[:1], *(part for part in frame.parts if part.selects)]
    for sizer in frame.parts_of("length")[:1] or pickers:
        if not frame.is_delimited and frame.follows_payload(sizer):
            problem = f"ambiguous layout: the {sizer.kind} comes after the payload that it measures"
            report.add(sizer.place, problem, "move it before the payload, or use `transport: slip`")
    for part in frame.parts:
        if part.is_after_escaping and not frame.wrapping.escaping:
            report.add(part.place, f"{section.title} escapes nothing", "remove `after_escaping`")


def _check_options(frame: Frame, section: Section) -> None:
    if frame.transport != "stream":
        section.forbid(["resync"], "is for a stream; other transports mark where a frame starts")
    elif frame.resync == "silence" and not (frame.timeout_ms or frame.ends_at_idle_line):
        mend = "add `timeout_ms` or `ends_at_idle_line: true`"
        section.mistake("resync", f"nothing says what silence is for {section.title}", mend)
    if frame.transport != "stream" or not frame.part("length"):
        section.forbid(["trailer"], "is for a stream of frames that have a length")
    if not frame.tells_size:
        reason = "needs a length part, or a transport that marks a frame's end"
        section.forbid(["stuffing", "cut_zeros_to", "omits_optional"], reason)
    elif frame.cut_zeros_to is not None:
        section.require("max_bytes", "A receiver of cut zeros takes longer payloads too.")
        if frame.overhead + frame.cut_zeros_to == 0:
            section.mistake("cut_zeros_to", "no receiver sees a frame of 0 bytes", "use 1")
