"""Tells SCons the firmware's files and flags, and reads back what PlatformIO made of them."""

import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...errors import FirmgenError
from ...spec.boards import EMULATOR
from ..recipe import LANGUAGES, Language, Recipe, Unit
from ..targets import C_STANDARD, CXX_FLAGS, LIBRARY_C_STANDARD, WARNINGS, Target

_UNDEFINE = re.compile(r"(?<!\S)-u\s+(\w+)")
_COMMANDS: dict[Language, str] = {
    "c": "$CC $CFLAGS $CCFLAGS $_CCCOMCOM",
    "c++": "$CXX $CXXFLAGS $CCFLAGS $_CCCOMCOM",
    "assembler-with-cpp": "$CC $ASPPFLAGS $_CCCOMCOM",
    "assembler": "$AS $ASFLAGS",
}


class Program:
    def __init__(self, env: Any, target: Target, generated: Path) -> None:
        self._env, self._target, self._generated = env, target, generated
        self._app = Path(env.subst("$PROJECT_SRC_DIR"))
        self.flash = _flash_for_image(env, target)
        """None unless the project has set some aside."""
        set_tools(env, target)
        env.Replace(
            CFLAGS=[C_STANDARD],
            CXXFLAGS=list(CXX_FLAGS),
            CCFLAGS=[*target.flags, *WARNINGS],
            ASFLAGS=[*target.cpu_flags, "-g"],
            ASPPFLAGS=[*target.cpu_flags, "-g", "-x", "assembler-with-cpp"],
            LINKFLAGS=list(target.link_flags),
            CPPPATH=[str(folder) for folder in target.folders(generated)],
        )
        # SCons would take the symbol for a library.
        env["BUILD_FLAGS"] = [
            _UNDEFINE.sub(r"-Wl,-u,\1", line) for line in env.Flatten(env.get("BUILD_FLAGS", []))
        ]
        self._script = self._find_linker_script(env.Dictionary().pop("LDSCRIPT_PATH", ""))
        for index, folder in enumerate(target.folders(generated)):
            env.BuildSources(f"$BUILD_DIR/generated{index}", str(folder), "+<*.c>")
        self._supplied = env.Flatten(env["PIOBUILDFILES"])
        env.AddBuildMiddleware(lambda node: node if self._takes(node) else None)
        self.node = env.BuildProgram()[0]
        self._app_env = _exported("projenv")
        self._set_libraries_apart()
        env.Depends(self.node, str(self._script))

    def objects(self) -> Iterator[tuple[Any, str]]:
        """Each node, with the name of its archive if it has one."""
        yield from ((node, "") for node in self.node.sources)
        for library in self._archives():
            yield from ((node, library.name) for node in library.sources)

    def link_inputs(self) -> list[str]:
        archives = [node.abspath for node in self._archives()]
        grouped = ["-Wl,--start-group", *archives, *self._libraries(), "-Wl,--end-group"]
        return [*(node.abspath for node in self.node.sources), *grouped]

    def recipe(self) -> Recipe:
        """It is whole only once the project's extra scripts have run."""
        units = []
        for node, archive in self.objects():
            source = Path(node.sources[0].srcnode().abspath)
            command = self._words(node.get_build_env(), _COMMANDS[LANGUAGES[source.suffix]])
            units.append(Unit(source, command, node in self._supplied, archive))
        include = Path(self._env.subst("$PROJECT_INCLUDE_DIR"))
        return Recipe(
            self._target,
            Path(self._env.subst("$PROJECT_DIR")),
            self._generated,
            tuple(units),
            c_command=self._words(self._app_env, _COMMANDS["c"]),
            header_folders=(self._app, include),
            link_flags=self._link_flags(),
            libraries=self._libraries(),
            flash_start=self.flash.start if self._is_placed_by_project() and self.flash else None,
        )

    def _words(self, env: Any, variables: str) -> tuple[str, ...]:
        """As the shell would pass them on. Without a target, SCons splits paths at spaces."""
        from SCons.Subst import SUBST_CMD, escape_list

        (words,) = env.subst_list(variables, SUBST_CMD, [self.node], self.node.sources)
        return tuple(shlex.split(" ".join(escape_list(words, env["ESCAPE"]))))

    def _takes(self, node: Any) -> bool:
        """Folders above the project have no say."""
        source = Path(node.srcnode().abspath)
        roots = [self._app, *(Path(library.path) for library in self._env.GetLibBuilders())]
        root = next((root for root in roots if source.is_relative_to(root)), source.parent)
        return self._target.takes(source.relative_to(root))

    def _set_libraries_apart(self) -> None:
        """Our warnings are not for libraries, nor for their headers where those are included."""
        app_folders = [str(folder) for folder in self._target.app_folders(self._app)]
        self._app_env.AppendUnique(CPPPATH=app_folders)
        for library in self._env.GetLibBuilders():
            if not library.is_built:
                continue
            flags = list(library.env["CCFLAGS"])
            for warning in set(WARNINGS) & set(filter(lambda flag: isinstance(flag, str), flags)):
                flags.remove(warning)
            c_flags = list(library.env["CFLAGS"])
            if c_flags[:1] == [C_STANDARD]:
                c_flags[0] = LIBRARY_C_STANDARD
            library.env.Replace(CCFLAGS=flags, CFLAGS=c_flags)
            library.env.AppendUnique(CPPPATH=app_folders)
            for folder in library.get_include_dirs():
                if Path(folder).is_relative_to(library.path):
                    self._app_env.Append(CCFLAGS=[("-isystem", self._env.Dir(folder))])

    def _find_linker_script(self, given: str) -> Path:
        if not given:
            return self._target.linker_script(self._generated)
        script = Path(self._env.subst("$PROJECT_DIR"), self._env.subst(given))
        if not script.is_file():
            raise FirmgenError(f"{script}: error: board_build.ldscript names it, and it is missing")
        return script

    def _link_flags(self) -> tuple[str, ...]:
        flags = self._words(self._env, "$LINKFLAGS")
        if self.flash:
            start, limit = f"__image_start={self.flash.start}", f"__image_limit={self.flash.stop}"
            flags = (f"-Wl,--defsym={start},--defsym={limit}", *flags)
        has_script = any(flag.startswith(("-T", "-Wl,-T", "-Wl,--script")) for flag in flags)
        return flags if has_script else (*flags, "-T", str(self._script))

    def _is_placed_by_project(self) -> bool:
        return self._target.name != EMULATOR and "upload.offset_address" in self._env.BoardConfig()

    def _archives(self) -> list[Any]:
        return [node for node in self._env.Flatten(self._env.get("LIBS", [])) if _is_built(node)]

    def _libraries(self) -> tuple[str, ...]:
        """Those that come ready-made."""
        given = [
            item for item in self._env.Flatten(self._env.get("LIBS", [])) if not _is_built(item)
        ]
        files = [
            str(item) if "/" in str(item) or Path(str(item)).is_file() else f"-l{item}"
            for item in given
        ]
        return *self._words(self._env, "$_LIBDIRFLAGS"), *files


