"""No order of events makes the real tracker lose its robot. explorer.c has the model."""

import re
from pathlib import Path

import pytest

from firmgen.host.library import generated_c
from firmgen.toolchain.targets import STRICT_C
from pytests.fleet.manager import SOURCES
from pytests.support import run


@pytest.fixture
def explore(fleet_library, tmp_path):
    def search(countless, old="", new=""):
        """Counts stop at `countless` in place of 65,535, so that the search gets there too."""
        tracker = (SOURCES / "tracker.c").read_text()
        assert old in tracker
        (tmp_path / "tracker.c").write_text(tracker.replace(old, new, 1))
        flags = [*STRICT_C, "-O2", f"-DTRACKER_COUNTLESS={countless}u"]
        flags += [f"-I{SOURCES}", f"-I{generated_c(fleet_library.spec)}"]
        sources = [Path(__file__).with_name("explorer.c"), tmp_path / "tracker.c"]
        run("cc", *flags, *sources, "-o", tmp_path / "explore")
        return run(tmp_path / "explore", check=False).stdout

    return search


def test_every_state_is_safe_and_can_be_left(explore):
    states = [int(re.fullmatch(r"all (\d+) states are safe\n", explore(n))[1]) for n in (5, 31)]
    assert 10_000 < states[0] < states[1]


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("MAX_COPIES = 2", "MAX_COPIES = 1", "not held"),
        ("most_answers(tracker) - 1", "most_answers(tracker) - 2", "not held"),
        (" && tracker->echoes < TRACKER_COUNTLESS", "", "not held"),
        ("tracker->echoes--", "tracker->is_settled = tracker->is_settled", "do not find"),
    ],
    ids=["no copies", "one echo too few", "a lost count is worked off", "echoes are kept"],
)
def test_the_search_finds_a_planted_fault(explore, old, new, finding):
    assert finding in explore(5, old, new)
