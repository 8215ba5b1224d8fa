"""Finds the bytes in a text log, whatever tool wrote it.

A log writes all its bytes in one way. Of the ways that there are, the one that finds the most in
the first lines is the log's. A line's bytes are then its longest run of that kind, and the rest is
labels. A short run counts only behind labels that also stand before the log's other bytes.
"""

import ast
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from ..errors import FirmgenError
from .hex_dump import Dump

_LONG_RUN_BYTES = 4
_MOST_LABELS = 1000
_MOST_WARNINGS = 10

_TIME = re.compile(
    r"\d{4}[-/]\d\d[-/]\d\dT?|(?<![\w:])\d+:\d\d(:\d\d)?([.,]\d{3,}|\.\d+)?(?!:?\w)|(?<!\w)\d+\.\d+"
)
_MARK = re.compile(r"(?i)\\x|0x(?=[0-9a-f])")
_REMARK = re.compile(r"^\s*(;|#(?!\d))|\s#\s|//|  ;|\s;(?!.*;)")
_LITERAL = re.compile(r"""(?<!\w)b(['"])(?:\\x..|\\[^x]|(?!\1)[^\\])*+(\1)?""")
_BETWEEN = r"""[\s,;:|<>{}\[\]()$"'-]+"""
_DIRECTION = re.compile(r"(?i)\b(rx|tx|in|out|read|write|sent|received)\b|[<>]")


@dataclass(frozen=True)
class _Style:
    token: re.Pattern[str]
    run: re.Pattern[str]
    weight: int

    @staticmethod
    def of(token: str, weight: int = 1) -> "_Style":
        whole = rf"(?<!\w)(?:{token})(?!\w)"
        run = re.compile(rf"{whole}(?:{_BETWEEN}{whole})*+", re.I)
        return _Style(re.compile(whole, re.I), run, weight)


_STYLES = _MARKED, _PAIRS, _GROUPS, _UNPADDED = (
    _Style.of("0x(?:(?:[0-9a-f]{2})+|[0-9a-f])", weight=2),
    _Style.of("[0-9a-f]{2}"),
    _Style.of("(?:[0-9a-f]{2}){2,}"),
    _Style.of("[1-9a-f]?[0-9a-f]"),
)


@dataclass(slots=True)
class _Run:
    data: bytes
    before: str
    after: str
    others: int
    """How many more of the line's words could be bytes."""

    @property
    def labels(self) -> str:
        return " ".join(re.sub(r"\w*\d\w*", "9", _DIRECTION.sub(">", self.before)).split())


