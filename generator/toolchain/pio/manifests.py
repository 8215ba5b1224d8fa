"""A board's description as the manifest that PlatformIO wants."""

import json
import tempfile
from pathlib import Path
from typing import Any

from platformio.platform.board import PlatformBoardConfig

from ...spec.boards import DEFAULT_BOARD, EMULATOR, PROBES, find_board


def board_config(name: str, project: Path) -> Any:
    """The emulator's sizes are put right once the spec's board is known."""
    board = find_board(DEFAULT_BOARD if name == EMULATOR else name, project)
    upload = {"maximum_size": board.flash_bytes, "maximum_ram_size": board.ram_bytes}
    probes = {"protocol": board.probe, "protocols": [*PROBES, "serial"]}
    text = json.dumps(
        {
            "name": "QEMU, in place of the spec's board" if name == EMULATOR else board.description,
            "vendor": "",
            "url": "",
            "build": {
                "cpu": "cortex-m3",
                "mcu": board.chip.name,
                "f_cpu": f"{120_000_000 if name == EMULATOR else board.clock.core_hz}L",
            },
            "upload": upload if name == EMULATOR else upload | probes,
        }
    )
    with tempfile.TemporaryDirectory(prefix="firmgen-") as folder:
        (path := Path(folder, f"{name}.json")).write_text(text)
        return PlatformBoardConfig(str(path))
