"""The monitor's screen."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.suggester import Suggester
from textual.widgets import Input

from ..errors import FirmgenError
from ..host.describe import harmless, leaves
from .typed import Typed
from .watch import Watch
from .widgets import CommandLine, LiveScreen, Panel, packets, plot

_PLOT = "/plot "


class Completer(Suggester):
    def __init__(self, typed: Typed, plottable: list[str]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._typed, self._plots = typed, [_PLOT + path for path in plottable]

    async def get_suggestion(self, value: str) -> str | None:
        if value.startswith("/"):
            return next((line for line in self._plots if line.startswith(value)), None)
        return self._typed.completion(value)


class Monitor(LiveScreen):
    TITLE = "firmgen monitor"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pageup", "page(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
    ]
    CSS = """
    VerticalScroll { height: 1fr; scrollbar-size: 1 1; }
    #plot { height: 45%; }
    #packets { height: 22%; border-top: solid $primary; }
    #notice { max-height: 3; }
    """

    def __init__(self, watch: Watch, typed: Typed, seconds: float | None = None) -> None:
        super().__init__(seconds)
        self._watch_of_link, self._typed = watch, typed
        self._notice = Text()
        names = ("values", "plot", "packets", "status", "notice")
        self._panels = {name: Panel(id=name) for name in names}
        self._values = VerticalScroll(self._panels["values"], can_focus=False)

    def compose(self) -> ComposeResult:
        yield self._values
        yield from list(self._panels.values())[1:]
        hint = "MESSAGE field=value, or /plot MESSAGE.FIELD. Tab completes; Ctrl-C quits."
        yield CommandLine(hint, Completer(self._typed, self._watch_of_link.plottable))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        watch, line, self._notice = self._watch_of_link, event.value, Text()
        try:
            if line.startswith(_PLOT):
                watch.toggle_plot(line.removeprefix(_PLOT).strip())
            elif line:
                watch.send(self._typed.line(line))
        except FirmgenError as error:
            self._notice = Text(harmless(str(error)), "bold red")
        except ConnectionError as error:
            self.exit(error)

    def action_page(self, step: int) -> None:
        self._values.scroll_relative(y=step * self._values.size.height, animate=False)

    def catch_up(self) -> None:
        self._watch_of_link.run()

    def draw(self) -> None:
        watch, shown = self._watch_of_link, self._panels
        shown["values"].show(values(watch, self.size.width - 1))
        shown["plot"].display, shown["notice"].display = bool(watch.plots), bool(self._notice)
        if watch.plots:
            shown["plot"].show(plot(watch.plots, *shown["plot"].size))
        rows = max(shown["packets"].size.height, 1)
        shown["packets"].show(packets(watch.traffic, self.size.width, rows))
        shown["status"].show(status(watch))
        shown["notice"].show(self._notice)


def values(watch: Watch, width: int) -> Text:
    """Each message's latest. A value is never parted from its name."""
    lines = []
    for name, latest in sorted(watch.latest.items()):
        rate = f"  {latest.rate(watch.now_ms):.4g}/s  {latest.count} in all "
        lines.append(Text.assemble((name, "bold green"), (rate, "dim")))
        for path, value, unit in leaves(watch.bodies[name], latest.message):
            shown = f"{value:.7g}" if isinstance(value, float) else str(value)
            item = Text.assemble((f" {path} ", "dim"), harmless(f"{shown} {unit}".strip()), " ")
            if len(lines[-1]) + len(item) > width:
                lines.append(Text(" "))
            lines[-1].append(item)
    return Text("\n").join(lines) if lines else Text("Nothing has come yet.", "dim")


def status(watch: Watch) -> Text:
    now, traffic = watch.now_ms, watch.traffic
    faults = [f"{name} {count}" for name, count in watch.faults.most_common()]
    facts = [
        f"out {traffic.rate(now, outgoing=True):5} B/s",
        f"in {traffic.rate(now, outgoing=False):5} B/s",
        ", ".join(faults) or "no faults",
    ]
    return Text(" │ ".join(facts), no_wrap=True)
