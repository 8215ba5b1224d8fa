"""Reads links: first their frames, which messages need, then the rest."""

from dataclasses import dataclass
from itertools import permutations

from .exchanges import check_headers
from .frames import MAX_MS
from .model import ErrorCode, Frame, Link, Message, Number
from .pins import Claims, read_signal
from .reader import Section
from .uarts import read_line, read_uart

MAX_TURNAROUND_MS = 1000


@dataclass(frozen=True)
class LinkFrames:
    name: str
    receive: tuple[Frame, ...]
    """Empty after a mistake."""
    send: tuple[Frame, ...]


def read_frames_of(section: Section, frames: dict[str, Frame | None]) -> LinkFrames:
    def named(key: str) -> tuple[Frame, ...]:
        key = key if key in section else "frame"
        if key in section:
            found = [section.reader.lookup(node, "frame", frames) for node in section.items(key)]
        elif len(found := list(frames.values())) > 1:
            section.require("frame", "Or give both `receive_frame` and `send_frame`.")
            return ()
        sound = () if None in found else tuple(dict.fromkeys(filter(None, found)))
        return sound if len(sound) < 2 or _can_share_a_line(sound, section, key) else ()

    return LinkFrames(section.name, named("receive_frame"), named("send_frame"))


def _can_share_a_line(frames: tuple[Frame, ...], section: Section, key: str) -> bool:
    shortest = min(frame.overhead for frame in frames)
    starts = [frame.parts[0].sync[:shortest] for frame in frames]
    if not all(starts) or any(a.startswith(b) for a, b in permutations(starts, 2)):
        problem = "ambiguous layout: these frames cannot be told apart by their first bytes"
        section.mistake(key, problem, "start each with a sync of its own")
        return False
    lines = {(f.wrapping, f.timeout_ms, f.ends_at_idle_line, f.resync) for f in frames}
    if len(lines) > 1 or frames[0].transport == "marked":
        mend = "give them the same transport, flags, escape, time-out and `resync`"
        section.mistake(key, "these frames are not marked off in the same way", mend)
        return False
    return True


def read_link(
    section: Section,
    frames: LinkFrames,
    messages: dict[str, Message | None],
    tasks: dict[str, str],
    claims: Claims,
) -> Link | None:
    own = tuple(m for m in messages.values() if m and m.link == section.name)
    if tasks:
        if claims.board:
            section.require("usart", f"1 to {len(claims.board.chip.usarts)}.")
        section.require("baud", "The rate, such as 115200.")
        if any(message.incoming for message in own):
            section.require("parser", "Name the task that parses what comes in.")
        if any(message.outgoing for message in own):
            section.require("framer", "Name the task that frames what goes out.")
    line = read_line(section)
    uart = read_uart(section, line, claims)
    rx_buffer_bytes = section.integer("rx_buffer_bytes", 16, 16384)
    if not rx_buffer_bytes:
        longest = max([128, *(message.max_line_bytes for message in own if message.incoming)])
        rx_buffer_bytes = 256 if claims.board else longest
    parser, framer = (
        section.lookup(key, "task", tasks) if tasks else None for key in ("parser", "framer")
    )

    codes = [(e.code + e.plus[-1], f"error '{e.name}'") for e in _errors(section)]
    ids = [(m.id or 0, f"the id of '{m.name}'") for m in own if m.acknowledged]
    acknowledgement = _read_reply(section, "acknowledge_with", messages, ids)
    error_report = _read_reply(section, "report_errors_with", messages, codes)
    if ids:
        section.require("acknowledge_with", "Some of its messages are `acknowledged`.")

    if not frames.receive or not frames.send:
        return None
    link = Link(
        *section.identity,
        receive_frames=frames.receive,
        send_frames=frames.send,
        line=line,
        messages=own,
        uart=uart,
        rx_buffer_bytes=rx_buffer_bytes,
        parser=parser,
        framer=framer,
        acknowledgement=acknowledgement,
        error_report=error_report,
        driver_enable=read_signal(section, "driver_enable", claims),
        ready=read_signal(section, "ready", claims),
        turnaround_ms=int(section.integer("turnaround_ms", 1, MAX_TURNAROUND_MS) or 0),
        retries_within_ms=int(section.integer("retries_within_ms", 1, MAX_MS) or 0),
    )
    if None not in messages.values():
        check_headers(link, section)
        _check_use(link, section, has_tasks=bool(tasks))
    return link


def _errors(section: Section) -> list[ErrorCode]:
    return list(filter(None, section.reader.errors.values()))


def _read_reply(
    section: Section, key: str, messages: dict[str, Message | None], values: list[tuple[int, str]]
) -> Message | None:
    """A message that the firmware sends by itself, to carry one of `values`."""
    if not (message := section.lookup(key, "message", messages)):
        return None
    members = message.own_members
    number = members[0].type if len(members) == 1 and not members[0].count else None
    if message.link != section.name or not message.outgoing:
        section.mistake(key, f"'{message.name}' is not sent on this link", "give it `from:`")
    elif not isinstance(number, Number) or not number.is_integer:
        problem = f"'{message.name}' must have exactly one value, an integer"
        section.mistake(key, problem, "make its other fields constants")
    elif values and max(values)[0] > number.high:
        value, what = max(values)
        section.mistake(key, f"'{message.name}' cannot carry {what}, {value}", "widen its field")
    return message


def _check_use(link: Link, section: Section, *, has_tasks: bool) -> None:
    if not link.messages:
        if not section.reader.has_stray_key:
            section.mistake(None, f"no message uses {section.title}", "remove it, or add one")
        return
    if link.incoming and all(message.is_unknown for message in link.incoming):
        section.mistake(None, f"{section.title} receives no message that it knows", "add one")
    if not has_tasks:
        return
    if not link.incoming:
        section.forbid(["parser"], "has nothing to do: no message on this link has `to`")
    if not link.outgoing:
        section.forbid(
            ["framer", "driver_enable"], "has nothing to do: no message on this link has `from`"
        )
    for frame in {message.frame for message in link.messages}:
        if frame.transport == "datagram":
            problem = f"a UART cannot carry the bare datagrams of '{frame.name}'"
            section.mistake("usart", problem, "give the frame `transport: slip` or `cobs`")
