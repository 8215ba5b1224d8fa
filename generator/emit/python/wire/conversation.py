"""One link to a device: numbers what is sent, finds what comes, and tells what answers what."""

import dataclasses
import random
from collections import defaultdict
from typing import Any

from .events import Event
from .lines import open_line
from .parser import Parser
from .protocol import Protocol

# A USB adapter hands bytes over in bursts, so a shorter pause says nothing.
_SHORTEST_SILENCE_MS = 20
_TICK_MS = 0.001


class Conversation:
    def __init__(self, protocol: Protocol, device: Any, link: str | None = None) -> None:
        self.link = protocol.link(link)
        self._protocol = protocol
        kinds = [kind for kind in protocol.types if kind.link == self.link.name]
        self._heard = [kind for kind in kinds if kind.direction != "in"]
        self._parser = Parser(self._heard, filtered=False) if self._heard else None
        self._named_replies = {kind.answers: kind.name for kind in self._heard if kind.answers}
        # A new client must not look like a retry of the last one's.
        self._counts: dict[str, int] = defaultdict(lambda: random.getrandbits(64))
        self._asked: Any = None
        self._early: list[Event] = []
        self.line = open_line(device, self.link)
        self._heard_at_ms: float | None = None

    def stamp(self, message: Any, address: int | None = None) -> Any:
        """A copy with the next numbers in the headers that count, and with this address."""
        kind, values = self._protocol.type_of(message), {}
        if kind.link != self.link.name or kind.direction == "out":
            raise ValueError(f"the device does not receive {kind.name} on '{self.link.name}'")
        for part, field in kind.headers.items():
            if isinstance(field, str) and part in kind.frame.counters:
                self._counts[part] += 1
                values[field] = self._counts[part] % kind.frame.counters[part]
            elif isinstance(field, str) and part == kind.frame.address and address is not None:
                values[field] = address
        return dataclasses.replace(message, **values)

    def write(self, message: Any) -> bytes:
        """Gives the bytes as a serial line has them."""
        data = self._protocol.encode(message)
        until_ms = self.line.now_ms + self.link.turnaround_ms
        while (left_ms := until_ms - self.line.now_ms) > _TICK_MS:
            self._early += self._read(left_ms)
        self._asked = message
        self.line.write(self._protocol.frame(message) if self.line.carries_datagrams else data)
        return data

    def poll(self, wait_ms: float = 0) -> list[Event]:
        """Waits until there is an event, or time is up."""
        until_ms = self.line.now_ms + wait_ms
        events, self._early = self._early or self._read(wait_ms), []
        while not events and (left_ms := until_ms - self.line.now_ms) > _TICK_MS:
            events = self._read(left_ms)
        return events

    def expects_answer(self, request: Any) -> bool:
        kind = self._protocol.type_of(request)
        has_answer = kind.reply or kind.is_acknowledged or kind.name in self._named_replies
        return bool(has_answer) and not self.is_broadcast(request)

    def is_broadcast(self, request: Any, address: int | None = None) -> bool:
        frame = self._protocol.type_of(request).frame
        if frame.address and address is None:
            address = self._header(request, frame.address)
        return address in frame.broadcasts

    def is_answer(self, message: Any, request: Any) -> bool:
        """Whether it is the request's reply, acknowledgement or error."""
        kind, asked = self._protocol.type_of(message), self._protocol.type_of(request)
        for part, source in kind.frame.echoes.items():
            is_echoed = isinstance(kind.headers.get(part), str)
            if is_echoed and self._header(message, part) != self._header(request, source):
                return False
        if (acknowledgement := self.link.acknowledgement) and acknowledgement[0] == kind.name:
            return asked.is_acknowledged and getattr(message, acknowledgement[1]) == asked.id
        is_reply = kind.name == asked.reply or kind.answers == asked.name
        return is_reply or self.error_in(message) is not None

    def error_in(self, message: Any) -> int | None:
        report = self.link.error_report
        is_report = report and report[0] == self._protocol.type_of(message).name
        return getattr(message, report[1]) if report and is_report else None

    def _header(self, message: Any, part: str) -> int | None:
        value = self._protocol.type_of(message).headers.get(part)
        return getattr(message, value) if isinstance(value, str) else value

    def _read(self, wait_ms: float) -> list[Event]:
        size = self._parser.needs if self._parser else 1
        data = self.line.read(min(wait_ms, _SHORTEST_SILENCE_MS), size)
        if not self._parser:
            return []
        if not data:
            silence_ms, since_ms = self._heard[0].frame.silence_ms, self._heard_at_ms
            if since_ms is None or not silence_ms:
                return []
            if self.line.now_ms - since_ms < max(silence_ms, _SHORTEST_SILENCE_MS):
                return []
            self._heard_at_ms = None
            return self._parser.expire()
        self._heard_at_ms = self.line.now_ms
        if self.line.carries_datagrams:
            data = self._heard[0].frame.wrapping.wrap(data)
        events = self._parser.feed(data)
        return list(map(self._as_asked, events)) if self._named_replies else events

    def _as_asked(self, event: Event) -> Event:
        """Some replies can be told apart only by what was asked."""
        if event.fault or not self._asked or not self._protocol.type_of(event.message).answers:
            return event
        asked = self._protocol.type_of(self._asked).name
        kinds = [kind for kind in self._heard if kind.answers == asked]
        again = Parser(kinds, filtered=False).feed(event.raw) if kinds else []
        return (
            dataclasses.replace(event, message=again[0].message)
            if again and again[0].message
            else event
        )
