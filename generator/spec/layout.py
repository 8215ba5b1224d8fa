"""Lays a structure's fields out in bytes, and refuses what could be read in two ways."""

from collections.abc import Iterator

from .diagnostics import Report
from .fields import MAX_PAYLOAD_BYTES
from .model import Field, Number, Slot, Struct, Word, slot_sizes
from .suggestions import suggest

MAX_LEAVES = 1024
MAX_NESTING = 8


def gather_slots(fields: list[Field], msb_first: bool, report: Report) -> Iterator[Slot]:
    run: list[tuple[Field, Number]] = []
    for field in fields:
        if field.header:
            continue
        number = field.type if isinstance(field.type, Number) and not field.count else None
        if run and (number is None or number.kind == "float"):
            _report_loose_bits(run, report)
            run = []
        if number is None:
            yield field
            continue
        run.append((field, number))
        bits = sum(number.bits for _, number in run)
        if bits > 64 >= bits - number.bits:
            problem = "these bit-fields pass the limit of 64 bits without ending on a byte"
            report.add(field.place, problem, "split a field where a byte ends, or add padding")
        if bits % 8 == 0:
            yield _word(run, bits, msb_first)
            run = []
    if run:
        _report_loose_bits(run, report)


def _word(run: list[tuple[Field, Number]], bits: int, msb_first: bool) -> Word:
    placed, used = [], 0
    for field, number in run:
        placed.append((field, number, bits - used - number.bits if msb_first else used))
        used += number.bits
    if len(run) == 1:
        return Word(tuple(placed), bits // 8, run[0][0].order)
    return Word(tuple(placed), bits // 8, "big" if msb_first else "little")


def _report_loose_bits(run: list[tuple[Field, Number]], report: Report) -> None:
    missing = -sum(number.bits for _, number in run) % 8
    report.add(
        run[-1][0].place,
        f"the bit-fields end {missing} bits short of a byte",
        f"add `spare: {{type: u{missing}, value: 0}}` after this field",
    )


def check_layout(struct: Struct, report: Report) -> None:
    _check_counters(struct, report)
    on_wire = [field for field in struct.fields if not field.header]
    for field in on_wire[:-1]:
        if struct.runs_to_end(field):
            report.add(
                field.place,
                f"ambiguous layout: '{field.name}' runs to the end, but other fields follow it",
                "make it the last field, or measure it with an earlier `count_of` or `size_of`",
            )
    for amount, limit, unit in (
        (struct.sizes.high, MAX_PAYLOAD_BYTES, "bytes"),
        (struct.leaves, MAX_LEAVES, "fields"),
        (struct.depth, MAX_NESTING, "levels of structures"),
    ):
        if amount > limit:
            problem = f"'{struct.name}' has up to {amount} {unit}, over the limit of {limit}"
            report.add(struct.place, problem, "make it smaller")


def _check_counters(struct: Struct, report: Report) -> None:
    measured = set()
    for index, field in enumerate(struct.fields):
        if not field.measure or not isinstance(field.type, Number):
            continue
        later = {f.name: f for f in struct.fields[index + 1 :] if f.count and not f.count.is_fixed}
        name = field.measure.target
        if not (target := later.get(name)) or not target.count:
            mend = suggest(name, later, "name a later field that has a `max_count`")
            report.add(field.place, f"no later field of varying count is named '{name}'", mend)
            continue
        if name in measured:
            report.add(field.place, f"'{name}' is measured twice", "keep one of the two fields")
        measured.add(name)
        most = target.count.high if field.measure.unit == "items" else slot_sizes(target).high
        if most + field.measure.plus > field.type.high:
            problem = f"{field.type} cannot hold {most + field.measure.plus}, as '{name}' needs"
            report.add(field.place, problem, "widen it, or lower `max_count`")


def fixed_bits(struct: Struct) -> dict[int, tuple[int, int]]:
    """The mask and value of the constant bits, for each byte whose offset never varies."""
    bits: dict[int, tuple[int, int]] = {}
    offset = 0
    for slot in struct.slots:
        if isinstance(slot, Word):
            mask = value = 0
            for field, number, shift in slot.fields:
                if field.constant is not None:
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
