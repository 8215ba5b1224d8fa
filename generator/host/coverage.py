"""Which lines of the application's C the tests ran, by gcovr."""

import re
import sys
from pathlib import Path

from .. import cache
from ..toolchain import targets, tools


def coverage_report(counts: Path, project: Path) -> str:
    """A gcovr.cfg in the project can ask for other reports as well."""
    if not any(counts.rglob("*.gcda")):
        return "No C ran on the host."
    command: list[str | Path] = [
        sys.executable,
        "-P",
        "-m",
        "gcovr",
        "--root",
        project,
        "--filter",
        "/",
        "--txt",
        "-",
    ]
    not_the_users = [Path("/usr"), *targets.host().folders(cache.root())]
    for folder in not_the_users:
        command += ["--exclude", re.escape(f"{folder}/")]
    if "clang" in tools.run([*targets.host().cc, "--version"]):
        command += ["--gcov-executable", "llvm-cov gcov"]
    return tools.run([*command, "--merge-mode-functions=merge-use-line-min", counts], cwd=project)
