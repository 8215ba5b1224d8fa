"""The commands that flash an image."""

from pathlib import Path

from ..errors import FirmgenError
from ..spec.boards import PROBES
from ..spec.model import Chip

BOOTLOADER_BAUD = "115200"


def openocd_arguments(probe: str, chip: Chip) -> list[str]:
    transport = ["-c", "transport select swd"] if probe == "jlink" else []
    return ["-f", f"interface/{probe}.cfg", *transport, "-f", f"target/{chip.openocd_target}.cfg"]


def upload_command(
    chip: Chip, protocol: str, binary: Path, port: str, baud: str, only: range | None
) -> list[str]:
    """With `only`, the image lies there, and no other page may be erased."""
    start = f"{only.start if only else chip.flash_start:#010x}"
    if protocol in PROBES:
        program = f"program {{{binary.as_posix()}}} {start} verify reset exit"
        return ["openocd", *openocd_arguments(protocol, chip), "-c", program]
    if protocol != "serial":
        raise FirmgenError(f"error: upload_protocol is '{protocol}'; use jlink, stlink or serial")
    if not port:
        raise FirmgenError("error: the serial bootloader needs a port; give --upload-port")
    rate = baud or BOOTLOADER_BAUD
    pages = ["-S", f"{start}:{len(only) + -len(only) % chip.flash_page_bytes}"] if only else []
    return ["stm32flash", "-b", rate, *pages, "-w", str(binary), "-v", "-g", start, port]
