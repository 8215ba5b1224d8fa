"""Tells which changes between two specs show on the wire. Names do not; places and numbers do."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeVar

from ..wire.checksums import Checksum
from .checksums import checksum_name
from .model import ErrorCode, Field, Frame, Item, Link, Message, Number, Part, Spec, Struct, Word

T = TypeVar("T", bound=Item)
Facts = dict[str, object]


@dataclass(frozen=True)
class Change:
    breaks: bool
    subject: str
    what: str

    def __str__(self) -> str:
        return f"{'breaking' if self.breaks else 'safe':8}  {self.subject}: {self.what}"


def compare(old: Spec, new: Spec) -> list[Change]:
    changes: list[Change] = []
    links = _pair("link", old.links, new.links, lambda link: link.uart and link.uart.usart, changes)
    for before, after in links:
        changes += _differences(f"link {before.name}", _link(before), _link(after))
        for way, frames in _frames(before, after).items():
            changes += _compare_frames(f"link {before.name}, frames {way}", *frames, old, new)
    renamed = {before.name: after.name for before, after in links}

    def key(message: Message) -> object:
        link = renamed.get(message.link) if message in set_of_old else message.link
        shape = message.body.sizes if message.id is None else None
        return link, message.id, message.direction, shape

    set_of_old = set(old.messages)
    for was, now in _pair("message", old.messages, new.messages, key, changes):
        subject = f"message {was.name}"
        facts = _message(was) | {"link": renamed.get(was.link)}
        changes += _differences(subject, facts, _message(now) | {"link": now.link})
        changes += _compare_fields(subject, was.body, now.body)
    for error, other in _pair("error", old.errors, new.errors, lambda error: error.code, changes):
        changes += _differences(f"error {error.name}", _error(error), _error(other))
    return sorted(changes, key=lambda change: not change.breaks)


def _pair(
    noun: str, old: Sequence[T], new: Sequence[T], key: Callable[[T], object], changes: list[Change]
) -> list[tuple[T, T]]:
    """By name, and then by `key` for what was renamed. Notes what came and went."""
    old_names, by_name = {item.name for item in old}, {item.name: item for item in new}
    fresh: dict[object, list[T]] = {}
    for item in new:
        if item.name not in old_names:
            fresh.setdefault(key(item), []).append(item)
    pairs = []
    for item in old:
        if item.name in by_name:
            pairs.append((item, by_name[item.name]))
        elif candidates := fresh.get(key(item)):
            changes.append(Change(False, f"{noun} {item.name}", f"renamed to {candidates[0].name}"))
            pairs.append((item, candidates.pop(0)))
        else:
            changes.append(Change(True, f"{noun} {item.name}", "removed"))
    changes += [Change(False, f"{noun} {i.name}", "added") for rest in fresh.values() for i in rest]
    return pairs


def _differences(subject: str, old: Facts, new: Facts) -> Iterator[Change]:
    for name in old | new:
        if old.get(name) != new.get(name):
            was, now = ("none" if side.get(name) is None else side[name] for side in (old, new))
            yield Change(True, subject, f"{name} was {was}, is {now}")


def _frames(old: Link, new: Link) -> dict[str, tuple[Frame, Frame]]:
    ways = {"in": (old.receive_frame, new.receive_frame), "out": (old.send_frame, new.send_frame)}
    return {"both ways": ways["in"]} if ways["in"] == ways["out"] else ways


def _compare_frames(subject: str, was: Frame, now: Frame, old: Spec, new: Spec) -> Iterator[Change]:
    yield from _differences(subject, _frame(was), _frame(now))
    if len(was.parts) == len(now.parts):
        for before, after in zip(was.parts, now.parts, strict=True):
            place = f"{subject}, part {before.name}"
            yield from _differences(place, _part(was, before), _part(now, after))
            yield from _renaming(place, before, after, was.parts, now.parts)
    if (most := old.frames.get(was)) != new.frames.get(now):
        yield Change(False, subject, f"the longest was {most} bytes, is {new.frames.get(now)}")


def _compare_fields(subject: str, old: Struct, new: Struct) -> Iterator[Change]:
    """By their place on the wire, with nested structures written out."""
    before, after = list(_leaves(old, "", None)), list(_leaves(new, "", None))
    old_paths, new_paths = ({path for path, _ in side} for side in (before, after))
    # A field is still itself when only the structures around it have changed.
    gone, come = (
        {_last(p) for p in a - b} for a, b in ((old_paths, new_paths), (new_paths, old_paths))
    )
    for was, now in zip_longest(before, after):
        if was is None or now is None:
            yield Change(True, f"{subject}, field {(was or now)[0]}", "added" if now else "removed")
            continue
        place = f"{subject}, field {was[0]}"
        moved = was[0] != now[0] and (was[0] in new_paths or now[0] in old_paths)
        if moved or (
            _last(was[0]) != _last(now[0]) and (_last(was[0]) in come or _last(now[0]) in gone)
        ):
            yield Change(True, place, f"{now[0]} has taken its place")
            return
        yield from _differences(place, was[1], now[1])
        if was[0] != now[0]:
            yield Change(False, place, f"renamed to {now[0]}")


def _last(path: str) -> str:
    return path.rpartition(".")[2]


def _renaming(
    subject: str, was: Item, now: Item, old: Sequence[Item], new: Sequence[Item]
) -> Iterator[Change]:
    if was.name != now.name:
        moved = any(i.name == was.name for i in new) or any(i.name == now.name for i in old)
        what = f"{now.name} has taken its place" if moved else f"renamed to {now.name}"
        yield Change(moved, subject, what)


def _leaves(struct: Struct, path: str, inherited: ErrorCode | None) -> Iterator[tuple[str, Facts]]:
    words = {f: (s, shift) for s in struct.slots if isinstance(s, Word) for f, _, shift in s.fields}
    for field in sorted(struct.fields, key=lambda field: (not field.header, field.header or "")):
        error = field.error or inherited
        count = field.count and f"{field.count.low} to {field.count.high}"
        if isinstance(field.type, Struct):
            if count:
                yield f"{path}{field.name}", {"count": count, "fields": field.type.leaves}
            yield from _leaves(field.type, f"{path}{field.name}.", error)
            continue
        word, shift = words.get(field, (None, 0))
        size, order = (word.size, word.order) if word else (field.item_sizes.low, field.order)
        placing = {"count": count, "bit offset": shift, "byte order": order if size > 1 else None}
        yield path + field.name, placing | _value(field, struct, error)


def _value(field: Field, struct: Struct, error: ErrorCode | None) -> Facts:
    kind, measure = field.type, field.measure
    facts: Facts = {
        "type": checksum_name(kind) if isinstance(kind, Checksum) else str(kind),
        "constant": field.constant,
        "unit": field.unit or None,
        "carried in the header": bool(field.header),
        "codes of required tests": sorted(guard.error.code for guard in field.guards),
    }
    if measure:
        names = [each.name for each in struct.fields]
        distance = names.index(measure.target) - names.index(field.name)
        facts["measure"] = f"{measure.unit} of the field {distance} on, plus {measure.plus}"
    if isinstance(kind, Number):
        ends = (None, None) if kind.kind == "float" else (kind.low, kind.high)
        low, high = field.minimum, field.highest
        facts["lowest value"] = None if low == ends[0] else low
        facts["highest value"] = None if high == ends[1] else high
        if kind.enum:
            facts["values"] = _Values({v.name: v.value for v in kind.enum.values})
        if kind.enum or low is not None or high is not None:
            facts["error code"] = error and error.code
    return facts


@dataclass(frozen=True)
class _Values:
    """An enum's values are the same after a renaming, but not after two names change places."""

    by_name: dict[str, int]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, _Values)
            and set(self.by_name.values()) == set(other.by_name.values())
            and all(other.by_name.get(name, value) == value for name, value in self.by_name.items())
        )

    def __str__(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.by_name.items())


