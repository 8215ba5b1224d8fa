"""What the Python codecs of all specs have in common. It needs only the standard library."""

from . import checksums
from .events import Damaged, Event, Fault, Malformed, bad_sync
from .parser import Parser
from .protocol import Direction, Frame, MessageType, Protocol
from .transports import Wrapping
from .values import (
    advance,
    bit_items,
    bits,
    counted,
    cut_zeros,
    from_text,
    item_bits,
    signed,
    to_text,
)
from .vetting import Field, Integer, Layout, Real, Scaled, Union

__all__ = [
    "Damaged",
    "Direction",
    "Event",
    "Fault",
    "Field",
    "Frame",
    "Integer",
    "Layout",
    "Malformed",
    "MessageType",
    "Parser",
    "Protocol",
    "Real",
    "Scaled",
    "Union",
    "Wrapping",
    "advance",
    "bad_sync",
    "bit_items",
    "bits",
    "checksums",
    "counted",
    "cut_zeros",
    "from_text",
    "item_bits",
    "signed",
    "to_text",
]
