"""Lists a folder's files as PlatformIO does."""

import os
from pathlib import Path


def files_in(folder: Path) -> list[Path]:
    """Relative paths, through linked folders too, but not round a loop of them."""
    found, seen = [], set()
    for root, folders, files in os.walk(folder, followlinks=True):
        if (real := os.path.realpath(root)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders.sort()
        found += [Path(root, name).relative_to(folder) for name in files]
    return sorted(path for path in found if not path.parts[0].startswith("."))
