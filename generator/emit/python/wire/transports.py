"""How a frame is marked off on a line: XBee escaping, SLIP and COBS."""

import re
from typing import Literal

from .events import Malformed

Transport = Literal["stream", "xbee", "slip", "cobs", "datagram"]

DELIMITERS = {"slip": 0xC0, "cobs": 0x00}
XBEE_START = 0x7E
XBEE_ESCAPE = 0x7D
XBEE_FLIP = 0x20


def wrap(transport: Transport, frame: bytes) -> bytes:
    """The bytes that carry `frame` on the line."""
    if transport == "xbee":
        return frame[:1] + re.sub(
            rb"[\x7e\x7d\x11\x13]", lambda m: bytes([XBEE_ESCAPE, m[0][0] ^ XBEE_FLIP]), frame[1:]
        )
    if transport == "slip":
        return b"\xc0" + frame.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"
    if transport == "cobs":
        return _cobs_encode(frame) + b"\0"
    return frame


def unwrap(transport: Transport, data: bytes) -> bytes:
    """The frame in the bytes between two SLIP or COBS delimiters."""
    if transport == "cobs":
        return _cobs_decode(data)
    if re.search(rb"\xdb(?![\xdc\xdd])", data):
        raise Malformed("a SLIP escape is followed by the wrong byte")
    return data.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")


def _cobs_encode(frame: bytes) -> bytes:
    data = b""
    for run in frame.split(b"\0"):
        while len(run) >= 254:
            data, run = data + b"\xff" + run[:254], run[254:]
        data += bytes([len(run) + 1]) + run
    return data


def _cobs_decode(data: bytes) -> bytes:
    frame = bytearray()
    position = 0
    while position < len(data):
        code = data[position]
        if position + code > len(data):
            raise Malformed("a COBS block runs past the delimiter")
        frame += data[position + 1 : position + code]
        position += code
        if code < 0xFF and position < len(data):
            frame.append(0)
    return bytes(frame)
