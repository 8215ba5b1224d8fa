import shutil

from pytests.fuzz.fuzzer import fuzz_command
from pytests.support import ROOT, run

OPTIONS = ["-seed=1", "-runs=4000"]


def test_a_short_seeded_run_finds_nothing(tmp_path):
    assert "Done 4000 runs" in run(*fuzz_command(tmp_path), *OPTIONS).stderr


def test_it_finds_an_overflow_that_is_planted_behind_the_checks(tmp_path):
    source = shutil.copytree(ROOT / "firmware/apps/robot_control", tmp_path / "app") / "manager.c"
    source.write_text(
        source.read_text().replace("count * sizeof", "(count == 4 ? 14u : count) * sizeof")
    )
    done = run(*fuzz_command(tmp_path, tmp_path / "app"), "-seed=1", "-runs=100000", check=False)
    assert "AddressSanitizer: stack-buffer-overflow" in done.stderr
