"""What a release accepted or made goes on working.

format_1/ holds specs that commit eb84af8 accepted, and frames that its codec wrote for them.
projects/released is what its `firmgen new` made. Neither may change.
"""

import json
import shutil
from pathlib import Path

import pytest

from firmgen.host import build_library
from firmgen.host.describe import fields
from firmgen.spec.names import python_class
from pytests.emit.bridge import Codec
from pytests.support import ROOT, run

FORMAT_1 = Path(__file__).with_name("format_1")
FRAMES = [json.loads(line) for line in (FORMAT_1 / "frames.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("name", sorted(path.stem for path in FORMAT_1.glob("*.yaml")))
def test_a_released_spec_means_the_same_bytes(name):
    """Those with tasks are built with today's applications."""
    frames = [frame for frame in FRAMES if frame["spec"] == name]
    assert frames
    with Codec(build_library(FORMAT_1 / f"{name}.yaml")) as codec:
        p, kinds = codec.protocol, {kind.name: kind for kind in codec.spec.messages}
        for frame in frames:
            kind, data = kinds[frame["message"]], bytes.fromhex(frame["hex"])
            asked = kind.answers and getattr(p, python_class(kind.answers))
            (message,) = p.decode(data, "in" if kind.incoming else "out", kind.link, asked)
            assert fields(message) == frame["fields"]
            assert p.encode(message) == codec.encode(message) == data
            assert not kind.incoming or codec.parse(data) == [message]


def test_a_released_project_passes_its_tests_and_builds(tmp_path):
    project = shutil.copytree(ROOT / "pytests/projects/released", tmp_path / "lamp")
    assert "6 passed" in run("pytest", "-q", cwd=project).stdout
    run("firmgen", "check", "spec/lamp.yaml", cwd=project)
    run("pio", "run", cwd=project)
    run("firmgen", "generate", "spec/lamp.yaml", "-o", "firmware/generated", "--check", cwd=project)
    assert (project / ".pio/build/stm32f107/firmware.bin").exists()
