"""Jinja, set up so that a template can be indented as its output will be.

Tags on lines of their own leave no trace. An expression on a line of its own is indented to match,
or vanishes if it is empty. Any other expression is stripped, so macros need no minus signs.
"""

import re
import textwrap
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import jinja2
import jinja2.ext

from .. import cache
from ..resources import TEMPLATES
from . import text

# A compiled template depends on this file as much as on its own.
_SETUP = cache.key([Path(__file__).read_bytes()])[:8]


class _Lines(str):
    __slots__ = ()


def _lines(value: object, columns: int) -> str:
    block = str(value).strip("\n")
    if block[:1] == " ":
        block = textwrap.dedent(block).strip("\n")
    return _Lines(textwrap.indent(block, " " * columns) + "\n" if block else "")


def _stripped(value: object) -> object:
    return value.strip() if type(value) is str else value


class _ExpressionLines(jinja2.ext.Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        # The comment swallows the line's end.
        return re.sub(
            r"(?m)^( *)\{\{ ((?:(?!\}\}).)*) \}\}\n",
            lambda line: f"{{{{ ({line[2]}) | lines({len(line[1])}) }}}}{{# #}}\n",
            source,
        )


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Compiling them is a third of a run. Where nothing can be kept, the run is only slower."""

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with suppress(OSError, EOFError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with suppress(OSError):
            Path(self.directory).mkdir(parents=True, exist_ok=True)
            super().dump_bytecode(bucket)


def plus(expression: object, amount: int) -> str:
    if isinstance(expression, int):
        return str(expression + amount)
    sign = "+" if amount > 0 else "-"
    return f"{str(expression).strip()} {sign} {abs(amount)}" if amount else str(expression).strip()


def times(expression: str, factor: int) -> str:
    return expression if factor == 1 else f"{expression} * {factor}"


class Templates:
    """A back end's view of `templates/`, with its own filters."""

    def __init__(self, *filters: Callable[..., Any], **names: object) -> None:
        self._jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(TEMPLATES),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            finalize=_stripped,
            extensions=[_ExpressionLines],
            auto_reload=False,
            bytecode_cache=_CompiledTemplates(str(cache.root()), f"template-{_SETUP}-%s"),
        )
        for function in (_lines, plus, times, text.one_line, *filters):
            self._jinja.filters[function.__name__.lstrip("_")] = function
        self._jinja.globals.update(names)

    def fill(self, template: str, **context: object) -> str:
        return self._jinja.get_template(template).render(context)
