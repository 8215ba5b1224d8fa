"""Finds what belongs to a spec, and says how it is built."""

from dataclasses import replace
from pathlib import Path

from ..errors import FirmgenError
from ..resources import FIRMWARE
from ..spec import Spec
from .files import files_in
from .pio.ask import ask_platformio, find_environment, platformio_macro
from .recipe import LANGUAGES, Recipe, plain_recipe
from .targets import Target


def describe(spec: Spec, target: Target, generated: Path, app: Path | None = None) -> Recipe:
    """As `pio run` would build it, if a platformio.ini names the spec."""
    app = find_app(spec, app)
    environment = find_environment(spec, target.name)
    if environment and not environment.is_plain:
        return ask_platformio(environment, target, generated, app)
    if environment:
        target = replace(target, flags=(*target.flags, platformio_macro()))
    sources = [app / path for path in _sources(app) if target.takes(path)]
    recipe = plain_recipe(target, target.folders(generated), target.app_folders(app), sources)
    link_flags = (*recipe.link_flags, "-T", str(target.linker_script(generated)))
    folder = environment.file.parent if environment else recipe.folder
    return replace(recipe, folder=folder, link_flags=link_flags)


def find_app(spec: Spec, given: Path | None = None) -> Path:
    """The project's own; failing that, the example of the same name that firmgen ships."""
    if not given and (environment := find_environment(spec)):
        given = environment.source_folder
    own = spec.path.resolve().parent.parent / "firmware" / "apps" / spec.name
    for folder in [given] if given else [own, FIRMWARE / "apps" / spec.name]:
        if _sources(folder):
            return folder.resolve()
    raise FirmgenError(
        f"{spec.path}: error: there is no C code for '{spec.name}' in {given or own}; "
        "put its handlers there, or name their folder with --app"
    )


def _sources(folder: Path) -> list[Path]:
    return [path for path in files_in(folder) if path.suffix in LANGUAGES]
