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

_STARTER_BAUD = 115_200


def new_project(folder: Path, example: str | None = None, board_name: str | None = None) -> str:
    """Gives the spec's path within the project."""
    name = _example_name(example) if example else _name_for(folder)
    board_name = (board_name or DEFAULT_BOARD).lower()
    board = None if board_name == NO_BOARD else find_board(board_name, folder)
    spec, app, test = f"spec/{name}.yaml", f"firmware/apps/{name}/", f"pytests/test_{name}.py"
    templates = {"README.md": "README.md", ".gitignore": "gitignore", "pytest.ini": "pytest.ini"}
    files = copy_files(FIRMWARE, "firmware/", ".clang-format")
    files["spec/firmgen.schema.json"] = json_schema().encode()
    if board:
        templates["platformio.ini"] = "platformio.ini"
        files |= copy_files(FIRMWARE, "firmware/", "boards/platformio/**/*")
    baud = _STARTER_BAUD
    if example:
        files[spec], baud = _example_for(name, board)
        files[test] = (APP_TESTS / f"test_{name}.py").read_bytes()
        files |= copy_files(FIRMWARE / "apps" / name, app, "**/*")
    else:
        templates |= {spec: "spec.yaml", f"{app}handlers.c": "handlers.c", test: "test.py"}
    for path, template in templates.items():
        text = Templates().fill(f"project/{template}.j2", name=name, baud=baud, board=board)
        files[path] = text.encode()
    emit.create(files, folder)
    return spec


def _example_for(name: str, board: Board | None) -> tuple[bytes, int]:
    """Its spec, and its rate."""
    example, board_name = load(SPECS / f"{name}.yaml"), board.name if board else NO_BOARD
    text = example.source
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
    names = sorted(path.stem for path in SPECS.glob("*.yaml"))
    if canonical(example) not in names:
        raise FirmgenError(
            f"error: no example is named {quoted(example)}; {suggest(example, names)}"
        )
    return canonical(example)


def _name_for(folder: Path) -> str:
    words = re.findall("[a-z0-9]+", canonical(folder.resolve().name))
    return "_".join(words).lstrip("0123456789_")[:MAX_NAME].rstrip("_") or "device"
