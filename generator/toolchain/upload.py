"""The commands that flash an image."""

from pathlib import Path

from ..errors import FirmgenError
from ..spec import chip

BOOTLOADER_BAUD = "115200"

_TARGET = ["-f", "target/stm32f1x.cfg"]
PROBES = {
    "jlink": ["-f", "interface/jlink.cfg", "-c", "transport select swd", *_TARGET],
    "stlink": ["-f", "interface/stlink.cfg", *_TARGET],
}
"""OpenOCD's arguments for each."""


def upload_command(
    protocol: str, binary: Path, port: str = "", baud: str = "", only: range | None = None
) -> list[str]:
    """With `only`, the image lies there, and no other page may be erased."""
    start = f"{only.start if only else chip.FLASH_START:#010x}"
    if protocol in PROBES:
        program = f"program {{{binary.as_posix()}}} {start} verify reset exit"
        return ["openocd", *PROBES[protocol], "-c", program]
    if protocol != "serial":
        raise FirmgenError(f"error: upload_protocol is '{protocol}'; use jlink, stlink or serial")
    if not port:
        raise FirmgenError("error: the serial bootloader needs a port; give --upload-port")
    rate = baud or BOOTLOADER_BAUD
    pages = ["-S", f"{start}:{len(only) + -len(only) % chip.FLASH_PAGE_BYTES}"] if only else []
    return ["stm32flash", "-b", rate, *pages, "-w", str(binary), "-v", "-g", start, port]
