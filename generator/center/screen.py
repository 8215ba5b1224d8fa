"""The control center's screen."""

from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, ScrollableContainer, Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from ..errors import FirmgenError
from ..host.clock import Pacer
from ..talk.widgets import CommandLine, LiveScreen, Panel, packets
from . import panels
from .picture import floor_picture
from .script import ScriptReader
from .session import Session

_COLUMNS, _ROWS = 80, 24
_SIDE_COLUMNS = 37
_MOST_PACKET_ROWS = 8


class Help(ModalScreen[None]):
    def compose(self) -> ComposeResult:
        yield Static(panels.help_page())

    def on_key(self, event: events.Key) -> None:
        event.stop()
        self.dismiss()


class Center(LiveScreen):
    TITLE = "firmgen center"
    RUN_SECONDS, DRAW_SECONDS = 0.005, 1 / 15
    BINDINGS: ClassVar[list[BindingType]] = [("f1", "help")]
    CSS = """
    #top { height: 1fr; }
    #floor-box { scrollbar-size: 1 1; }
    #floor { width: auto; }
    #side { width: 1fr; border-left: solid $primary; }
    #errors { height: 1fr; }
    #notice { max-height: 3; }
    Help { align: center middle; }
    Help Static { width: auto; max-width: 100%; border: round $primary; background: $surface; }
    """

    def __init__(self, session: Session, folder: Path, seconds: float | None = None) -> None:
        """Typed names of scripts are looked for in `folder` first."""
        super().__init__(seconds)
        self._session = session
        self._folder = folder
        self._pacer = Pacer(session.device)
        self._notice = Text()
        self._seen = (0, 0)
        self._panels = {
            name: Panel(id=name)
            for name in ("floor", "robots", "commands", "errors", "packets", "status", "notice")
        }
        self._floor_box = ScrollableContainer(
            self._panels["floor"], id="floor-box", can_focus=False
        )
        self._line = CommandLine("Type a command, such as AD 3 5 5. F1 shows help; QU quits.")
        session.waits_for_keys = True

    def compose(self) -> ComposeResult:
        with Horizontal(id="top"):
            yield self._floor_box
            with Vertical(id="side"):
                yield from (self._panels[name] for name in ("robots", "commands", "errors"))
        yield from (self._panels[name] for name in ("packets", "status", "notice"))
        yield self._line

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            self._session.press_key()
        await super().on_event(event)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        line, self._notice = event.value, Text()
        if line.lower() in ("help", "?"):
            self.action_help()
            return
        try:
            reader = ScriptReader(self._session.protocol.MAX_STOPS)
            self._session.enter(reader.typed(line, self._folder))
        except FirmgenError as error:
            self._notice = Text(str(error), "bold red")

    def action_help(self) -> None:
        self.push_screen(Help())

    def catch_up(self) -> None:
        self._session.run(self._pacer.due_ms())
        if self._session.has_quit:
            self.exit()

    def draw(self) -> None:
        session, shown = self._session, self._panels
        self._announce()
        (width, height), notice = self.size, self._present_notice()
        is_wide = width >= 2 * session.floor.width + 3 + _SIDE_COLUMNS
        floor = floor_picture(session.floor, session.device.now_ms, wide=is_wide)
        floor_columns = min(floor.plain.index("\n"), width - _SIDE_COLUMNS)
        self._floor_box.styles.width = max(floor_columns, 10)
        notice_rows = len(notice.wrap(self.console, width)) if notice else 0
        spare_rows = min(height - session.floor.height - 3, _MOST_PACKET_ROWS) - notice_rows
        shown["packets"].styles.height = packet_rows = max(spare_rows, 0)
        shown["notice"].display = bool(notice)
        shown["floor"].show(floor)
        shown["robots"].show(panels.robots(session))
        shown["commands"].show(panels.commands(session))
        error_rows = max(shown["errors"].size.height, 1)
        shown["errors"].show(panels.errors(session, _SIDE_COLUMNS - 2, error_rows))
        shown["packets"].show(packets(session.traffic, width, max(packet_rows, 1)))
        shown["status"].show(panels.status(session))
        shown["notice"].show(notice)

    def _present_notice(self) -> Text:
        width, height = self.size
        if width < _COLUMNS or height < _ROWS:
            text = f"This screen needs {_COLUMNS} × {_ROWS}; the terminal is {width} × {height}. "
            return Text.assemble((text, "bold yellow"), self._notice)
        if self._session.is_waiting_for_key:
            return Text.assemble(
                ("The script is waiting: press a key. ", "bold yellow"), self._notice
            )
        return self._notice

    def _announce(self) -> None:
        session = self._session
        collisions, errors = session.floor.collisions, session.ledger.errors
        if len(collisions) > self._seen[0]:
            self._notice = Text(f"Crash: {collisions[-1]}", "bold white on red")
        elif len(errors) > self._seen[1]:
            name = session.spec.error_name(errors[-1])
            self._notice = Text(f"Error {errors[-1]}: {name}", "red")
        else:
            return
        self._seen = len(collisions), len(errors)
        if session.has_sound:
            self.bell()
