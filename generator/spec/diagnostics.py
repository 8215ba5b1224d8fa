"""Mistakes in a spec, each with its place and how to mend it."""

from dataclasses import dataclass

from ..errors import FirmgenError

MAX_MISTAKES = 200
_EXCERPT_COLUMNS = 160


@dataclass(frozen=True, order=True)
class Place:
    line: int
    column: int


@dataclass(frozen=True, order=True)
class Mistake:
    place: Place
    problem: str
    mend: str


class SpecError(FirmgenError):
    def __init__(self, text: str, mistakes: list[Mistake]) -> None:
        super().__init__(text)
        self.mistakes = mistakes


class Report:
    """Gathers the mistakes of one file."""

    def __init__(self, file: str, text: str) -> None:
        self._file = file
        self._lines = text.split("\n")
        self._mistakes: set[Mistake] = set()
        self._doubts: set[Mistake] = set()
        self.count = 0
        """Grows with each `add`, repeats too, so a reader can tell that its part went wrong."""

    def add(self, place: Place, problem: str, mend: str) -> None:
        self.count += 1
        self._mistakes.add(Mistake(place, problem, mend))
        if len(self._mistakes) >= MAX_MISTAKES:
            raise self.error(f"; stopped at the limit of {MAX_MISTAKES}")

    def add_once(self, place: Place, problem: str, mend: str) -> None:
        """For text that an anchor may have put in several items."""
        if any(mistake.place == place for mistake in self._mistakes):
            self.count += 1
        else:
            self.add(place, problem, mend)

    def warn(self, place: Place, problem: str, mend: str) -> None:
        """For what is legal, but probably not meant."""
        if len(self._doubts) < MAX_MISTAKES:
            self._doubts.add(Mistake(place, problem, mend))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self._format(doubt, "warning") for doubt in sorted(self._doubts))

    def fatal(self, place: Place, problem: str, mend: str) -> SpecError:
        self.add(place, problem, mend)
        return self.error()

    def error(self, remark: str = "") -> SpecError:
        mistakes = sorted(self._mistakes)
        total = f"{len(mistakes)} mistake{'s' * (len(mistakes) > 1)} in {self._file}{remark}"
        return SpecError("\n\n".join([*map(self._format, mistakes), total]), mistakes)

    def _format(self, mistake: Mistake, severity: str = "error") -> str:
        line, column = mistake.place.line, mistake.place.column
        start = max(0, column - _EXCERPT_COLUMNS + 20)
        text = self._lines[line - 1] if line <= len(self._lines) else ""
        text = "".join(c if c.isprintable() else " " for c in text[start:][:_EXCERPT_COLUMNS])
        margin = " " * len(str(line))
        return (
            f"{self._file}:{line}:{column}: {severity}: {mistake.problem}\n"
            f" {line} | {text}\n"
            f" {margin} | {' ' * (column - 1 - start)}^\n"
            f" {margin} = {mistake.mend}"
        )


def quoted(text: str) -> str:
    """A user's text, fit for one line of a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
