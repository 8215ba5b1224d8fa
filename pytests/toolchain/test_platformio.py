"""`pio run`, from a core folder that starts empty."""

import shutil

import pytest

from firmgen.host.qemu import Emulator
from firmgen.spec import load
from firmgen.toolchain.upload import upload_command
from pytests.robot.wire import ADD, command, read_reply
from pytests.support import BIN, ROBOT_SPEC, ROOT, run


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a checkout")
    for name in ("spec", "firmware", "generator"):
        shutil.copytree(ROOT / name, folder / name, symlinks=True)
    shutil.copy(ROOT / "platformio.ini", folder)
    run("pio", "run", cwd=folder)
    return folder


def change(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_it_builds_the_image_for_the_board(checkout):
    build = checkout / ".pio" / "build"
    assert (build / "stm32f107" / "firmware.elf").read_bytes()[:4] == b"\x7fELF"
    assert 10_000 < (build / "stm32f107" / "firmware.bin").stat().st_size <= 32 * 1024
    assert not (build / "qemu").exists()


@pytest.mark.parametrize(
    ("protocol", "expected"),
    [
        ("jlink", "openocd|-f|interface/jlink.cfg|-c|transport select swd|{openocd}"),
        ("stlink", "openocd|-f|interface/stlink.cfg|{openocd}"),
        ("serial", "stm32flash|-b|115200|-w|{bin}|-v|-g|0x08000000|{port}"),
    ],
)
def test_upload_runs_the_right_command(checkout, tmp_path, protocol, expected):
    for tool in ("openocd", "stm32flash"):
        (tmp_path / tool).write_text(f'#!/bin/sh\nIFS="|"\necho "{tool}|$*" > "{tmp_path}/ran"\n')
        (tmp_path / tool).chmod(0o755)
    settings = checkout / "platformio.ini"
    shutil.copy(ROOT / "platformio.ini", settings)
    change(settings, "upload_protocol = jlink", f"upload_protocol = {protocol}")
    port, path = tmp_path / "port", f"{tmp_path}:{BIN}:{shutil.which('arm-none-eabi-gcc')[:-18]}"
    options = ["-t", "nobuild", "-t", "upload", "--upload-port", port, "--disable-auto-clean"]
    run("pio", "run", *options, cwd=checkout, PATH=f"{path}:/bin")

    binary = checkout / ".pio/build/stm32f107/firmware.bin"
    openocd = f"-f|target/stm32f1x.cfg|-c|program {{{binary}}} 0x08000000 verify reset exit"
    assert (tmp_path / "ran").read_text().strip() == expected.format(
        openocd=openocd, bin=binary, port=port
    )


@pytest.mark.parametrize("protocol", ["jlink", "stlink"])
def test_openocd_accepts_its_configuration(tmp_path, protocol):
    configuration = upload_command(
        load(ROBOT_SPEC).board.chip, protocol, tmp_path / "a", "", "", None
    )[:-1]
    done = run(*configuration, "echo [target names]; echo [info procs program]; shutdown")
    assert "stm32f1x.cpu\nprogram\n" in done.stderr


def test_a_changed_spec_is_regenerated_and_runs_under_qemu(checkout):
    change(checkout / "spec/robot_control.yaml", "floor_width: 40", "floor_width: 30")
    run("pio", "run", "-e", "qemu", cwd=checkout)
    with Emulator(checkout / ".pio/build/qemu/firmware.elf") as emulator:
        emulator.feed(command(ADD, 3, (30, 0)))
        assert read_reply(emulator.read(wait_ms=10_000, size=9))[2] == 12


def test_a_mistake_in_the_spec_stops_the_build(checkout, tmp_path):
    spec = checkout / "spec/robot_control.yaml"
    change(spec, "priority: 3", "prioriti: 3")
    done = run("pio", "run", cwd=checkout, check=False)
    change(spec, "prioriti: 3", "priority: 3")
    assert done.returncode == 1
    assert "unknown key 'prioriti'" in done.stderr
