"""Checks that a receiver can tell messages apart, and where each ends."""

from itertools import combinations

from .layout import fixed_bits
from .model import Frame, Message
from .reader import Section

MAX_SHARING_AN_ID = 64


def check_rivals(frame: Frame, group: list[tuple[Message, Section]]) -> None:
    """They share a link, a direction, this frame, and an id or the lack of one."""
    if len(group) > MAX_SHARING_AN_ID:
        problem = f"more than the limit of {MAX_SHARING_AN_ID} messages share an id, or have none"
        group[MAX_SHARING_AN_ID][1].mistake("id", problem, "give them ids of their own")
        return
    patterns = {message: _pattern(message, frame) for message, _ in group}
    for (first, _), (second, section) in combinations(group, 2):
        if first.answers and second.answers and first.answers != second.answers:
            continue
        a, b = first.accepted_sizes(frame), second.accepted_sizes(frame)
        differ_in_bits = any(
            mask & patterns[second][at][0] & (value ^ patterns[second][at][1])
            for at, (mask, value) in patterns[first].items()
            if at in patterns[second]
        )
        is_told_apart = differ_in_bits or second.is_fallback
        other = f"'{first.name}' on line {first.place.line}"
        if first.id is not None and not is_told_apart and not second.shares_id:
            problem = f"the id {first.id:#04x} is already used by {other}"
            mend = (
                "give it its own id, a constant field that differs, or another size and `shares_id`"
            )
            section.mistake("id", problem, mend)
        elif not (
            frame.tells_size
            or differ_in_bits
            or (a == b and a.is_fixed)
            or _is_tried(second, frame)
        ):
            problem = f"ambiguous layout: nothing tells this message's size from that of {other}"
            section.mistake("id", problem, "add a length part to the frame, or an id of its own")
        elif not is_told_apart and a.low <= b.high and b.low <= a.high:
            problem = f"ambiguous layout: a receiver cannot tell '{second.name}' from {other}"
            mend = "give them constant fields that differ, or say which request each `answers`"
            section.mistake(None, problem, mend)


def _is_tried(message: Message, frame: Frame) -> bool:
    """Whether a receiver can try each size until the checksum fits."""
    return message.shares_id and frame.part("checksum") is not None


def _pattern(message: Message, frame: Frame) -> dict[int | str, tuple[int, int]]:
    """The mask and value of the constant bits that every frame of it has."""
    always = message.body.short_sizes[:1] or [message.body.sizes.high]
    pattern: dict[int | str, tuple[int, int]] = {
        at: bits for at, bits in fixed_bits(message.body).items() if at < always[0]
    }
    for part in frame.parts:
        if part.selects and part.name in message.header:
            pattern[part.name] = (part.high, message.header[part.name])
    return pattern


def check_size(message: Message, frame: Frame, section: Section) -> None:
    body, most = message.body, message.frame_bytes(frame)
    fewest = min([body.sizes.low, *body.short_sizes])
    length = frame.part("length")
    limit = frame.max_bytes or most
    if length:
        limit = min(limit, length.high + frame.size_bias)
    if most > limit:
        section.mistake(
            None,
            f"{section.title} is too long for its frame: it takes up to "
            f"{most} bytes, and '{frame.name}' holds {limit}",
            "shorten it, or raise the frame's `max_bytes` or widen its length",
        )
    if frame.cut_zeros_to is not None:
        fewest = min(fewest, frame.cut_zeros_to)
        if not body.is_rigid:
            problem = f"'{frame.name}' cuts zeros, so the size of {section.title} must not vary"
            section.mistake(None, problem, "give its arrays a fixed `count`")
    if length and fewest + frame.length_bias < 0:
        problem = f"the shortest payload of {section.title} would have a length below 0"
        section.mistake(None, problem, "raise the length's `plus`, or a `min_count`")
    if not frame.tells_size and not _tells_its_size(message):
        problem = (
            f"ambiguous layout: the size of {section.title} varies, and its frame has no length"
        )
        mend = "add a length part or flags, or a `size_of` field for each of its fields that varies"
        section.mistake(None, problem, mend)
    if frame.overhead + fewest == 0:
        problem = f"{section.title} can be 0 bytes long, which no receiver sees"
        section.mistake(None, problem, "give it a field or a `min_count`")
    if message.ignores_extra_bytes and not (frame.max_bytes and frame.tells_size):
        problem = f"nothing tells how many extra bytes {section.title} may have"
        mend = "give its frame `max_bytes`, and a length part or a transport that marks its end"
        section.mistake("ignores_extra_bytes", problem, mend)
    if message.ignores_extra_bytes and body.is_open_ended:
        problem = f"a field of {section.title} runs to the end, so no bytes are extra"
        section.mistake("ignores_extra_bytes", problem, "remove it")


def _tells_its_size(message: Message) -> bool:
    """Whether its own counts and sizes do, with no look inside its arrays."""
    body = message.body
    return not body.short_sizes and all(
        field.is_rigid
        or (
            (counter := body.counters.get(field.name)) is not None
            and counter.measure is not None
            and (counter.measure.unit == "bytes" or all(s.is_rigid for s in field.structs))
        )
        for field in body.fields
    )
