"""The names in a set of headers, and what the compiler says of each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from ...toolchain import tools
from ...toolchain.recipe import Recipe

_TOKEN = re.compile(r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\w+|\S""")
_PRELUDE = "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n"


@dataclass(frozen=True)
class Declaration:
    """One at the top level, by the words in it."""

    head: tuple[str, ...]
    """Those outside braces."""
    body: frozenset[str] | None
    """Those inside, if it defines a function."""


class Headers:
    def __init__(self, recipe: Recipe, paths: Sequence[Path]) -> None:
        self._recipe = recipe
        self.left_out: dict[Path, str] = {}
        """With the compiler's first complaint."""
        self.includes = _including(paths)
        if self._complaint(self.includes):
            self.includes = _including(self._those_that_compile(paths))
        self.preprocessed = self.compile(self.includes, "-E", "-dD")

    def compile(self, source: str, *flags: str | Path) -> str:
        command = [*self._recipe.c_command, "-w", *flags, "-xc", "-"]
        return tools.run(command, source, self._recipe.folder)

    def compile_what_can_be(self, lines: dict[str, str], *flags: str | Path) -> set[str]:
        """Adds the lines to the headers, less those that are errors. Gives the others' keys."""
        while True:
            try:
                self.compile("\n".join([self.includes, '#line 1 "probe"', *lines.values()]), *flags)
                return set(lines)
            except tools.BuildError as error:
                wrong = {int(number) for number in re.findall(r"(?m)^probe:(\d+):", str(error))}
                kept = {key: lines[key] for n, key in enumerate(lines, 1) if n not in wrong}
                if len(kept) == len(lines):
                    raise
                lines = kept

    def macros(self) -> dict[str, str | None]:
        """What each stands for; None if it takes arguments."""
        found: dict[str, str | None] = {}
        for line in self._own_lines():
            if macro := re.match(r"#define (\w+)(\(?)(.*)", line):
                found[macro[1]] = None if macro[2] else macro[3].strip()
            elif line.startswith("#undef"):
                found.pop(line.split()[1], None)
        return found

    def declarations(self) -> Iterator[Declaration]:
        code = "\n".join(line for line in self._own_lines() if not line.startswith("#"))
        head: list[str] = []
        body: set[str] = set()
        depth, is_function = 0, False
        for token in _TOKEN.findall(code):
            if token == "{" and depth == 0:
                is_function = head[-1:] == [")"] and _ends_in_parameters(head)
            depth += (token == "{") - (token == "}")
            if depth:
                body.add(token)
            else:
                head.append(token)
            if depth == 0 and (token == ";" or (token == "}" and is_function)):
                words = tuple(word for word in head if word.isidentifier())
                yield Declaration(words, frozenset(body) if is_function else None)
                head, body, is_function = [], set(), False

    def _own_lines(self) -> Iterator[str]:
        """Without the system's headers. A library's are marked as such, but are the project's."""
        command = self._recipe.c_command
        libraries = tuple(b for a, b in pairwise(command) if a == "-isystem")
        is_own = False
        for line in self.preprocessed.split("\n"):
            if marker := re.match(r'# \d+ "(.*)"(.*)', line):
                is_system = "3" in marker[2] or marker[1] == "<built-in>"
                is_own = not is_system or marker[1].startswith(libraries)
            elif is_own:
                yield line

    def _complaint(self, source: str) -> str:
        try:
            self.compile(source, "-fsyntax-only")
        except tools.BuildError as error:
            return next((line for line in str(error).split("\n") if "error" in line), str(error))
        return ""

    def _those_that_compile(self, paths: Sequence[Path]) -> list[Path]:
        """A second round is for those that need a later one."""
        good: list[Path] = []
        for _ in range(2):
            for path in (path for path in paths if path not in good):
                self.left_out[path] = self._complaint(_including([*good, path]))
                if not self.left_out[path]:
                    good.append(path)
                    del self.left_out[path]
        return good


def _including(paths: Sequence[Path]) -> str:
    """One that leaves its packing on must not pack the next."""
    return _PRELUDE + "".join(f'#include "{path}"\n#pragma pack()\n' for path in paths)


def _ends_in_parameters(head: list[str]) -> bool:
    """And not in the attributes of a structure, or the type of a compound literal."""
    depth = 0
    for index in reversed(range(len(head))):
        depth += (head[index] == ")") - (head[index] == "(")
        if depth == 0:
            return "=" not in head and not head[index - 1].startswith("__attribute")
    return False
