"""What a parser finds, as lines of text, JSON or CSV."""

import csv
import io
import json
from collections.abc import Callable, Iterable
from typing import Any, Literal

from ..spec import Spec
from .describe import describer, fields, harmless, leaves

Form = Literal["text", "json", "csv"]

_SHOWN_BYTES = 32


class Records:
    def __init__(self, spec: Spec, protocol: Any) -> None:
        self._spec, self._type_of = spec, protocol.protocol.type_of
        self._frames = {kind.frame.name: kind.frame for kind in protocol.protocol.types}
        self._messages = {message.name: message for message in spec.messages}
        self._texts: dict[type, tuple[Callable[[Any], str], bool]] = {}

    @staticmethod
    def csv_header(place: str) -> str:
        return f"{place},message,field,value,unit\n"

    def lines(self, events: Iterable[Any], form: Form, seconds: float | None = None) -> str:
        """Each has its time if that is given, or else its offset."""
        if form == "text":
            return "".join([f"{event.offset:8}  {self.text(event)}\n" for event in events])
        if form == "json":
            time = {} if seconds is None else {"seconds": seconds}
            return "".join([json.dumps(time | self._object(event)) + "\n" for event in events])
        table = io.StringIO()
        csv.writer(table, lineterminator="\n").writerows(
            (event.offset if seconds is None else seconds, *row)
            for event in events
            for row in self._rows(event)
        )
        return table.getvalue()

    def text(self, event: Any) -> str:
        if event.fault:
            return self._fault_text(event)
        message = event.message
        if not (known := self._texts.get(type(message))):
            kind = self._type_of(message)
            may_be_foreign = kind.direction != "out" and kind.frame.is_foreign is not None
            known = self._texts[type(message)] = describer(self._spec, kind.name), may_be_foreign
        if known[1] and self._is_foreign(event):
            return f"{known[0](message)} (for another address)"
        return known[0](message)

    def _fault_text(self, event: Any) -> str:
        size = len(event.raw)
        shown = event.raw[:_SHOWN_BYTES].hex(" ") + " ..." * (size > _SHOWN_BYTES)
        if is_unknown(event):
            number = self._id_of(event)
            which = "" if number is None else f" with id {number} ({number:#04x})"
            return f"unknown message{which}, {size} B: {shown}"
        code = f" (error {event.error})" if event.error else ""
        return f"!! damaged, {size} B: {event.fault.value}{code}: {shown}"

    def _object(self, event: Any) -> dict[str, Any]:
        record = {"offset": event.offset, "size": len(event.raw), "hex": event.raw.hex(" ")}
        if is_unknown(event):
            return record | {"unknown": self._id_of(event), "frame": event.frame}
        if event.fault:
            return record | {"damaged": event.fault.value, "error": event.error}
        kind = self._type_of(event.message)
        record |= {"message": kind.name, "fields": fields(event.message)}
        link = self._spec.link(kind.link)
        if len(link.receive_frames) > 1 or len(link.send_frames) > 1:
            record["frame"] = event.frame
        if kind.direction != "out" and self._is_foreign(event):
            record["other_address"] = True
        return record

    def _rows(self, event: Any) -> list[tuple[str, str, Any, str]]:
        if event.fault:
            what = "(unknown)" if is_unknown(event) else "(damaged)"
            return [(what, event.fault.value, event.raw[:_SHOWN_BYTES].hex(" "), "")]
        kind = self._type_of(event.message)
        values = list(leaves(self._messages[kind.name].body, event.message))
        if kind.direction != "out" and self._is_foreign(event):
            values.append(("(other address)", True, ""))
        rows = [(kind.name, path, _cell(value), _cell(unit)) for path, value, unit in values]
        return rows or [(kind.name, "", "", "")]

    def _id_of(self, event: Any) -> int | None:
        frame = self._frames[event.frame]
        return int(frame.id_of(frame.wrapping.unwrap(event.raw))) if frame.id_of else None

    def _is_foreign(self, event: Any) -> bool:
        frame = self._frames[event.frame]
        return bool(frame.is_foreign and frame.is_foreign(frame.wrapping.unwrap(event.raw)))


def is_unknown(event: Any) -> bool:
    """A sound frame that is for no message of the spec."""
    return bool(event.frame and event.fault and event.fault.name == "UNKNOWN")


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + harmless(value)
