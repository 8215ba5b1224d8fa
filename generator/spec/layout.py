"""Lays a structure's fields out in bytes, and refuses what could be read in two ways."""

from collections.abc import Iterator

from .diagnostics import Report
from .fields import MAX_PAYLOAD_BYTES
from .model import Field, Number, Slot, Struct, Word, slot_sizes
from .suggestions import suggest

MAX_LEAVES = 1024
MAX_NESTING = 8


def gather_slots(fields: list[Field], msb_first: bool, report: Report) -> Iterator[Slot]:
    """Bit-fields are gathered until they end on a byte."""
    run: list[tuple[Field, Number]] = []
    for field in fields:
        if field.header:
            continue
        number = field.type if isinstance(field.type, Number) else None
        if number and field.count and not (field.count.is_fixed and (run or number.bits % 8)):
            number = None
        if run and (number is None or number.kind == "float"):
            _report_loose_bits(run, report)
            run = []
        if number is None:
            yield field
            continue
        run.append((field, number))
        if _bits(run) % 8 == 0:
            yield _word(run, msb_first)
            run = []
    if run:
        _report_loose_bits(run, report)


def _bits(run: list[tuple[Field, Number]]) -> int:
    return sum(number.bits * (field.count.high if field.count else 1) for field, number in run)


def _word(run: list[tuple[Field, Number]], msb_first: bool) -> Word:
    placed, used, bits = [], 0, _bits(run)
    for field, number in run:
        width = _bits([(field, number)])
        placed.append((field, number, bits - used - width if msb_first else used))
        used += width
    if len(run) == 1 and not run[0][0].count:
        return Word(tuple(placed), bits // 8, run[0][0].order)
    return Word(tuple(placed), bits // 8, "big" if msb_first else "little")


def _report_loose_bits(run: list[tuple[Field, Number]], report: Report) -> None:
    missing = -_bits(run) % 8
    report.add(
        run[-1][0].place,
        f"the bit-fields end {missing} bits short of a byte",
        f"add `spare: {{padding: u{missing}}}` after this field",
    )


def check_layout(struct: Struct, report: Report) -> None:
    _check_counters(struct, report)
    _check_optional(struct, report)
    on_wire = [field for field in struct.fields if not field.header]
    for index, field in enumerate(on_wire, 1):
        if struct.runs_to_end(field) and not all(later.is_rigid for later in on_wire[index:]):
            report.add(
                field.place,
                f"ambiguous layout: '{field.name}' runs to the end, and what follows it varies too",
                "measure it with an earlier `count_of` or `size_of`",
            )
    for amount, limit, unit in (
        (struct.sizes.high, MAX_PAYLOAD_BYTES, "bytes"),
        (struct.leaves, MAX_LEAVES, "fields"),
        (struct.depth, MAX_NESTING, "levels of structures"),
    ):
        if amount > limit:
            problem = f"'{struct.name}' has up to {amount} {unit}, over the limit of {limit}"
            report.add(struct.place, problem, "make it smaller")


def _check_optional(struct: Struct, report: Report) -> None:
    optional = [field for field in struct.fields if field.is_optional]
    if not optional:
        return
    starts = [slot.fields[0][0] if isinstance(slot, Word) else slot for slot in struct.slots]
    if not struct.is_rigid:
        problem = f"'{struct.name}' has optional fields, and varies in other ways too"
        report.add(optional[0].place, problem, "give its arrays a fixed `count`")
    elif carried := next((field for field in optional if field.header), None):
        report.add(carried.place, "a header is never absent", "put it before the optional fields")
    elif optional[0] not in starts:
        report.add(optional[0].place, "an optional field must start a byte", "mark an earlier one")


def _check_counters(struct: Struct, report: Report) -> None:
    measured = set()
    for index, field in enumerate(struct.fields):
        if not (measure := field.measure) or not isinstance(field.type, Number):
            continue
        later = {f.name: f for f in struct.fields[index + 1 :] if _can_measure(f, measure.unit)}
        name = measure.target
        if not (target := later.get(name)):
            mend = suggest(name, later, "name a later field that has a `max_count`")
            report.add(field.place, f"no later field of varying count is named '{name}'", mend)
            continue
        if (name, measure.unit) in measured:
            report.add(field.place, f"'{name}' is measured twice", "keep one of the two fields")
        measured.add((name, measure.unit))
        amounts = target.count if target.count and measure.unit == "items" else slot_sizes(target)
        if amounts.high + measure.plus > field.type.high:
            problem = f"{field.type} cannot hold {amounts.high + measure.plus}, as '{name}' needs"
            report.add(field.place, problem, "widen it, or lower `max_count`")
        if amounts.low + measure.plus < 0:
            problem = f"it would be {amounts.low + measure.plus} when '{name}' is shortest"
            report.add(field.place, problem, "raise `min_count` or `plus`")


def _can_measure(field: Field, unit: str) -> bool:
    if field.count:
        return not field.count.is_fixed
    return unit == "bytes" and not field.is_rigid


def fixed_bits(struct: Struct) -> dict[int, tuple[int, int]]:
    """The mask and value of the constant bits, for each byte whose offset never varies."""
    bits: dict[int, tuple[int, int]] = {}
    offset = 0
    for slot in struct.slots:
        if isinstance(slot, Word):
            mask = value = 0
            for field, number, shift in slot.fields:
                if field.constant is not None and not field.is_padding:
                    ones = (1 << number.bits) - 1
                    mask |= ones << shift
                    value |= (field.constant & ones) << shift
            masks, values = (word.to_bytes(slot.size, slot.order) for word in (mask, value))
            bits.update(enumerate(zip(masks, values, strict=True), offset))
        elif isinstance(slot.type, Struct) and not slot.count:
            bits.update({offset + at: pair for at, pair in fixed_bits(slot.type).items()})
        if not slot_sizes(slot).is_fixed:
            break
        offset += slot_sizes(slot).low
    return {at: pair for at, pair in bits.items() if pair[0]}
