import re

import pytest
from elftools.elf.elffile import ELFFile

from firmgen.cli import main
from firmgen.errors import FirmgenError
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.support import ROBOT_SPEC, small_spec


def test_the_robot_manager_fits_its_budget_with_aligned_stacks_and_no_heap(tmp_path, capsys):
    assert main(["build", str(ROBOT_SPEC), "--board", "stm32f107", "-o", str(tmp_path)]) == 0
    flash, ram = map(
        int, re.search(r"flash (\d+) bytes, RAM (\d+)", capsys.readouterr().out).groups()
    )
    assert (tmp_path / "firmware.bin").stat().st_size == pytest.approx(flash, abs=8)
    assert flash <= 32 * 1024
    assert 13 * 512 < ram <= 32 * 1024

    with (tmp_path / "firmware.elf").open("rb") as file:
        table = ELFFile(file).get_section_by_name(".symtab")
        symbols = {symbol.name: symbol["st_value"] for symbol in table.iter_symbols()}
    assert [address % 8 for name, address in symbols.items() if "stacks_of" in name] == [0] * 4
    assert not {"malloc", "_sbrk"} & symbols.keys()


def test_a_missing_compiler_is_named_with_its_package(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FirmgenError, match="install gcc-arm-none-eabi"):
        build_image(load(ROBOT_SPEC), tmp_path / "out", emulated=True)
    assert not (tmp_path / "out").exists()


def test_a_spec_without_tasks_has_no_firmware(tmp_path):
    with pytest.raises(FirmgenError, match="no `tasks`"):
        build_image(load(small_spec(tmp_path)), tmp_path / "out", emulated=True)


def test_the_output_may_not_go_among_the_applications_sources(tmp_path):
    (tmp_path / "app.c").touch()
    with pytest.raises(FirmgenError, match="build elsewhere"):
        build_image(load(ROBOT_SPEC), tmp_path / "out", app=tmp_path, emulated=True)
