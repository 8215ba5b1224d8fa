"""Has PlatformIO work out a project's build, so that firmgen's own is the same."""

import pickle
import re
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ... import textfile
from ...errors import FirmgenError
from ...spec import Spec
from ...spec.boards import EMULATOR
from .. import tools
from ..recipe import Recipe
from ..targets import Target

_MAX_FILE_BYTES = 1 << 20

_NO_EFFECT_ON_BUILD = re.compile(
    r"platform|board|(custom|monitor|upload)_\w+|debug_(tool|speed|port)"
)
_FOLDERS_THAT_COUNT = ("include", "lib", "globallib")

# Flags that mean something only for the chip, or that would hide the C from tests.
_NOT_FOR_HOST = re.compile(
    r"-m.*|--?specs=.*|-flto.*|-fvisibility=.*|-fno-(pic|PIC|pie)|-W(stack-usage|frame-larger).*"
)
_HOST_LINKS_WITH = re.compile(r"-Wl,--(wrap|defsym)[=,].*|--coverage|-fsanitize=.*")


@dataclass(frozen=True)
class Environment:
    """A section of a platformio.ini."""

    file: Path
    name: str
    source_folder: Path
    is_plain: bool
    """Nothing in it or in the project's folders changes the build, so there is no need to ask."""


@dataclass(frozen=True)
class Question:
    environment: Environment
    target: Target
    generated: Path
    app: Path


def find_environment(spec: Spec, board: str = "") -> Environment | None:
    """Of those that name the spec, one for this board if there is any; else the default one."""
    path = spec.path.resolve()
    for file in (folder / "platformio.ini" for folder in path.parents):
        if file.is_file() and (found := _find_in(file, path, board)):
            return found
    return None


def ask_platformio(environment: Environment, target: Target, generated: Path, app: Path) -> Recipe:
    with tempfile.TemporaryDirectory(prefix="firmgen-") as scratch:
        exchange = Path(scratch, "exchange")
        exchange.write_bytes(pickle.dumps(Question(environment, target, generated, app)))
        answer = [sys.executable, "-P", "-m", f"{__package__}.answer", str(exchange)]
        tools.run(answer, cwd=environment.file.parent)
        recipe: Recipe = pickle.loads(exchange.read_bytes())
    return _for_host(recipe, target.linker_script(generated)) if target.is_host else recipe


def platformio_macro() -> str:
    from platformio import VERSION

    return "-DPLATFORMIO={}{:02}{:02}".format(
        *VERSION[:2], int(re.split(r"\D", str(VERSION[2]))[0])
    )


def _find_in(file: Path, spec: Path, board: str) -> Environment | None:
    from platformio import fs
    from platformio.exception import PlatformioException
    from platformio.project.config import ProjectConfig

    data = textfile.read_bytes(file, _MAX_FILE_BYTES)
    if not re.search("custom_spec|extra_configs", text := textfile.decode(data), re.IGNORECASE):
        return None
    if "\ufffd" in text or not data.startswith(text[:1].encode()) or b"\0" in data:
        raise FirmgenError(
            f"{file}: error: PlatformIO cannot read it; save it as UTF-8 without a byte-order mark"
        )
    try:
        with fs.cd(str(file.parent)):
            config = ProjectConfig(str(file))
            names = [*config.default_envs(), *config.envs()]
            named = [name for name in names if _spec_of(config, name) == spec]
            boards = {name: config.get(f"env:{name}", "board", None) for name in named}
            if not named:
                return None
            name = min(named, key=lambda name: (boards[name] != board, boards[name] == EMULATOR))
            source_folder = file.parent / (
                config.get(f"env:{name}", "custom_app", "") or config.get("platformio", "src_dir")
            )
            return Environment(file, name, source_folder, _is_plain(config, name))
    except PlatformioException as error:
        raise FirmgenError(f"{file}: error: {error}") from None


def _is_plain(config: Any, environment: str) -> bool:
    folders = (config.get("platformio", f"{name}_dir") for name in _FOLDERS_THAT_COUNT)
    has_folders = any(Path(folder).exists() for folder in folders)
    has_folders |= any(Path(config.get("platformio", "boards_dir")).glob("*.json"))
    return not has_folders and all(
        map(_NO_EFFECT_ON_BUILD.fullmatch, config.options(env=environment))
    )


def _spec_of(config: Any, environment: str) -> Path | None:
    path = environment in config.envs() and config.get(f"env:{environment}", "custom_spec", "")
    return Path(path).resolve() if path else None


def _for_host(recipe: Recipe, script: Path) -> Recipe:
    def adapted(command: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(flag for flag in command if not _NOT_FOR_HOST.fullmatch(flag))

    def links(library: str) -> bool:
        """One that was built for the chip does not."""
        with tempfile.TemporaryDirectory(prefix="firmgen-") as scratch:
            whole = ["-Wl,--whole-archive", library, "-Wl,--no-whole-archive"]
            command = [*recipe.target.cc, "-shared", *folders, *whole, "-o", f"{scratch}/a.so"]
            return tools.attempt(command, cwd=recipe.folder).returncode == 0

    folders = [flag for flag in recipe.libraries if flag.startswith("-L")]
    own_flags = filter(_HOST_LINKS_WITH.fullmatch, recipe.link_flags)
    return replace(
        recipe,
        units=tuple(replace(unit, command=adapted(unit.command)) for unit in recipe.units),
        c_command=adapted(recipe.c_command),
        link_flags=(*recipe.target.link_flags, *own_flags, "-T", str(script)),
        libraries=tuple(flag for flag in recipe.libraries if flag in folders or links(flag)),
    )
