"""Reads how a frame is marked off on the line: its flags and escapes, or a preset of them."""

from . import keys
from .model import Escaping, Flags, Wrapping
from .reader import Section

XBEE_START = b"\x7e"


def _flipping(escape: int, data: bytes, xor: int) -> Escaping:
    return Escaping(escape, tuple((byte, byte ^ xor) for byte in sorted({escape, *data})), xor)


_PRESETS = {
    "stream": Wrapping(),
    "xbee": Wrapping("marked", _flipping(0x7D, XBEE_START + b"\x11\x13", 0x20)),
    "slip": Wrapping(
        "flagged", Escaping(0xDB, ((0xC0, 0xDC), (0xDB, 0xDD)), None), Flags(b"\xc0", b"\xc0", True)
    ),
    "cobs": Wrapping("cobs"),
    "datagram": Wrapping("datagram"),
}


def read_wrapping(frame: Section, sync: bytes) -> Wrapping:
    """`sync` is the frame's first part, if that is one."""
    if (preset := frame.choice("transport", keys.TRANSPORTS, "stream")) != "stream":
        frame.forbid(["flags", "escape"], f"does not go with `transport: {preset}`")
        if preset == "xbee" and sync != XBEE_START:
            problem = "XBee escaping needs a frame that starts with the one sync byte 0x7E"
            frame.mistake("transport", problem, "make `start: {sync: 0x7E}` the first part")
        return _PRESETS[preset]
    if "flags" in frame:
        frame.require("escape", "Flags that may occur inside a frame are `sync` parts.")
    section = frame.section("escape", keys.ESCAPE)
    if not section or (escape := section.integer("with", 0, 255)) is None:
        return Wrapping()

    flags = _read_flags(frame, int(escape))
    if "flags" in frame and not flags:
        return Wrapping()
    if not flags and len(sync) != 1:
        mend = "add `flags`, or start the frame with a sync of one byte"
        frame.mistake("escape", "nothing marks where an escaped frame starts", mend)
        return Wrapping()
    marks = [flags.start, flags.end] if flags else [sync]
    escaping = _read_escaping(section, int(escape), b"".join(m for m in marks if len(m) == 1))
    becomes = {new for _, new in escaping.pairs}
    if any(mark[-1] in becomes for mark in marks if len(mark) == 2 or not flags):
        frame.mistake("escape", "an escaped byte would look like a flag", "change `xor` or `as`")
    if bytes([escape]) in marks:
        section.mistake("with", "the escape cannot be a flag too", "use another byte")
    return Wrapping("flagged" if flags else "marked", escaping, flags)


def _read_flags(frame: Section, escape: int) -> Flags | None:
    if not (section := frame.section("flags", keys.FLAGS)):
        return None
    start, end = (section.byte_string(key, 2) for key in ("start", "end"))
    for key, flag in (("start", start), ("end", end)):
        if len(flag) == 2 and flag[0] != escape:
            section.mistake(key, "a flag of two bytes must start with the escape", "keep one byte")
    if start != end:
        section.forbid(["shared"], "is for a start and an end that are the same")
    is_shared = not start or section.flag("shared", start == end)
    return Flags(start, end, is_shared) if end else None


def _read_escaping(section: Section, escape: int, marks: bytes) -> Escaping:
    data = section.byte_string("bytes", 256)
    if "as" not in section:
        data += marks + bytes(range(section.integer("below", 1, 256) or 0))
        return _flipping(escape, data, int(section.integer("xor", 0, 255) or 0))
    section.forbid(["xor", "below"], "does not go with `as`")
    becomes = section.byte_string("as", 256)
    if section.is_sound and not len(data) == len(becomes) == len(set(data)) == len(set(becomes)):
        section.mistake("as", "each of `bytes` needs one byte of its own here", "list them alike")
    elif section.is_sound and (missing := {escape, *marks} - set(data)):
        section.mistake("bytes", f"{min(missing):#04x} must be escaped too", "add it, also to `as`")
    return Escaping(escape, tuple(sorted(zip(data, becomes, strict=False))), None)
