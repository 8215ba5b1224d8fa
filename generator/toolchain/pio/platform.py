"""What PlatformIO asks of a platform before it builds or debugs."""

from pathlib import Path
from typing import Any

from platformio.public import PlatformBase

from ...errors import FirmgenError
from ...spec.boards import EMULATOR, PROBES, board_files, find_board
from ..upload import openocd_arguments
from .manifests import board_config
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
    *("-serial", "pty") * 5,
    *("-S", "-gdb", "tcp:$DEBUG_PORT"),
]


class FirmgenPlatform(PlatformBase):  # type: ignore[misc]
    def is_embedded(self) -> bool:
        return True

    def configure_project_packages(self, env: str, targets: Any = None) -> Any:
        provide_scons()
        return super().configure_project_packages(env, targets)

    def get_boards(self, id_: str | None = None) -> Any:
        """A manifest in the project's own boards/ has the last word on PlatformIO's settings."""
        found = super().get_boards()
        try:
            for name in [id_] if id_ else [*board_files(self._project), EMULATOR]:
                if name not in found:
                    found[name] = board_config(name, self._project)
                    found[name].manifest["platform"] = self.name
                debug = found[name].manifest.setdefault("debug", {})
                if "tools" not in debug:
                    debug["tools"] = self._debug_tools(name)
        except FirmgenError as error:
            raise SystemExit(str(error)) from None  # SCons would give any other a traceback.
        return found[id_] if id_ else found

    @property
    def _project(self) -> Path:
        return Path(self.config.path).parent

    def configure_debug_session(self, debug_config: Any) -> None:
        server = debug_config.server or {}
        if debug_config.speed and server.get("executable") == "openocd":
            server["arguments"] += ["-c", f"adapter speed {debug_config.speed}"]

    def _debug_tools(self, name: str) -> dict[str, Any]:
        if name == EMULATOR:
            server = {"executable": "qemu-system-arm", "arguments": list(_QEMU)}
            return {"qemu": {"server": server, "port": "127.0.0.1:1234", "load_mode": "always"}}
        board, section = find_board(name, self._project), f"env:{self.project_env}"
        uploads_by = self.project_env and self.config.get(section, "upload_protocol", None)
        return {
            probe: {
                "server": {
                    "executable": "openocd",
                    "arguments": openocd_arguments(probe, board.chip),
                },
                "init_cmds": _OPENOCD_SCRIPT,
                "default": probe == (uploads_by if uploads_by in PROBES else board.probe),
            }
            for probe in PROBES
        }
