"""Lays generated C out with clang-format."""

import importlib.util
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ...errors import FirmgenError
from ...resources import FIRMWARE

# clang-format takes about 150 bytes of memory for each that it reads.
_PIECE_BYTES = 200_000
_END_OF_DEFINITION = re.compile(r"(?m)^\}.*\n\n(?=\S)")


def clang_format() -> Path:
    """The pinned one from PyPI, never another on the PATH, whose output might differ."""
    package = importlib.util.find_spec("clang_format")
    if package is None or package.origin is None:
        raise FirmgenError("error: the clang-format package is missing; install firmgen again")
    return next((Path(package.origin).parent / "data" / "bin").glob("clang-format*"))


def format_c(sources: dict[str, str]) -> dict[str, str]:
    pieces = {
        name: {f"{index}_{name}": piece for index, piece in enumerate(_cut(text))}
        for name, text in sources.items()
    }
    with tempfile.TemporaryDirectory(prefix="firmgen-") as scratch:
        folder = Path(scratch)
        (folder / ".clang-format").write_bytes((FIRMWARE / ".clang-format").read_bytes())
        for file, text in (item for each in pieces.values() for item in each.items()):
            (folder / file).write_bytes(text.encode())
        files = [file for each in pieces.values() for file in each]
        subprocess.run([clang_format(), "-i", *files], cwd=folder, check=True)
        return {
            name: "\n".join((folder / file).read_bytes().decode() for file in each)
            for name, each in pieces.items()
        }


def _cut(text: str) -> Iterator[str]:
    start = 0
    while end := _END_OF_DEFINITION.search(text, start + _PIECE_BYTES):
        yield text[start : end.end()]
        start = end.end()
    yield text[start:]
