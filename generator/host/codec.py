"""A spec's Python codec, as a module."""

import importlib.util
import sys
from pathlib import Path
from typing import Any

from .. import cache, emit
from ..spec import Spec, load


def load_protocol(spec: Spec | str | Path) -> Any:
    """The generated Python codec, without compiling any C."""
    spec = spec if isinstance(spec, Spec) else load(spec)
    files = emit.render_python(spec)
    folder = cache.folder(cache.key(files.values()), lambda folder: emit.create(files, folder))
    name = f"_firmgen_{folder.name.replace('-', '_')}"
    if name not in sys.modules:
        path = folder / "python" / emit.python_package(spec) / "__init__.py"
        found = importlib.util.spec_from_file_location(name, path)
        assert found and found.loader
        sys.modules[name] = module = importlib.util.module_from_spec(found)
        found.loader.exec_module(module)
    return sys.modules[name]
