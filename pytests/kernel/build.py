"""Compiles the kernel into test programs, for the host and for the Cortex-M3."""

import subprocess
from pathlib import Path

HERE = Path(__file__).parent
FIRMWARE = HERE.parents[1] / "firmware"
KERNEL = FIRMWARE / "kernel"
BOARDS = FIRMWARE / "boards"
GENERATED = FIRMWARE / "generated"  # For its board_cfg.h
CONFIG = HERE / "config"

STRICT = ["-std=c11", "-g", "-Wall", "-Wextra", "-Wconversion", "-Werror"]
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def c_files(*folders: Path) -> list[Path]:
    return [path for folder in folders for path in sorted(folder.glob("*.c"))]


def run_compiler(*command: str | Path) -> None:
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def build_for_host(output: Path, *arguments: str | Path) -> Path:
    folders = [KERNEL, KERNEL / "ports" / "host"]
    includes = [f"-I{folder}" for folder in (CONFIG, *folders)]
    run_compiler("cc", *STRICT, *includes, *c_files(*folders), *arguments, "-o", output)
    return output


def build_for_arm(output: Path, board: str, *arguments: str | Path) -> Path:
    folders = [KERNEL, KERNEL / "ports" / "cortex_m3", BOARDS / "stm32f1", BOARDS / board]
    includes = [
        f"-I{folder}" for folder in (CONFIG, GENERATED, FIRMWARE / "runtime", BOARDS, *folders)
    ]
    run_compiler(
        "arm-none-eabi-gcc",
        *["-mcpu=cortex-m3", "-mthumb", "-ffunction-sections", *STRICT, *includes],
        *["-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections"],
        f"-T{BOARDS / 'stm32f1' / 'stm32f107.ld'}",
        *[*c_files(*folders), *arguments, "-o", output],
    )
    return output
