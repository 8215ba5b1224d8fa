"""Runs `firmgen serve` for a test."""

import subprocess
from contextlib import contextmanager

from firmgen.toolchain.tools import clean_environment
from pytests.support import BIN


@contextmanager
def serving(spec, *options):
    """Gives the process, and the address of its first link."""
    command = [BIN / "firmgen", "serve", spec, *options]
    env = clean_environment() | {"FIRMGEN_SANITIZE": ""}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        try:
            yield process, process.stdout.readline().split()[-1]
        finally:
            process.terminate()
