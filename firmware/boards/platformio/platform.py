"""A PlatformIO platform that needs nothing from the registry."""

from platformio.exception import UserSideException

try:
    from firmgen.toolchain.pio.platform import FirmgenPlatform
except ImportError:
    raise UserSideException("Run the pio that was installed with firmgen") from None

__all__ = ["FirmgenPlatform"]
