"""pytest, `firmgen build` and `pio run` compile the same files with the same settings."""

import re

import pytest

from firmgen.errors import FirmgenError
from firmgen.host import Firmware, build_library
from firmgen.spec import load
from firmgen.toolchain import BuildError, build_image
from pytests.serving import serving
from pytests.support import Project, kettle


@pytest.fixture(scope="module")
def stranger(tmp_path_factory):
    """It has floats, snprintf, C++, assembly, a library, a stand-in and an interrupt."""
    return kettle(tmp_path_factory.mktemp("kettle"))


def test_its_tests_pass_on_the_host(stranger):
    assert "5 passed in" in stranger.run("pytest", "-q").stdout


def test_they_pass_under_qemu_but_for_one_that_needs_the_host(stranger):
    output = stranger.run("pytest", "-q", "-rs", "--firmgen-target=qemu").stdout
    assert "4 passed, 1 skipped" in output
    assert re.search(r"test_kettle\.py:\d+: needs firmware.lib, which the host has", output)


def test_they_pass_through_a_port(stranger):
    with serving(stranger.spec) as (_, port):
        output = stranger.run("pytest", "-q", f"--firmgen-target={port}", "--firmgen-latency=300")
    assert "2 passed, 3 skipped" in output.stdout


def test_pio_run_and_firmgen_build_give_the_same_bytes(stranger):
    stranger.run("pio", "run")
    image = build_image(load(stranger.spec), stranger.folder / "out")
    flashed = (stranger.folder / ".pio/build/stm32f107/firmware.bin").read_bytes()
    assert image.elf.with_suffix(".bin").read_bytes() == flashed
    assert not any(stack.worst.doubts for stack in image.stacks if stack.name != "control")


def test_so_they_do_for_a_project_that_sets_nothing(lamp):
    """firmgen does not ask PlatformIO about such a one."""
    lamp.handle("assert(message->percent != PLATFORMIO % 251);", "#include <assert.h>")
    lamp.run("pio", "run")
    image = build_image(load(lamp.spec), lamp.folder / "out")
    flashed = (lamp.folder / ".pio/build/stm32f107/firmware.bin").read_bytes()
    assert image.elf.with_suffix(".bin").read_bytes() == flashed


@pytest.fixture
def lamp(tmp_path):
    return Project(tmp_path)


def level(project):
    with Firmware(project.spec) as firmware:
        firmware.send(firmware.protocol.SetLevel(1), firmware.protocol.GetLevel())
        firmware.advance(10)
        return firmware.receive()[-1].percent


def test_the_next_run_has_whatever_the_compiler_would_read_now(lamp, tmp_path):
    lamp.configure('build_flags = -I tables -DTABLE=\\"levels.inc\\"')
    lamp.handle(
        "percent = (uint8_t)(message->percent + table[0]);",
        "static uint8_t table[] = {\n#include TABLE\n};",
    )
    lamp.write("tables/levels.inc", "10")
    assert level(lamp) == 11
    lamp.write("tables/levels.inc", "20")
    assert level(lamp) == 21
    lamp.write(lamp.app / "levels.inc", "30")  # It hides the other.
    assert level(lamp) == 31

    lamp.run("pio", "run")
    before = (lamp.folder / ".pio/build/stm32f107/firmware.bin").read_bytes()
    lamp.write(lamp.app / "levels.inc", "40")
    assert lamp.run("pio", "run").stdout.count("Compiling") == 1
    assert (lamp.folder / ".pio/build/stm32f107/firmware.bin").read_bytes() != before


def test_so_it_has_what_the_assembler_reads(lamp):
    lamp.handle("percent = (uint8_t)(message->percent + blob[0]);", "extern const uint8_t blob[];")
    lamp.write(lamp.app / "blob.s", '.section .rodata\n.global blob\nblob: .incbin "blob.bin"\n')
    for character in "AB":
        lamp.write("blob.bin", character)
        assert level(lamp) == ord(character) + 1


def test_a_changed_setting_of_the_kernel_reaches_the_files_that_read_it(lamp):
    before = build_image(load(lamp.spec), lamp.folder / "out").sizes.ram["kernel"]
    lamp.change(lamp.spec, "watchdog_ms", "pool: {buffers: 22}\nwatchdog_ms")
    assert build_image(load(lamp.spec), lamp.folder / "out").sizes.ram["kernel"] == before + 120


def test_what_has_not_changed_is_not_built_again(lamp):
    first = build_library(lamp.spec).path
    built = first.stat().st_mtime_ns
    assert (build_library(lamp.spec).path, first.stat().st_mtime_ns) == (first, built)


@pytest.mark.parametrize("form", ["file://{}", "{}"])
def test_a_local_library_is_used_where_it_lies(lamp, form):
    lamp.configure(f"lib_deps = {form.format('../gain')}")
    lamp.write("../gain/include/gain.h", "unsigned char gain(void);")
    lamp.handle("percent = (uint8_t)(message->percent * gain());", '#include "gain.h"')
    if form == "file://{}":
        lamp.write("../gain/library.json", '{"name": "gain", "version": "1.0.0"}')
    for factor in (2, 3):
        lamp.write("../gain/src/gain.c", f"unsigned char gain(void) {{ return {factor}; }}")
        assert level(lamp) == factor
    if form == "file://{}":  # PlatformIO by itself would copy it.
        assert "libgain.a" in lamp.run("pio", "run").stdout
        lamp.write("../gain/src/gain.c", "#error changed")
        assert "changed" in lamp.run("pio", "run", check=False).stderr


@pytest.mark.parametrize("has_settings", [True, False])
def test_a_linked_folder_is_compiled(lamp, has_settings):
    if not has_settings:
        (lamp.folder / "platformio.ini").unlink()
    lamp.write("../common/five.cc", 'extern "C" unsigned char five() { return 5; }')
    lamp.write("../common/board_only/five.c", "#error this is for the board")
    (lamp.app / "common").symlink_to(lamp.folder.parent / "common")
    lamp.handle("percent = (uint8_t)(message->percent * five());", "uint8_t five(void);")
    assert level(lamp) == 5


@pytest.mark.parametrize(
    "setting",
    ["build_flags = -Wno-conversion", "build_src_flags = -Wno-error", "build_unflags = -Werror"],
)
def test_warnings_can_be_relaxed(lamp, setting):
    lamp.handle("percent = message->percent * 2.5;")
    with pytest.raises(BuildError, match="conversion"):
        level(lamp)
    lamp.configure(setting)
    assert level(lamp) == 2


def test_code_for_the_chip_is_told_where_it_belongs(lamp):
    lamp.write(lamp.app / "driver.c", '#include "stm32f1.h"')
    with pytest.raises(BuildError, match=r"(?s)driver\.c:1.*a folder named board_only"):
        level(lamp)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text.encode("utf-8-sig"), "save it as UTF-8 without a byte-order mark"),
        (lambda text: text.encode("utf-16"), "save it as UTF-8 without a byte-order mark"),
        (lambda text: f"{text}what\n".encode(), "what"),
    ],
)
def test_settings_that_platformio_cannot_read_are_named(lamp, spoil, words):
    file = lamp.folder / "platformio.ini"
    file.write_bytes(spoil(file.read_text()))
    with pytest.raises(FirmgenError, match=rf"(?s)platformio\.ini: error: .*{words}"):
        level(lamp)
