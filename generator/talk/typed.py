"""Reads a message that is typed as `set_level percent=40`, and completes one."""

import re
import shlex
from collections.abc import Sequence
from typing import Any

from ..errors import FirmgenError
from ..spec.diagnostics import quoted
from ..spec.model import Field, Link, Message, Number, Struct, Union
from ..spec.names import python_class, python_member
from ..spec.nodes import canonical
from ..spec.suggestions import suggest

_FLAGS = {"true": True, "yes": True, "on": True, "1": True}
_FLAGS |= {"false": False, "no": False, "off": False, "0": False}


class Typed:
    def __init__(self, link: Link, protocol: Any) -> None:
        self._messages = {message.name: message for message in link.incoming}
        self._protocol = protocol

    def line(self, text: str) -> Any:
        try:
            return self.words(shlex.split(text))
        except ValueError:
            raise FirmgenError("error: a quotation mark is not closed") from None

    def words(self, words: Sequence[str]) -> Any:
        name, *settings = words or [""]
        if not (message := self._messages.get(canonical(name))):
            mend = suggest(name, self._messages, "this link only sends")
            raise FirmgenError(f"error: the device receives no message {quoted(name)}; {mend}")
        given: dict[str, str] = {}
        # A list may have spaces in it, as `decode` prints it.
        joined: list[str] = []
        for word in settings:
            if joined and "=" not in word and _depth(joined[-1]) > 0:
                joined[-1] += f" {word}"
            else:
                joined.append(word)
        for setting in joined:
            path, is_set, text = setting.partition("=")
            path = ".".join(map(canonical, path.split(".")))
            if not is_set or path in given:
                raise FirmgenError(f"error: {quoted(setting)}: set each field once, as field=value")
            given[path] = text
        if unknown := [path for path in given if path not in _paths(message.body, "")]:
            mend = suggest(unknown[0], _paths(message.body, ""), "it has none")
            raise FirmgenError(f"error: {message.name} has no field {quoted(unknown[0])}; {mend}")
        value = self._struct(message.body, "", given, message)
        try:
            self._protocol.encode(value)
        except (TypeError, ValueError) as error:
            raise FirmgenError(f"error: {error}") from None
        return value

    def completion(self, text: str) -> str | None:
        *done, last = text.split(" ")
        choices = list(self._messages)
        if done:
            members = m.own_members if (m := self._messages.get(done[0])) else []
            choices = [
                f"{f.name}=" for f in members if f" {f.name}=" not in text[: -len(last) or None]
            ]
            for field in members if "=" in last else ():
                if isinstance(field.type, Number) and field.type.enum:
                    choices += [f"{field.name}={value.name}" for value in field.type.enum.values]
        found = next((each for each in choices if each.startswith(last) and each != last), None)
        return " ".join([*done, found]) if found else None

    def _struct(
        self, struct: Struct, prefix: str, given: dict[str, str], message: Message | None = None
    ) -> Any:
        values: dict[str, Any] = {}
        for field in struct.members:
            path = prefix + field.name
            if path in given:
                value = self._field(field, given[path], path, values)
            elif (
                field.kind == "checksum"
                or field.is_optional
                or (message and field.name in message.presets)
            ):
                continue
            elif isinstance(field.type, Struct) and not field.count:
                value = self._struct(field.type, f"{path}.", given)
            else:
                raise FirmgenError(f"error: {path} has no value; add {path}=...")
            values[python_member(field.name)] = value
        return getattr(self._protocol, python_class(struct.name))(**values)

    def _field(self, field: Field, text: str, path: str, earlier: dict[str, Any]) -> Any:
        kind = field.type
        if isinstance(kind, Union):
            tag = earlier.get(python_member(kind.tag.name))
            case = next((c for c in kind.cases if tag in c.tags or not c.tags), None)
            return self._item(case.field, text, path) if case and case.field else None
        if kind == "string":
            return text
        if kind == "bytes":
            try:
                return bytes.fromhex(re.sub(r"(?i)0x|[,:\[\]]", " ", text))
            except ValueError:
                raise FirmgenError(
                    f"error: {path} holds bytes in hex, not {quoted(text)}"
                ) from None
        if field.count:
            items = _items(text, "[]")
            return [self._item(field, item, f"{path}[{n}]") for n, item in enumerate(items)]
        return self._item(field, text, path)

    def _item(self, field: Field, text: str, path: str) -> Any:
        kind = field.type
        if isinstance(kind, Struct):
            names = [each.name for each in kind.members if each.kind != "checksum"]
            if len(items := _items(text, "()")) != len(names):
                raise FirmgenError(f"error: {path} holds ({','.join(names)}), not {quoted(text)}")
            given = {f"{path}.{name}": item for name, item in zip(names, items, strict=True)}
            return self._struct(kind, f"{path}.", given)
        named: dict[str, Any] = _FLAGS
        if isinstance(kind, Number) and kind.kind != "bool":
            named = {each.name: each.value for each in kind.enum.values} if kind.enum else {}
        if canonical(text) in named:
            return named[canonical(text)]
        for number in (int, lambda text: int(text, 0), float):
            try:
                return number(text)
            except ValueError:
                continue
        mend = suggest(text, named) if named else "write a number"
        raise FirmgenError(f"error: {path} cannot be {quoted(text)}; {mend}")


def _paths(struct: Struct, prefix: str) -> list[str]:
    paths = []
    for field in struct.members:
        paths.append(prefix + field.name)
        if isinstance(field.type, Struct) and not field.count:
            paths += _paths(field.type, f"{prefix}{field.name}.")
    return paths


def _depth(text: str) -> int:
    return sum(map(text.count, "([")) - sum(map(text.count, ")]"))


def _items(text: str, brackets: str) -> list[str]:
    """Commas or spaces part them. The brackets around all of them may be left out."""
    text = text.strip()
    if text[:1] + text[-1:] == brackets:
        text = text[1:-1]
    items, depth = [""], 0
    for letter in text:
        depth += _depth(letter)
        if letter in ", " and not depth:
            items.append("")
        else:
            items[-1] += letter
    return [item for item in items if item]
