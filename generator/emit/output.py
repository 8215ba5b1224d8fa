"""Brings a folder up to date without losing anything of the user's.

A manifest of hashes tells the files that firmgen wrote, and may replace, from all others.
"""

import hashlib
import os
import re
import tempfile
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ..errors import FirmgenError
from .files import BANNER, LIBRARY_FILES, Files

MANIFEST = ".firmgen-manifest"


@dataclass
class Changes:
    """By relative path."""

    write: Files = field(default_factory=dict)
    remove: list[str] = field(default_factory=list)
    keep_aside: dict[str, str] = field(default_factory=dict)
    """Generated files that someone has edited, and where the edited copy goes."""
    in_the_way: list[str] = field(default_factory=list)

    @property
    def stale(self) -> list[str]:
        return sorted([*self.write, *self.remove])

    def warnings(self, folder: Path) -> list[str]:
        return [
            f"{folder / name}: warning: it had been edited; your version is now {folder / aside}"
            for name, aside in self.keep_aside.items()
        ]

    def summary(self, folder: Path) -> str:
        done = f": {len(self.write)} written, {len(self.remove)} removed"
        state = f"{folder}{done if self.stale else ' is up to date'}"
        return "\n".join([*self.warnings(folder), state])


def plan(files: Files, folder: Path) -> Changes:
    recorded = _read_manifest(folder)
    found_files = {name: _read(folder / name) for name in LIBRARY_FILES if name not in recorded}
    own = {name for name, found in found_files.items() if found and not _has_banner(found)}
    files = {name: content for name, content in files.items() if name not in own}
    lines = [f"# {BANNER}\n", *(f"{_hash(files[name])}  {name}\n" for name in sorted(files))]
    changes = Changes()
    for name, wanted in (files | {MANIFEST: "".join(lines).encode()}).items():
        found = _read(folder / name)
        if found == wanted:
            continue
        changes.write[name] = wanted
        if not _is_inside(folder, name) or _is_blocked(folder, name):
            changes.in_the_way.append(name)
        elif found is not None and name != MANIFEST and _hash(found) != recorded.get(name):
            if name in recorded or _has_banner(found):
                changes.keep_aside[name] = _free_name(folder, name)
            else:
                changes.in_the_way.append(name)
    for name, digest in recorded.items():
        if name not in files and _is_inside(folder, name):
            found = _read(folder / name)
            if found is not None:
                changes.remove.append(name)
                if _hash(found) != digest:
                    changes.keep_aside[name] = _free_name(folder, name)
    return changes


def update(files: Files, folder: Path) -> Changes:
    """Writes what differs: all of it, or on an error nothing."""
    changes = plan(files, folder)
    if changes.in_the_way:
        problem = (
            "something that firmgen did not write is in the way; move it, or choose another -o"
        )
        raise FirmgenError("\n".join(f"{folder / n}: error: {problem}" for n in changes.in_the_way))
    if changes.stale:
        _apply(changes, folder)
    return changes


def create(files: Files, folder: Path) -> None:
    """Writes files that become the user's own. None of them may exist."""
    for name in files:
        if os.path.lexists(folder / name) or _is_blocked(folder, name):
            raise FirmgenError(f"{folder / name}: error: it exists already; choose another folder")
    _apply(Changes(write=files), folder)


def _apply(changes: Changes, folder: Path) -> None:
    with ExitStack() as undo:
        _make_folder(folder, undo)
        with (
            tempfile.TemporaryDirectory(prefix=".firmgen-", dir=folder) as scratch,
            ExitStack() as moves,
        ):
            spare = (Path(scratch) / str(number) for number in count())

            def move(source: Path, target: Path) -> None:
                source.replace(target)
                moves.callback(target.replace, source)

            staged = dict(zip(changes.write, spare, strict=False))
            for name, path in staged.items():
                path.write_bytes(changes.write[name])
                _make_folder((folder / name).parent, undo)
            for name in changes.stale:
                if aside := changes.keep_aside.get(name):
                    move(folder / name, folder / aside)
                elif (folder / name).exists():
                    move(folder / name, next(spare))
                if name in staged:
                    move(staged[name], folder / name)
            moves.pop_all()
        undo.pop_all()
    for name in changes.remove:
        with suppress(OSError):
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for path in reversed([folder, *folder.parents]):
        if path.is_file():
            raise FirmgenError(f"{path}: error: this is a file, and a folder is needed")
        if not path.is_dir():
            path.mkdir()
            undo.callback(path.rmdir)


def _read_manifest(folder: Path) -> dict[str, str]:
    text = (_read(folder / MANIFEST) or b"").decode(errors="replace")
    return {name: digest for digest, name in re.findall(r"(?m)^(\w{16})  ([\w./-]+)$", text)}


def _read(path: Path) -> bytes | None:
    """Git may have turned the line ends into CRLF, which is no edit."""
    return path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else None


def _has_banner(content: bytes) -> bool:
    return BANNER.encode() in content[:200]


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _is_inside(folder: Path, name: str) -> bool:
    """False for a path that leads out of the folder, through a link for instance."""
    return Path(os.path.realpath(folder / name)).is_relative_to(os.path.realpath(folder))


def _is_blocked(folder: Path, name: str) -> bool:
    return (folder / name).is_dir() or any((folder / p).is_file() for p in Path(name).parents[:-1])


def _free_name(folder: Path, name: str) -> str:
    names = (f"{name}.edited{number or ''}" for number in count())
    return next(name for name in names if not (folder / name).exists())
