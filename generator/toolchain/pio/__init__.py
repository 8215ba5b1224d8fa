"""The PlatformIO platform. Projects hold a copy of firmware/boards/platformio, which calls this."""

from .builder import configure
from .packages import provide_scons

__all__ = ["configure", "provide_scons"]
