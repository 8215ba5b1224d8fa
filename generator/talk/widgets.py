"""The parts of a screen that the monitor, the control center and users' own screens share."""

from collections.abc import Collection, Mapping
from itertools import cycle
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.suggester import Suggester
from textual.widgets import Input, Static

from ..errors import FirmgenError
from .traffic import Traffic

_COLOURS = ("cyan", "magenta", "green", "red", "blue")


class LiveScreen(App[Exception]):
    """Keeps up with a device, and draws it now and then. Its result is the error that ended it."""

    RUN_SECONDS, DRAW_SECONDS = 0.01, 0.2
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", priority=True)]
    DEFAULT_CSS = "#status { height: 1; background: $panel; }"

    def __init__(self, seconds: float | None = None) -> None:
        """It ends by itself after `seconds`."""
        super().__init__()
        self._seconds = seconds

    def catch_up(self) -> None:
        raise NotImplementedError

    def draw(self) -> None:
        raise NotImplementedError

    def show(self) -> None:
        """An error that ends it is raised once the terminal is restored."""
        if error := self.run():
            raise error
        if self.return_code:
            raise FirmgenError("error: the screen failed")

    def on_mount(self) -> None:
        self.set_interval(self.RUN_SECONDS, self._catch_up_or_end)
        self.set_interval(self.DRAW_SECONDS, self.draw)
        if self._seconds is not None:
            self.set_timer(max(self._seconds, self.RUN_SECONDS), self.exit)
        self.draw()

    def _catch_up_or_end(self) -> None:
        try:
            self.catch_up()
        except (FirmgenError, ConnectionError) as error:
            self.exit(error)


class Panel(Static):
    def show(self, text: Text) -> None:
        """To paint the same text again would keep a processor busy."""
        shown = self.content
        if not (isinstance(shown, Text) and shown == text and shown.style == text.style):
            self.update(text)


class CommandLine(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        ("up", "recall(-1)"),
        ("down", "recall(1)"),
        ("tab", "cursor_right"),
    ]
    DEFAULT_CSS = "CommandLine, CommandLine:focus { height: 1; border: none; padding: 0; }"

    def __init__(self, placeholder: str, suggester: Suggester | None = None) -> None:
        super().__init__(placeholder=placeholder, suggester=suggester)
        self._history: list[str] = []
        self._recalled = 0

    def on_key(self, event: events.Key) -> None:
        """A binding would act later, when quick keys may have begun the next line."""
        if event.key != "enter":
            return
        event.stop()
        line, self.value = self.value.strip(), ""
        if line and self._history[-1:] != [line]:
            self._history.append(line)
        self._recalled = len(self._history)
        self.post_message(self.Submitted(self, line))

    def action_recall(self, step: int) -> None:
        self._recalled = min(max(self._recalled + step, 0), len(self._history))
        self.value = [*self._history, ""][self._recalled]
        self.cursor_position = len(self.value)


def plot(named: Mapping[str, Collection[tuple[float, float]]], width: int, height: int) -> Text:
    """Curves through their points, in so many characters."""
    import plotext  # Slow to import, and the control center has no plot

    curves = {path: points for path, points in named.items() if len(points) > 1}
    if not curves or height < 5:
        return Text(f"Waiting for {', '.join(named)}", "dim")
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.theme("dark")
    figure.plot_size(width, height - 1)
    legend = Text(no_wrap=True)  # The library's own would cover the curves.
    for (path, points), colour in zip(curves.items(), cycle(_COLOURS)):
        marker = plotext.marker("hd", plotext.pixel(colour))
        figure.draw(figure.signal(*map(list, zip(*points, strict=True)), marker=marker).lines())
        legend.append(f" ━ {path}", colour)
    return legend + "\n" + Text.from_ansi(str(figure.build()).rstrip("\n"))


def packets(traffic: Traffic, width: int, height: int) -> Text:
    """The newest is last. A long packet's meaning gets a line of its own."""
    lines: list[Text] = []
    for packet in list(traffic.packets)[-height:]:
        way = Text("out ", "cyan") if packet.is_outgoing else Text("in  ", "green")
        data = way + Text(packet.data.hex(" ").ljust(34), "dim")
        meaning = Text(traffic.meaning(packet), "red" if packet.remark else "")
        fits = len(data) + 1 + len(meaning) <= width or height == 1
        lines += [data + " " + meaning] if fits else [data, Text("    ") + meaning]
    for line in lines:
        line.truncate(width, overflow="ellipsis")
    text = Text("\n").join(lines[-height:])
    text.no_wrap = True
    return text
