"""Reads the files that users write, however their editor saved them."""

import codecs
from pathlib import Path

from .errors import FirmgenError

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise FirmgenError(f"{path}: error: cannot read it: {error.strerror}") from None
    if len(data) > max_bytes:
        raise FirmgenError(f"{path}: error: the file is over the limit of {max_bytes >> 20} MiB")
    return data


def decode(data: bytes) -> str:
    """Text with plain newlines. A byte of an unknown code page becomes U+FFFD."""
    text = data.decode(encoding_of(data), errors="replace")
    # DOS editors end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and data[:2].count(0) == 1:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"
