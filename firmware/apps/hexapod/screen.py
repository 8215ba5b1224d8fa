"""A controller with a screen: keys drive the robot, and its telemetry is plotted."""

import json
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Any, ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from firmgen.talk.widgets import CommandLine, LiveScreen, Panel, plot

from . import assumed
from .channels import Channel
from .picture import Picture
from .simulation import Simulation

_MOVES = {
    "w": ("movement_x", assumed.TOP_SPEED),
    "s": ("movement_x", -assumed.TOP_SPEED),
    "a": ("movement_y", assumed.TOP_SPEED),
    "d": ("movement_y", -assumed.TOP_SPEED),
    "q": ("rotation", 1),
    "e": ("rotation", -1),
}
_STILL = {key: 0 for key, _ in _MOVES.values()}
# A terminal tells of no key's release, so a move lasts until a held key would have repeated.
_HOLD_SECONDS = 0.7
_SEND_SECONDS = 0.1
_PLOTS = (("front", "left", "right"), ("dx", "dy", "gyro"))
_POINTS = 250
_FAST = 8
_HINT = "WASD QE drive, Space stops, M mode, P plots, F fast, Enter types, Ctrl-C quits"


class Screen(LiveScreen):
    TITLE = "hexapod"
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "drive", priority=True)]
    CSS = """
    Horizontal { height: 1fr; }
    #maze { width: 45%; height: 100%; }
    #plot { height: 1fr; }
    #log { height: 5; border-top: solid $primary; }
    """

    def __init__(
        self,
        robot: Channel,
        keep_up: Callable[[float], None] = lambda speed: None,
        simulation: Simulation | None = None,
        *,
        seconds: float | None = None,
    ) -> None:
        """`keep_up` runs a robot in this program up to now, at so many times its real speed."""
        super().__init__(seconds)
        self._robot, self._keep_up, self._simulation = robot, keep_up, simulation
        self._picture = simulation and Picture(simulation.maze, simulation.body)
        self._move: dict[str, float] = {}
        self._move_until = self._sent_at = 0.0
        self._speed, self._plotted, self._first_time = 1, 0, 0.0
        self._latest: dict[str, Any] = {}
        self._curves: dict[str, deque[tuple[float, float]]] = {
            name: deque(maxlen=_POINTS) for names in _PLOTS for name in names
        }
        self._lines: deque[Text] = deque(maxlen=4)
        self._panels = {name: Panel(id=name) for name in ("maze", "plot", "log", "status")}
        self._panels["maze"].display = bool(simulation)
        self._line = CommandLine(_HINT)

    def compose(self) -> ComposeResult:
        yield Horizontal(self._panels["maze"], Vertical(self._panels["plot"]))
        yield from (self._panels["log"], self._panels["status"], self._line)

    def on_key(self, event: events.Key) -> None:
        if self._line.has_focus:
            return
        key = event.key.lower()
        if key in _MOVES or key == "space":
            self._move = dict([_MOVES[key]]) if key in _MOVES else {}
            self._move_until = time.monotonic() + _HOLD_SECONDS
            self._send({"autonomic": False, **_STILL, **self._move})
        elif key == "m":
            self._send({"autonomic": self._latest.get("state") == "manual"})
        elif key == "p":
            self._plotted = (self._plotted + 1) % len(_PLOTS)
        elif key == "f" and self._simulation:
            self._speed = _FAST if self._speed == 1 else 1
        elif key == "enter":
            self._line.placeholder = "KEY VALUE, such as set_height 120; or a line of JSON"
            self._line.focus()

    def action_drive(self) -> None:
        self._line.placeholder = _HINT
        self.set_focus(None)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        key, _, value = event.value.replace("=", " ", 1).partition(" ")
        if key:
            self._robot.write(event.value if key[0] == "{" else f"{{{json.dumps(key)}: {value}}}")
        self.action_drive()

    def catch_up(self) -> None:
        now = time.monotonic()
        if self._move and now > self._move_until:
            self._move = {}
            self._send(_STILL)
        elif now - self._sent_at > _SEND_SECONDS or self._simulation:
            self._send({})  # Or the robot would take us for gone.
        self._keep_up(self._speed)
        for line in self._robot.read():
            # A line may have been cut, or come from something else.
            with suppress(ValueError, KeyError, TypeError, IndexError):
                self._hear(json.loads(line))

    def _send(self, keys: dict[str, Any]) -> None:
        self._robot.write(json.dumps(keys))
        self._sent_at = time.monotonic()

    def _hear(self, packet: dict[str, Any]) -> None:
        if "error" in packet:
            self._lines.append(Text(f"error: {packet['error']}", "bold red"))
            return
        moment = datetime.fromisoformat(packet["timestamp"]).timestamp()
        self._first_time = self._first_time or moment
        seconds, sides = moment - self._first_time, packet["sides"] or [None] * 4
        for name, curve in self._curves.items():
            if (value := ({"left": sides[0], "right": sides[2]} | packet)[name]) is not None:
                curve.append((seconds, float(value)))
        self._lines.extend(Text(f"{seconds:6.1f} s  {line}") for line in packet["log"])
        self._latest = {"state": str(packet["state"]), "rate": float(packet["tick_rate"])}

    def draw(self) -> None:
        shown, latest = self._panels, self._latest
        curves = {name: self._curves[name] for name in _PLOTS[self._plotted]}
        shown["plot"].show(plot(curves, *shown["plot"].size))
        shown["log"].show(Text("\n", no_wrap=True, overflow="ellipsis").join(self._lines))
        facts = [latest["state"], f"{latest['rate']:g} Hz"] if latest else ["nothing has come yet"]
        if self._simulation and self._picture:
            shown["maze"].show(self._picture.draw(*shown["maze"].size))
            facts += [f"wall touches {self._simulation.body.wall_touches}", f"{self._speed}×"]
            facts += ["out"] if self._simulation.has_escaped else []
        shown["status"].show(Text(" │ ".join(facts), no_wrap=True))
