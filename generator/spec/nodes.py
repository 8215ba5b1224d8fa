"""YAML as a tree of text that knows its places.

Scalars stay text, so `no`, `N` and `010` mean what the key above them says and nothing else.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from .diagnostics import Place, Report, quoted

MAX_DEPTH = 32
MAX_NODES = 250_000

_TOO_DEEP = f"nesting is over the limit of {MAX_DEPTH} levels", "flatten it"


@dataclass
class Scalar:
    place: Place
    text: str
    is_quoted: bool = False


@dataclass
class Sequence:
    place: Place
    items: list[Node] = field(default_factory=list)


@dataclass
class Entry:
    key: Scalar
    value: Node


@dataclass
class Mapping:
    place: Place
    entries: dict[str, Entry] = field(default_factory=dict)
    """By the canonical form of each key."""


Node = Scalar | Sequence | Mapping


def canonical(name: str) -> str:
    """`setSpeed`, `Set-Speed` and `SET_SPEED` are all `set_speed`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|-", "_", name.strip()).lower()


def parse(text: str, report: Report) -> Node:
    if match := re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]", text):
        before = text[: match.start()]
        place = Place(before.count("\n") + 1, len(before) - before.rfind("\n"))
        problem = f"the control character U+{ord(match[0]):04X} is not allowed"
        raise report.fatal(place, problem, "remove it; a spec is a text file")
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        return _Composer(yaml.parse(text, Loader=loader), report).document()
    except yaml.MarkedYAMLError as error:
        # libyaml reads ahead, and so can meet its own limit before we meet ours.
        if "nesting depth" in str(error.problem):
            raise report.fatal(_place(error.problem_mark), *_TOO_DEEP) from None
        mend = "check the indentation (spaces, no tabs), and quote text that holds : # { or ["
        if error.context and error.context_mark:
            mend = f"found {error.context} on line {error.context_mark.line + 1}; {mend}"
        problem = f"this is not valid YAML: {error.problem}"
        raise report.fatal(_place(error.problem_mark), problem, mend) from None


def _place(mark: Any) -> Place:
    return Place(mark.line + 1, mark.column + 1)


class _Composer:
    def __init__(self, events: Iterator[Any], report: Report) -> None:
        self._events = events
        self._report = report
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._count = 0

    def document(self) -> Node:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            raise self._report.fatal(Place(1, 1), "the spec is empty", "start with `firmgen new`")
        root = self._node(next(self._events), 0)
        next(self._events)
        if not isinstance(event := next(self._events), yaml.StreamEndEvent):
            problem = "a second YAML document starts here"
            self._report.add(_place(event.start_mark), problem, "keep one spec to a file")
        return root

    def _node(self, event: Any, depth: int) -> Node:
        place = _place(event.start_mark)
        if depth > MAX_DEPTH:
            raise self._report.fatal(place, *_TOO_DEEP)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                problem = f"no finished anchor is named {quoted(str(event.anchor))}"
                raise self._report.fatal(place, problem, "define it with & before this line")
            node, size = self._anchors[event.anchor]
            self._spend(size, place)
            return node

        if event.tag:
            self._report.add(place, f"the tag {quoted(event.tag)} has no meaning here", "remove it")
        before = self._count
        self._spend(1, place)
        if isinstance(event, yaml.ScalarEvent):
            node = Scalar(place, event.value, event.style in ("'", '"'))
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Sequence(place, list(self._children(depth)))
        else:
            node = self._mapping(place, list(self._children(depth)))
        if event.anchor:
            self._anchors[event.anchor] = (node, self._count - before)
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self._node(event, depth + 1)

    def _mapping(self, place: Place, children: list[Node]) -> Mapping:
        entries: dict[str, Entry] = {}
        merged: dict[str, Entry] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Scalar):
                self._report.add(key.place, "a key must be a name", "quote text that holds { or [")
            elif key.text == "<<":
                for source in value.items if isinstance(value, Sequence) else [value]:
                    if isinstance(source, Mapping):
                        merged = source.entries | merged
                    else:
                        self._report.add(source.place, "<< merges mappings only", "remove it")
            elif first := entries.get(canonical(key.text)):
                line = first.key.place.line
                self._report.add(
                    key.place,
                    f"{quoted(key.text)} on line {key.place.line} repeats "
                    f"{quoted(first.key.text)} on line {line}",
                    "remove or rename one; letter case does not tell names apart",
                )
            else:
                entries[canonical(key.text)] = Entry(key, value)
        return Mapping(place, merged | entries)

    def _spend(self, nodes: int, place: Place) -> None:
        self._count += nodes
        if self._count > MAX_NODES:
            problem = f"the spec is over the limit of {MAX_NODES} values, with aliases expanded"
            raise self._report.fatal(place, problem, "make it smaller")
