"""Starts a user's own project."""

import re
from pathlib import Path

from . import emit
from .emit.environment import Templates
from .emit.files import copy_files
from .errors import FirmgenError
from .resources import APP_TESTS, FIRMWARE, SPECS
from .rewire import rewire
from .spec import SpecError, load
from .spec.boards import DEFAULT_BOARD, NO_BOARD, find_board
from .spec.diagnostics import quoted
from .spec.load import load_text
from .spec.model import Board
from .spec.nodes import canonical
from .spec.reader import MAX_NAME
from .spec.schema import json_schema
from .spec.suggestions import suggest

_APPS = FIRMWARE / "apps"
_STARTER_BAUD = 115_200


def new_project(folder: Path, example: str | None = None, board_name: str | None = None) -> str:
    """Gives the first spec's path within the project."""
    name = _example_name(example) if example else _name_for(folder)
    board_name = (board_name or DEFAULT_BOARD).lower()
    board = None if board_name == NO_BOARD else find_board(board_name, folder)
    templates = {"README.md": "README.md", ".gitignore": "gitignore", "pytest.ini": "pytest.ini"}
    files = copy_files(FIRMWARE, "firmware/", ".clang-format")
    files["spec/firmgen.schema.json"] = json_schema().encode()
    if board:
        templates["platformio.ini"] = "platformio.ini"
        files |= copy_files(FIRMWARE, "firmware/", "boards/platformio/**/*")
    bauds = dict.fromkeys(_examples()[name] if example else [name], _STARTER_BAUD)
    if example:
        for device in bauds:
            files[f"spec/{device}.yaml"], bauds[device] = _example_for(device, board)
            files |= copy_files(_APPS / device, f"firmware/apps/{device}/", "**/*")
        files |= copy_files(APP_TESTS, "pytests/", *(f"test_{each}.py" for each in (name, *bauds)))
        if name not in bauds:
            files |= copy_files(_APPS / name, f"{name}/", "**/*.py")
    else:
        templates[f"spec/{name}.yaml"] = "spec.yaml"
        templates[f"firmware/apps/{name}/handlers.c"] = "handlers.c"
        templates[f"pytests/test_{name}.py"] = "test.py"
    for path, template in templates.items():
        text = Templates().fill(f"project/{template}.j2", name=name, bauds=bauds, board=board)
        files[path] = text.encode()
    emit.create(files, folder)
    return f"spec/{next(iter(bauds))}.yaml"


def _examples() -> dict[str, list[str]]:
    """Each with its devices. Those of an application in Python begin with its name."""
    devices = sorted(path.stem for path in SPECS.glob("*.yaml"))
    systems = (path.parent.name for path in _APPS.glob("*/__main__.py"))
    return {name: [name] for name in devices} | {
        name: [device for device in devices if device.startswith(f"{name}_")] for name in systems
    }


def _example_for(name: str, board: Board | None) -> tuple[bytes, int]:
    """Its spec, and its rate."""
    example, board_name = load(SPECS / f"{name}.yaml"), board.name if board else NO_BOARD
    text = example.source
    if not board and any(b'#include "board' in c.read_bytes() for c in (_APPS / name).glob("*.c")):
        raise FirmgenError(f"error: '{name}' uses our boards' drivers, so it needs a board")
    if board != example.board:
        text = rewire(example, board) if board else text
        text = re.sub(r"(?m)^name: .*\n", lambda line: f"{line[0]}board: {board_name}\n", text)
        try:
            load_text(example.path, text, board or NO_BOARD)
        except SpecError as error:
            problems = "; ".join(dict.fromkeys(mistake.problem for mistake in error.mistakes))
            raise FirmgenError(
                f"error: '{name}' does not suit '{board_name}': {problems}"
            ) from None
    line = example.links[0].line
    return text.encode(), line.baud if line else _STARTER_BAUD


def _example_name(example: str) -> str:
    names = sorted(_examples())
    if canonical(example) not in names:
        raise FirmgenError(
            f"error: no example is named {quoted(example)}; {suggest(example, names)}"
        )
    return canonical(example)


def _name_for(folder: Path) -> str:
    words = re.findall("[a-z0-9]+", canonical(folder.resolve().name))
    return "_".join(words).lstrip("0123456789_")[:MAX_NAME].rstrip("_") or "device"
