"""Starts a user's own project."""

import re
from pathlib import Path

from . import emit
from .emit.environment import Templates
from .emit.files import copy_files
from .errors import FirmgenError
from .resources import APP_TESTS, FIRMWARE, SPECS
from .spec import load
from .spec.diagnostics import quoted
from .spec.nodes import canonical
from .spec.reader import MAX_NAME
from .spec.schema import json_schema
from .spec.suggestions import suggest

_STARTER_BAUD = 115_200


def new_project(folder: Path, example: str | None = None) -> str:
    """Gives the spec's path within the project."""
    name = _example_name(example) if example else _name_for(folder)
    spec, app, test = f"spec/{name}.yaml", f"firmware/apps/{name}/", f"pytests/test_{name}.py"
    templates = {
        "README.md": "README.md",
        ".gitignore": "gitignore",
        "platformio.ini": "platformio.ini",
        "pytest.ini": "pytest.ini",
    }
    files = copy_files(FIRMWARE, "firmware/", ".clang-format", "boards/platformio/**/*")
    files["spec/firmgen.schema.json"] = json_schema().encode()
    if example:
        files[spec] = (SPECS / f"{name}.yaml").read_bytes()
        files[test] = (APP_TESTS / f"test_{name}.py").read_bytes()
        files |= copy_files(FIRMWARE / "apps" / name, app, "**/*")
    else:
        templates |= {spec: "spec.yaml", f"{app}handlers.c": "handlers.c", test: "test.py"}
    uart = load(SPECS / f"{name}.yaml").links[0].uart if example else None
    baud = uart.baud if uart else _STARTER_BAUD
    for path, template in templates.items():
        files[path] = Templates().fill(f"project/{template}.j2", name=name, baud=baud).encode()
    emit.create(files, folder)
    return spec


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
