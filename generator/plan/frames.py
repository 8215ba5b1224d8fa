"""Where a frame's parts lie, and what its checksum covers."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from ..spec.algorithms import Xor
from ..spec.model import ErrorCode, Frame, Part, PartKind


@dataclass(frozen=True, slots=True)
class At:
    """A place in a frame. Past the payload it counts from the end, and so is 0 or less."""

    offset: int
    from_end: bool

    def __add__(self, size: int) -> "At":
        return At(self.offset + size, self.from_end)


@dataclass(frozen=True, slots=True)
class Span:
    start: At
    end: At
    is_escaped: bool = False

    @property
    def grows(self) -> bool:
        """Whether it takes in the payload."""
        return self.end.from_end and not self.start.from_end

    @property
    def size(self) -> int:
        """If it grows, this is its size less the frame's."""
        return self.end.offset - self.start.offset


@dataclass(frozen=True, slots=True)
class Spot:
    """A part in its place."""

    part: Part
    at: At
    end: At

    @property
    def name(self) -> str:
        return self.part.name

    @property
    def word_end(self) -> At:
        return self.at + self.part.word_size

    @property
    def error(self) -> ErrorCode | None:
        return next(iter(self.part.errors), None)

    @property
    def errors(self) -> list[ErrorCode | None]:
        """One for each byte of a sync."""
        return [*self.part.errors] or [None] * self.part.size


@dataclass(frozen=True, eq=False)
class Framing:
    frame: Frame
    max_bytes: int
    extras: dict[int, bytes]
    """By id, what the checksum takes in last."""
    is_walked: bool
    """Whether a frame's size comes from looking at each message that it might hold."""

    @property
    def name(self) -> str:
        return self.frame.name

    @cached_property
    def spots(self) -> tuple[Spot, ...]:
        spots, at = [], At(0, from_end=False)
        for part in self.frame.parts:
            end = (
                At(at.offset - self.frame.overhead, True)
                if part.kind == "payload"
                else at + part.size
            )
            spots.append(Spot(part, at, end))
            at = end
        return tuple(spots)

    @cached_property
    def payload(self) -> Spot:
        return self._all("payload")[0]

    @cached_property
    def head(self) -> tuple[Spot, ...]:
        """What comes before the payload."""
        return self.spots[: self.spots.index(self.payload)]

    @cached_property
    def tail(self) -> tuple[Spot, ...]:
        return self.spots[len(self.head) + 1 :]

    @cached_property
    def start(self) -> Spot | None:
        """The sync that a frame begins with."""
        return self.spots[0] if self.spots[0].part.kind == "sync" else None

    @cached_property
    def marks(self) -> list[Spot]:
        """The other syncs."""
        return [spot for spot in self._all("sync") if spot is not self.start]

    @cached_property
    def headers(self) -> list[Spot]:
        return self._all("header")

    @cached_property
    def filters(self) -> list[Spot]:
        """The headers by which a device passes over what is for others."""
        return [spot for spot in self.headers if spot.part.accept]

    @cached_property
    def head_words(self) -> list[tuple[Spot, ...]]:
        return _words(self.head)

    @cached_property
    def tail_words(self) -> list[tuple[Spot, ...]]:
        return _words(self.tail)

    @cached_property
    def announcer(self) -> Spot | None:
        """The header that tells whether a trailer follows."""
        trailer = self.frame.trailer
        return next(
            (spot for spot in self.headers if trailer and spot.name == trailer.header), None
        )

    @property
    def seeks_end(self) -> bool:
        """Whether a device tries every size for a frame that no message claims, to answer it."""
        frame = self.frame
        return (
            bool(self.is_walked and self.checksum and frame.addressing)
            and frame.resync == "silence"
        )

    @property
    def unknown_error(self) -> ErrorCode | None:
        """For a frame that is no message's."""
        pickers = filter(None, (self.id, *(spot for spot in self.headers if spot.part.selects)))
        return next((spot.error for spot in pickers if spot.error), None)

    @property
    def buffer_bytes(self) -> int:
        return self.max_bytes + (self.frame.trailer.size if self.frame.trailer else 0)

    @property
    def extra_size(self) -> int:
        return len(next(iter(self.extras.values()), b""))

    @cached_property
    def length(self) -> Spot | None:
        return next(iter(self._all("length")), None)

    @cached_property
    def id(self) -> Spot | None:
        return next(iter(self._all("id")), None)

    @cached_property
    def checksum(self) -> Spot | None:
        return next(iter(self._all("checksum")), None)

    @property
    def max_length(self) -> int:
        """The highest value that the length may have."""
        return self.max_bytes - self.frame.size_bias

    @cached_property
    def covered(self) -> list[Span]:
        """The unbroken stretches that the checksum covers."""
        names = self.checksum.part.covers if self.checksum else ()
        groups = groupby(self.spots, lambda spot: spot.name in names)
        runs = [list(spots) for is_covered, spots in groups if is_covered]
        is_escaped = bool(self.checksum and self.checksum.part.is_after_escaping)
        spans = [Span(run[0].at, run[-1].end, is_escaped) for run in runs]
        if is_escaped and self.frame.transport == "marked" and runs[0][0] is self.start:
            mark, (first, *others) = runs[0][0], spans
            return [Span(mark.at, mark.end), Span(mark.end, first.end, True), *others]
        return spans

    @property
    def sums_to_zero(self) -> bool:
        """Whether the XOR of a whole frame, its checksum included, is 0."""
        part = self.checksum.part if self.checksum else None
        is_plain = part and part.checksum == Xor(8) and not (part.is_after_escaping or self.extras)
        return bool(part and is_plain and len(part.covers) + 1 == len(self.spots))

    def _all(self, kind: PartKind) -> list[Spot]:
        return [spot for spot in self.spots if spot.part.kind == kind]


def _words(spots: tuple[Spot, ...]) -> list[tuple[Spot, ...]]:
    """Parts that share bytes come together."""
    return [tuple(word) for _, word in groupby(spots, lambda spot: spot.at)]
