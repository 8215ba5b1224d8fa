"""What a firmware did lately, for the report of a test that failed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Literal

from ..spec import Spec
from .describe import describe

KEPT_BYTES = 4096
_SHOWN_FRAMES = 20
_SHOWN_TURNS = 30
_SHOWN_BYTES = 32
_WIDTH = 200

Entry = tuple[float, str]
"""A time in milliseconds, and what happened then."""


@dataclass(frozen=True)
class Stream:
    """The latest bytes in one direction, each with the time that it arrived."""

    link: str
    direction: Literal["in", "out"]
    data: bytes
    times_ms: Sequence[float]


@dataclass(frozen=True)
class History:
    streams: list[Stream]
    turns: list[Entry]
    """The tasks and interrupts that got the processor."""
    resets: list[Entry]


def report(spec: Spec, protocol: Any, history: History, now_ms: float) -> str:
    frames, requests = [], {}
    for stream in sorted(history.streams, key=lambda stream: stream.direction):
        events = list(_events(protocol, stream))
        if stream.direction == "in":
            requests[stream.link] = events
        else:
            events = [
                (ms, _as_answer(protocol, e, ms, requests.get(stream.link))) for ms, e in events
            ]
        where = f"{stream.direction:3}" + (f" {stream.link}" if len(spec.links) > 1 else "")
        frames += [(ms, f"{where}  {_text(spec, protocol, event)}") for ms, event in events]

    moments = groupby(history.turns, key=lambda turn: turn[0])
    turns = [(ms, f"ran  {', '.join(name for _, name in group)}") for ms, group in moments]
    entries = [*_latest(frames, _SHOWN_FRAMES), *history.resets, *turns[-_SHOWN_TURNS:]]
    lines = [f"{ms:10.3f} ms  {text}" for ms, text in _latest([*entries, (now_ms, "now")], None)]
    return "\n".join(line if len(line) <= _WIDTH else f"{line[:_WIDTH]}..." for line in lines)


def _latest(entries: list[Entry], count: int | None) -> list[Entry]:
    return sorted(entries, key=lambda entry: entry[0])[-count if count else 0 :]


def _events(protocol: Any, stream: Stream) -> Iterator[tuple[float, Any]]:
    """A fault takes in the bytes that were passed over after it."""
    try:
        types = protocol.protocol.select(stream.direction, stream.link)
    except ValueError:  # No message goes this way.
        return
    parser = protocol.wire.Parser(types, filtered=False)
    events = [*parser.feed(stream.data), *parser.expire()]
    ends = [*(event.offset for event in events[1:]), len(stream.data)]
    for event, end in zip(events, ends, strict=False):
        if event.fault:
            if event is events[0] and len(stream.data) == KEPT_BYTES:
                continue  # Its start was not kept.
            event = replace(event, raw=stream.data[event.offset : end])
        yield stream.times_ms[event.offset + max(len(event.raw), 1) - 1], event


def _as_answer(protocol: Any, event: Any, ms: float, requests: list[Any] | None) -> Any:
    """Some replies can be told apart only by what was asked."""
    earlier = [each.message for at, each in requests or [] if at <= ms and each.message]
    if event.fault or not earlier or not protocol.protocol.type_of(event.message).answers:
        return event
    link = protocol.protocol.type_of(event.message).link
    try:
        (message,) = protocol.decode(event.raw, link=link, answering=earlier[-1])
    except ValueError:
        return event
    return replace(event, message=message)


def _text(spec: Spec, protocol: Any, event: Any) -> str:
    if not event.fault:
        return describe(spec, protocol, event.message)
    shown = event.raw[:_SHOWN_BYTES].hex(" ") + " ..." * (len(event.raw) > _SHOWN_BYTES)
    return f"!! {event.fault.value}: {shown}"