class HexLog:
    def __init__(self, sample: list[str], name: str, warn: Callable[[str], object]) -> None:
        self._name, self._warn, self._warnings = name, warn, 0
        self._dump = Dump.of(sample)
        lines = [_prepared(line) for line in sample[:500] if line.strip()]
        self._style = max(_STYLES, key=lambda style: _evidence(style, lines))
        self._gap = _usual_gap(self._style, lines)
        found = [run for line in lines if (run := self._find(self._style, line))]
        self._labels = {run.labels for run in found if len(run.data) >= _LONG_RUN_BYTES}
        usual = Counter(run.labels for run in found)
        self._labels |= {labels for labels, count in usual.items() if 2 * count >= len(lines)}

    def read(self, batches: Iterable[list[tuple[int, str]]]) -> Iterator[bytes]:
        for batch in batches:
            if self._dump:
                yield from self._dump.read(batch, self._name)
            else:
                yield b"".join(self._bytes_in(line, number) for number, line in batch)
        if self._dump:
            yield self._dump.rest()

    def _bytes_in(self, line: str, number: int) -> bytes:
        if ("b'" in line or 'b"' in line) and (literals := list(_LITERAL.finditer(line))):
            return b"".join(self._evaluate(each[0], number) for each in literals)
        text = _prepared(line)
        run = self._find(self._style, text)
        if not run and self._gap == ":":  # Three bytes can look like the time.
            run = self._find(self._style, line)
        if not run or len(run.data) < _LONG_RUN_BYTES:
            run = self._in_another_style(text, run)
        if not run:
            return b""
        if self._is_broken(run):
            raise self._unclear(number, "something that is not a hex byte stands among them")
        if len(run.data) >= _LONG_RUN_BYTES:
            if len(self._labels) < _MOST_LABELS:
                self._labels.add(run.labels)
            return run.data
        ends_line = not re.search(r"\w", run.after)
        has_one_label = len(re.findall(r"\w+", run.before)) <= 1
        if (ends_line and has_one_label) or (
            run.labels in self._labels and (ends_line or run.before)
        ):
            return run.data
        if ends_line and self._warnings < _MOST_WARNINGS:
            self._warnings += 1
            self._warn(f"{self._name}:{number}: warning: {run.data.hex(' ')} was taken for prose")
        return b""

    def _in_another_style(self, line: str, run: _Run | None) -> _Run | None:
        """A log may write what it sends otherwise than what it receives."""
        if run and run.labels in self._labels and not re.search(r"\w", run.after):
            return run
        for style in (_MARKED, _PAIRS, _GROUPS):
            other = self._find(style, line)
            if other and len(other.data) >= _LONG_RUN_BYTES and not other.data.hex().isdecimal():
                return other
        is_lone = not run and self._style is _GROUPS
        return self._find(_PAIRS, line) if is_lone else run

    def _find(self, style: _Style, line: str) -> _Run | None:
        if not (runs := list(style.run.finditer(line))):
            return None
        best = max(reversed(runs), key=lambda run: run.end() - run.start())
        others = sum(len(style.token.findall(run[0])) for run in runs if run is not best)
        if style is _PAIRS and self._gap == " " and "   " not in best[0]:
            with suppress(ValueError):  # Most lines need no more than this.
                return _Run(
                    bytes.fromhex(best[0]), line[: best.start()], line[best.end() :], others
                )
        tokens = list(style.token.finditer(line, best.start(), best.end()))

        def is_apart(index: int) -> bool:
            one, next_one = tokens[index], tokens[index + 1]
            is_stamp = style is _GROUPS and one[0].isdecimal() and len(one[0]) != len(next_one[0])
            return (is_stamp and not index) or _kind_of(
                line[one.end() : next_one.start()]
            ) != self._gap

        # A lone number at either end that is set off from the others is a count or a stamp.
        first, last = 0, len(tokens) - 1
        while first < last and is_apart(first):
            first += 1
        while first < last and is_apart(last - 1):
            last -= 1
        digits = (
            token[0].lower().removeprefix("0x").zfill(2) for token in tokens[first : last + 1]
        )
        before, after = line[: tokens[first].start()], line[tokens[last].end() :]
        return _Run(bytes.fromhex("".join(digits)), before, after, others)

    def _is_broken(self, run: _Run) -> bool:
        if run.others >= _LONG_RUN_BYTES and not run.after.lstrip().startswith(("|", ".")):
            return len(re.findall(r"\w+", run.before + run.after)) < 2 * run.others
        if self._gap != " " or len(run.data) < 2:
            return False
        byte, junk = self._style.token.pattern, r"(?:(?=\w*[0-9a-f])\w{1,3}|\?+)"
        is_cut_before = run.others and re.search(rf"(?i){byte} {junk} $", run.before)
        return bool(
            is_cut_before or re.match(rf"(?i) (?:{junk} {byte}|[0-9a-f]{{1,3}}\s*$)", run.after)
        )

    def _evaluate(self, literal: str, number: int) -> bytes:
        try:
            with warnings.catch_warnings(action="ignore"):
                return bytes(ast.literal_eval(literal))
        except (SyntaxError, ValueError):
            raise self._unclear(number, "these are not bytes as Python prints them") from None

    def _unclear(self, number: int, problem: str) -> FirmgenError:
        return FirmgenError(f"{self._name}:{number}: error: {problem}")


def split_long_line(line: str) -> tuple[str, str]:
    """Into two that hold the same bytes."""
    *_, literal = None, *_LITERAL.finditer(line)
    if literal and not literal[2]:
        return line[: literal.end()] + literal[1], f"b{literal[1]}{line[literal.end() :]}"
    gap = re.match(r"(?s).*(?=\W)", line[:-32])
    at = gap.end() if gap else 0
    if len(line) - at > 1024:
        at += 1 * bool(gap) + (len(line) - at - 64) // 2 * 2
    return line[:at], line[at:]


def _prepared(line: str) -> str:
    """Without its remark and its times."""
    if remark := _REMARK.search(line):
        head = _TIME.sub(" ", line[: remark.start()])
        if not remark.start() or re.search(r"(?i)\b(0x)?([0-9a-f]{2})+\b", head):
            line = head
    return _TIME.sub(" ", _MARK.sub(" 0x", line))


def _longest_runs(style: _Style, lines: list[str]) -> list[str]:
    """Their tokens, without marks."""
    runs = (max(reversed(style.run.findall(line)), key=len, default="") for line in lines)
    return [token.lower().removeprefix("0x") for run in runs for token in style.token.findall(run)]


def _evidence(style: _Style, lines: list[str]) -> int:
    if style is _UNPADDED:
        pairs = _longest_runs(_PAIRS, lines)
        if 20 * sum(pair.startswith("0") for pair in pairs) > len(pairs):
            return 0
    tokens = _longest_runs(style, lines)
    is_decimal = style is not _MARKED and all(token.isdecimal() for token in tokens)
    return sum((len(token) + 1) // 2 for token in tokens) * style.weight * (1 if is_decimal else 10)


def _usual_gap(style: _Style, lines: list[str]) -> str:
    """What parts the bytes. A run's first number may be a count, unless some have letters."""
    runs = [max(found, key=len) for line in lines if (found := style.run.findall(line))]
    skipped = all(style.token.findall(run)[0].isdecimal() for run in runs)
    gaps = Counter(
        _kind_of(gap) for run in runs for gap in style.token.split(run)[1 + skipped : -1]
    )
    return gaps.most_common(1)[0][0] if gaps else " "


def _kind_of(gap: str) -> str:
    return "".join(gap.split()) or (" " if len(gap) < 3 else "wide")