def _link(link: Link) -> Facts:
    return {
        "baud rate": link.uart and link.uart.baud,
        "id of the acknowledgement": link.acknowledgement and link.acknowledgement.id,
        "id of the error report": link.error_report and link.error_report.id,
    }


def _frame(frame: Frame) -> Facts:
    return {
        "transport": frame.transport,
        "layout": " ".join(part.kind for part in frame.parts),
        "time-out in ms": frame.timeout_ms or None,
        "ending at an idle line": frame.ends_at_idle_line,
        "resynchronising at": frame.resync,
        "code for an unfinished frame": frame.timeout_error and frame.timeout_error.code,
    }


def _part(frame: Frame, part: Part) -> Facts:
    covered = [index for index, each in enumerate(frame.parts) if each.name in part.covers]
    return {
        "size": part.size,
        "byte order": part.order if part.size > 1 and part.kind != "sync" else None,
        "sync": part.sync.hex(" "),
        "checksum": part.checksum and checksum_name(part.checksum),
        "covered parts": covered if part.checksum else None,
        "length of an empty payload": frame.length_bias if part.kind == "length" else None,
        "accepted values": sorted(part.accept),
        "error codes": [error.code for error in part.errors],
    }


def _message(message: Message) -> Facts:
    return {
        "id": None if message.id is None else f"{message.id:#04x}",
        "direction": message.direction,
        "acknowledged": message.acknowledged,
        "ignoring extra bytes": message.ignores_extra_bytes,
        "header": [message.header.get(part.name) for part in message.frame.parts_of("header")],
    }


def _error(error: ErrorCode) -> Facts:
    return {"code": error.code, "added range": f"{error.plus[0]} to {error.plus[-1]}"}
