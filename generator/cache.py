"""Folders that are named after their inputs, so that each thing is built once."""

import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache as remember
from pathlib import Path

from .errors import FirmgenError

KEEP_SECONDS = 14 * 24 * 3600


def root() -> Path:
    if folder := os.environ.get("FIRMGEN_CACHE"):
        return Path(folder).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "firmgen"


def is_writable() -> bool:
    with suppress(OSError):
        root().mkdir(parents=True, exist_ok=True)
    return os.access(root(), os.W_OK | os.X_OK) and root().is_dir()


def key(inputs: Iterable[str | bytes]) -> str:
    digest = hashlib.sha256()
    for item in inputs:
        digest.update(hashlib.sha256(item.encode() if isinstance(item, str) else item).digest())
    return f"build-{digest.hexdigest()[:32]}"


def folder(name: str, build: Callable[[Path], None]) -> Path:
    """`build` fills a new folder, which appears under its name only when it is whole."""
    target = root() / name
    if target.is_dir():
        with suppress(OSError):
            target.touch()
        return target
    try:
        root().mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix="build-", dir=root()))
    except OSError as error:
        raise FirmgenError(
            f"{root()}: error: cannot keep builds here: {error.strerror}; "
            "set FIRMGEN_CACHE to another folder"
        ) from None
    try:
        build(scratch)
        with suppress(OSError):  # Another process got there first.
            scratch.rename(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    _prune(root())
    return target


@remember
def _prune(builds: Path) -> None:
    """Once in a process is enough."""
    for entry in builds.glob("build-*"):
        with suppress(OSError):
            if time.time() - entry.stat().st_mtime > KEEP_SECONDS:
                shutil.rmtree(entry)
