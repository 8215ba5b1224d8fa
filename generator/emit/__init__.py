"""From the plan to files."""

from .c import Kernel
from .files import Files
from .output import Changes, create, plan, update
from .python import python_package
from .render import render, render_c, render_python

__all__ = [
    "Changes",
    "Files",
    "Kernel",
    "create",
    "plan",
    "python_package",
    "render",
    "render_c",
    "render_python",
    "update",
]
