"""What tests in several folders share."""

import shutil
import socket
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from firmgen.scaffold import new_project
from firmgen.spec import SpecError, load
from firmgen.toolchain.tools import clean_environment

ROOT = Path(__file__).resolve().parents[1]
ROBOT_SPEC = ROOT / "spec" / "robot_control.yaml"
EXAMPLES = sorted(path.stem for path in (ROOT / "spec").glob("*.yaml"))
BIN = Path(sys.executable).parent

_WITHOUT_OUR_TOOLS = "-p no:hypothesispytest -p no:labwired -p no:anyio"

SMALL_SPEC = """\
format: 1
name: small
errors: {bad: 1, worse: 2}
frames:
  packet:
    parts:
      start: {sync: 0xAA}
      length: {length: u8}
      type: {id: u8}
      data: payload
      check: {checksum: xor}
links:
  line: {}
messages:
  sample:
    id: 1
    fields:
"""


def edited(folder, *replacements, source=ROBOT_SPEC):
    """A copy of a spec, with each pair's old text replaced once by the new."""
    text = source.read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    path = folder / source.name
    path.write_text(text)
    return path


def small_spec(folder, fields="value: u8", more="", *replacements):
    """A spec without tasks, whose one message has these fields."""
    path = folder / "small.yaml"
    indented = textwrap.indent(textwrap.dedent(fields).strip(), " " * 6)
    path.write_text(f"{SMALL_SPEC}{indented}\n{textwrap.dedent(more)}")
    return edited(folder, *replacements, source=path)


def mistakes(path):
    with pytest.raises(SpecError) as caught:
        load(path)
    return caught.value.mistakes


def run(*command, cwd=None, check=True, **environment):
    """Runs a program as a user would, with this Python's scripts on the PATH."""
    env = clean_environment() | {"FIRMGEN_SANITIZE": "", "PYTEST_ADDOPTS": _WITHOUT_OUR_TOOLS}
    env |= {"PATH": f"{BIN}:{env['PATH']}", **environment}
    # `pio debug` wants an input that can be waited for, and that does not end.
    silent, unused = socket.socketpair()
    with silent, unused:
        options = {"stdin": silent, "capture_output": True, "text": True, "timeout": 120}
        done = subprocess.run(list(map(str, command)), cwd=cwd, env=env, **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def tree(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


class Project:
    """One that `firmgen new` has made, in a folder whose name has a space."""

    def __init__(self, parent, name="lamp", example=None, board=None):
        self.folder = parent / "my projects" / name
        self.spec = self.folder / new_project(self.folder, example, board)
        self.app = self.folder / "firmware" / "apps" / self.spec.stem

    def write(self, path, text):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / path).write_text(textwrap.dedent(text))

    def change(self, path, old, new):
        text = (self.folder / path).read_text()
        assert old in text
        (self.folder / path).write_text(text.replace(old, new, 1))

    def configure(self, *lines):
        self.change("platformio.ini", "[env]\n", "\n".join(["[env]", *lines, ""]))

    def handle(self, statement, before=""):
        """Puts other code in the starter's handler of set_level."""
        self.change(self.app / "handlers.c", "percent = message->percent;", statement)
        self.change(self.app / "handlers.c", "\nstatic uint8_t", f"{before}\nstatic uint8_t")

    def run(self, *command, **options):
        return run(*command, cwd=self.folder, **options)


def kettle(parent):
    """A new project, with what pytests/projects/kettle has in place of the starter's files."""
    project = Project(parent, "kettle")
    shutil.copytree(ROOT / "pytests/projects/kettle", project.folder, dirs_exist_ok=True)
    project.configure((project.folder / "flags.ini").read_text())
    return project
