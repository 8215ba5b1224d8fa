"""The one description of a build: each file with its command, and how all are linked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from .targets import C_STANDARD, CXX_FLAGS, WARNINGS, Target

Language = Literal["c", "c++", "assembler-with-cpp", "assembler"]

# The endings that PlatformIO compiles.
LANGUAGES: dict[str, Language] = {
    ".c": "c",
    **dict.fromkeys((".cc", ".cpp", ".cxx", ".c++"), "c++"),
    **dict.fromkeys((".S", ".sx", ".spp", ".SPP"), "assembler-with-cpp"),
    **dict.fromkeys((".s", ".asm", ".ASM"), "assembler"),
}


@dataclass(frozen=True)
class Unit:
    source: Path
    command: tuple[str, ...]
    """Without the names of the source and the object."""
    is_supplied: bool = False
    """By firmgen."""
    archive: str = ""
    """The library that it is linked from, if at all."""

    @property
    def language(self) -> Language:
        return LANGUAGES[self.source.suffix]


@dataclass(frozen=True)
class Recipe:
    target: Target
    folder: Path
    """Where the commands run."""
    generated: Path
    units: tuple[Unit, ...]
    c_command: tuple[str, ...]
    """That of the application's C."""
    header_folders: tuple[Path, ...]
    """The application's."""
    link_flags: tuple[str, ...]
    libraries: tuple[str, ...] = ()
    """Flags that come after the objects."""
    flash_start: int | None = None
    """Where the project wants the image."""

    @property
    def has_cxx(self) -> bool:
        return any(unit.language == "c++" for unit in self.units)


def plain_recipe(
    target: Target, supplied: Sequence[Path], app_folders: Sequence[Path], sources: Iterable[Path]
) -> Recipe:
    """For C that has no platformio.ini. `supplied` are folders, the generated one first."""
    includes = [*supplied, *app_folders]
    units = [
        Unit(source, _command(target, "c", supplied), is_supplied=True)
        for folder in supplied
        for source in sorted(folder.glob("*.c"))
    ]
    units += [Unit(path, _command(target, LANGUAGES[path.suffix], includes)) for path in sources]
    c_command = _command(target, "c", includes)
    return Recipe(
        target,
        Path.cwd(),
        supplied[0],
        tuple(units),
        c_command,
        tuple(app_folders),
        target.link_flags,
    )


def _command(target: Target, language: Language, includes: Sequence[Path]) -> tuple[str, ...]:
    if language == "assembler":
        return f"{target.binutils}as", *target.cpu_flags, "-g"
    start = {
        "c": (*target.cc, C_STANDARD, *target.flags, *WARNINGS),
        "c++": (*target.cxx, *CXX_FLAGS, *target.flags, *WARNINGS),
        "assembler-with-cpp": (*target.cc, *target.cpu_flags, "-g", "-x", language),
    }[language]
    return *start, *(f"-I{folder}" for folder in includes)
