"""What the Python codecs of all specs have in common. It needs only the standard library."""

from . import checksums
from .events import Damaged, Event, Fault, Malformed, bad_sync
from .parser import Parser
from .protocol import Direction, Frame, MessageType, Protocol
from .values import advance, bits, counted, from_text, signed, to_text
from .vetting import Field, Integer, Layout, Real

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
    "advance",
    "bad_sync",
    "bits",
    "checksums",
    "counted",
    "from_text",
    "signed",
    "to_text",
]
