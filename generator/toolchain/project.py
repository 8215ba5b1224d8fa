"""Finds what belongs to a spec, and says how it is built."""

from dataclasses import replace
from pathlib import Path

from ..errors import FirmgenError
from ..resources import FIRMWARE
from ..spec import Spec
from .files import files_in
from .pio.ask import ask_platformio, find_environment
from .recipe import LANGUAGES, Recipe, plain_recipe
from .targets import Target


def describe(spec: Spec, target: Target, generated: Path, app: Path | None = None) -> Recipe:
    """As `pio run` would build it, if a platformio.ini names the spec."""
    app = find_app(spec, app)
    if environment := find_environment(spec, target.name):
        return ask_platformio(environment, target, generated, app)
    sources = [app / path for path in _sources(app) if target.takes(path)]
    recipe = plain_recipe(target, target.folders(generated), target.app_folders(app), sources)
    return replace(
        recipe, link_flags=(*recipe.link_flags, "-T", str(target.linker_script(generated)))
    )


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