def set_tools(env: Any, target: Target) -> None:
    env.Replace(
        CC=shlex.join(target.cc),
        CXX=shlex.join(target.cxx),
        AS=f"{target.binutils}as",
        AR=f"{target.binutils}gcc-ar",
        RANLIB=f"{target.binutils}gcc-ranlib",
        OBJCOPY=f"{target.binutils}objcopy",
        SIZETOOL=f"{target.binutils}size",
        PROGNAME="firmware" if env["PROGNAME"] == "program" else env["PROGNAME"],
        PROGSUFFIX=".elf",
    )


def _flash_for_image(env: Any, target: Target) -> range | None:
    """QEMU has no boot loader, so there the image stays at the start."""
    if not (board := target.board):
        return None
    manifest, whole = env.BoardConfig(), board.flash_bytes
    if target.name == EMULATOR:
        options = env.GetProjectOptions(as_dict=True)
        for key, value in {"maximum_size": whole, "maximum_ram_size": board.ram_bytes}.items():
            manifest.update(f"upload.{key}", int(options.get(f"board_upload.{key}", value)))
    flash = range(board.chip.flash_start, board.chip.flash_start + whole)
    page = board.chip.flash_page_bytes
    start = _whole_pages(manifest, "offset_address", flash, flash.start, page)
    size = _whole_pages(manifest, "maximum_size", range(1, whole + 1), whole, page)
    if size == whole:
        size = flash.stop - start
    elif start + size > flash.stop:
        raise FirmgenError(
            f"platformio.ini: error: board_upload.maximum_size is {size}, "
            f"and only {flash.stop - start} bytes follow board_upload.offset_address"
        )
    manifest.update("upload.maximum_size", size)
    start = flash.start if target.name == EMULATOR else start
    return None if size == whole else range(start, start + size)


def _whole_pages(manifest: Any, key: str, allowed: range, default: int, page: int) -> int:
    text = str(manifest.get(f"upload.{key}", default))
    with suppress(ValueError):
        if (value := int(text, 0)) in allowed and value % page == 0:
            return value
    raise FirmgenError(
        f"platformio.ini: error: board_upload.{key} is {text}; it must be a multiple of "
        f"{page}, a flash page, from {allowed[0]:#x} to {allowed[-1]:#x}"
    )


def _is_built(item: Any) -> bool:
    return not isinstance(item, str) and bool(item.has_builder())


def _exported(name: str) -> Any:
    from SCons.Script.SConscript import global_exports

    return global_exports[name]
