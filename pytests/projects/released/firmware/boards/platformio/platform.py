"""A PlatformIO platform that needs nothing from the registry."""

from typing import Any

from platformio.exception import UserSideException
from platformio.public import PlatformBase


class FirmgenPlatform(PlatformBase):
    def configure_project_packages(self, env: str, targets: Any = None) -> Any:
        try:
            from firmgen.toolchain.pio import provide_scons
        except ImportError:
            raise UserSideException("Run the pio that was installed with firmgen") from None
        provide_scons()
        return super().configure_project_packages(env, targets)
