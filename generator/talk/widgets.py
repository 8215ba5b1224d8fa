"""The parts of a screen that the monitor and the control center share."""

from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import BindingType
from textual.suggester import Suggester
from textual.widgets import Input

from .traffic import Traffic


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
