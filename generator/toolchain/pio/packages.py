"""Keeps PlatformIO's package manager from downloading SCons, and from copying local libraries."""

import json
import re
import sys
from contextlib import suppress
from pathlib import Path

_MANIFESTS = ("library.json", "library.properties", "module.json")


def provide_scons() -> None:
    """Runs before PlatformIO installs anything. Its name is in the projects of every release."""
    link_local_libraries()
    _stand_in_for_scons()


def link_local_libraries() -> None:
    """A copy of a folder in `lib_deps` would go on being built after the folder has changed."""
    from platformio.project.config import ProjectConfig

    config = ProjectConfig.get_instance()
    for section in (f"env:{name}" for name in config.envs()):
        given = config.get(section, "lib_deps", [])
        links = Path(config.get("platformio", "workspace_dir"), "firmgen", "links")
        if (wanted := [_linked(dependency, links) for dependency in given]) != given:
            config.set(section, "lib_deps", wanted)
            config.set(
                section, "lib_extra_dirs", [*config.get(section, "lib_extra_dirs"), str(links)]
            )


def _linked(dependency: str, links: Path) -> str:
    name, path = re.findall(r"(?s)^([\w -]+=\s*)?(?:file://|symlink://)?(.*)", dependency)[0]
    if "/" not in dependency or not (folder := Path(path).resolve()).is_dir():
        return dependency
    if any((folder / manifest).exists() for manifest in _MANIFESTS):
        return f"{name}symlink://{path}"
    # PlatformIO's own links need a manifest. Without, a library goes by its folder's name.
    links.mkdir(parents=True, exist_ok=True)
    if (link := links / folder.name).resolve() != folder:
        link.unlink(missing_ok=True)
        with suppress(FileExistsError):  # Another process got there first.
            link.symlink_to(folder)
    return folder.name


def _stand_in_for_scons() -> None:
    """PlatformIO wants SCons as a package from its registry. This stands in with PyPI's."""
    from platformio import app
    from platformio.dependencies import get_core_dependencies
    from platformio.package.manager.core import get_core_package_dir
    from platformio.package.manager.tool import ToolPackageManager

    if "SCons.Script" in sys.modules or get_core_package_dir("tool-scons", auto_install=False):
        return
    folder = Path(ToolPackageManager().package_dir) / "tool-scons"
    folder.mkdir(parents=True, exist_ok=True)
    if folder.is_relative_to(Path.cwd()):
        # A core folder of the project's own would not know of a user's opting out.
        app.set_setting("enable_telemetry", False)
    package = {"name": folder.name, "version": get_core_dependencies()[folder.name].lstrip("~^")}
    record = {**package, "type": "tool", "spec": {"owner": "platformio", "name": folder.name}}
    (folder / "package.json").write_text(json.dumps(package))
    (folder / ".piopm").write_text(json.dumps(record))
    (folder / "scons.py").write_text("from SCons.Script import main\n\nmain()\n")
