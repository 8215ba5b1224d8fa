"""What PlatformIO asks of a platform before it builds or debugs."""

from typing import Any

from platformio.public import PlatformBase

from ..upload import PROBES
from .packages import provide_scons

# PlatformIO's own for a J-Link are for Segger's server, and not for OpenOCD.
_OPENOCD_SCRIPT = [
    *("define pio_reset_halt_target", "monitor reset halt", "end"),
    *("define pio_reset_run_target", "monitor reset", "end"),
    *("target extended-remote $DEBUG_PORT", "monitor init", "monitor reset halt", "$LOAD_CMDS"),
    *("pio_reset_halt_target", "$INIT_BREAK"),
]
_QEMU = [
    *("-M", "netduino2", "-display", "none", "-monitor", "none", "-kernel", "$PROG_PATH"),
    *("-serial", "null", *("-serial", "pty") * 4),
    *("-S", "-gdb", "tcp:$DEBUG_PORT"),
]


class FirmgenPlatform(PlatformBase):  # type: ignore[misc]
    def is_embedded(self) -> bool:
        return True

    def configure_project_packages(self, env: str, targets: Any = None) -> Any:
        provide_scons()
        return super().configure_project_packages(env, targets)

    def get_boards(self, id_: str | None = None) -> Any:
        found = super().get_boards(id_)
        for board in [found] if id_ else found.values():
            board.manifest.setdefault("debug", {}).setdefault("tools", self._debug_tools(board.id))
        return found

    def configure_debug_session(self, debug_config: Any) -> None:
        server = debug_config.server or {}
        if debug_config.speed and server.get("executable") == "openocd":
            server["arguments"] += ["-c", f"adapter speed {debug_config.speed}"]

    def _debug_tools(self, board: str) -> dict[str, Any]:
        if board == "qemu":
            server = {"executable": "qemu-system-arm", "arguments": list(_QEMU)}
            return {"qemu": {"server": server, "port": "127.0.0.1:1234", "load_mode": "always"}}
        section = f"env:{self.project_env}"
        uploads_by = self.project_env and self.config.get(section, "upload_protocol", None)
        return {
            name: {
                "server": {"executable": "openocd", "arguments": list(arguments)},
                "init_cmds": _OPENOCD_SCRIPT,
                "default": name == uploads_by,
            }
            for name, arguments in PROBES.items()
        }
