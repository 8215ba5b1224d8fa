"""From a file to the model."""

import re
import unicodedata
from pathlib import Path

from .. import textfile
from ..errors import FirmgenError
from ..resources import PROTOCOLS
from . import keys, nodes
from .boards import DEFAULT_BOARD, NO_BOARD, board_files, find_board, read_board, unknown_board
from .definitions import read_constants, read_enums, read_errors
from .diagnostics import Place, Report, SpecError
from .frames import read_frame
from .interrupts import read_interrupts
from .links import read_frames_of, read_link
from .messages import read_messages
from .model import Board, Item, Spec
from .names import check_names
from .nodes import canonical
from .pins import Claims, read_pins, read_servo_bus
from .reader import Reader, Section
from .structs import Types
from .tasks import MAX_TASKS, check_memory, read_pool, read_tasks, read_watchdog
from .uarts import warn_of_silent_console

MAX_FILE_BYTES = 2 << 20
MAX_LINKS = 64

_Wanted = str | Board | None
_ODD_SPACE = "[\xa0\u2000-\u200b\u202f\u3000]"


def load(path: str | Path, board: _Wanted = None) -> Spec:
    """A file, or a shipped protocol by name. Raises a `FirmgenError` that lists every mistake.

    `board` takes the place of the one that the spec names.
    """
    path = _find(Path(path))
    text = textfile.decode(textfile.read_bytes(path, MAX_FILE_BYTES))
    try:
        return load_text(path, text, board)
    except SpecError as error:
        raise _blame_odd_spaces(path, text, board, error) from None


def _find(path: Path) -> Path:
    shipped = PROTOCOLS / f"{canonical(path.name).removesuffix('.yaml')}.yaml"
    is_bare = len(path.parts) == 1 and not path.is_file()
    if is_bare and not path.suffix and not path.exists() and not shipped.is_file():
        names = ", ".join(sorted(each.stem for each in PROTOCOLS.glob("*.yaml")))
        raise FirmgenError(
            f"{path}: error: no such file, and no such protocol; firmgen has {names}"
        )
    return shipped if is_bare and shipped.is_file() else path


def _blame_odd_spaces(path: Path, text: str, board: _Wanted, error: SpecError) -> SpecError:
    """Text from a web page has spaces that YAML takes for letters, with baffling results."""
    if not re.search(_ODD_SPACE, text):
        return error
    try:
        load_text(path, re.sub(_ODD_SPACE, " ", text), board)
    except SpecError as other:
        if [m.place for m in other.mistakes] == [m.place for m in error.mistakes]:
            return error
    report = Report(str(path), text)
    for pattern in (rf"(?:^ *|[:,\-[{{] *)({_ODD_SPACE})", rf"({_ODD_SPACE})"):
        for number, line in enumerate(text.split("\n"), 1):
            if found := re.search(pattern, line.partition("#")[0]):
                name = f"{unicodedata.name(found[1]).lower()} (U+{ord(found[1]):04X})"
                place = Place(number, found.start(1) + 1)
                report.add(place, f"YAML takes this {name} for a letter", "type a plain space")
        if report.count:
            return report.error()
    return error


def load_text(path: Path, text: str, board: _Wanted) -> Spec:
    report = Report(str(path), text)
    root = nodes.parse(text, report)
    if not isinstance(root, nodes.Mapping):
        raise report.fatal(root.place, "a spec is a mapping", "start with `firmgen new`")
    _check_format(root, report)
    section = Section(Reader(report), root, keys.SPEC, "", root.place)
    spec = _read_spec(section, path, text, _choose_board(section, path, board))
    check_names(spec, report)
    if report.count:
        raise report.error()
    return spec


def _check_format(root: nodes.Mapping, report: Report) -> None:
    """Comes first, since the mistakes in a spec of a later format would not be real ones."""
    if entry := root.entries.get("format"):
        number = Reader(report).integer(entry.value, "`format`", 1, 1 << 31)
        if number and number > keys.FORMAT:
            problem = f"this spec is in format {number}, and this firmgen reads up to {keys.FORMAT}"
            raise report.fatal(entry.value.place, problem, "upgrade firmgen")


def _choose_board(root: Section, path: Path, wanted: _Wanted) -> Board | None:
    if isinstance(wanted, Board):
        return wanted
    name = (wanted or root.text("board") or DEFAULT_BOARD).lower()
    if name == NO_BOARD:
        return None
    if wanted:
        return find_board(name, path.parent)
    if file := board_files(path.parent).get(name):
        return read_board(file)
    # What the spec says of pins and memory would only be held against the wrong board.
    raise root.reader.report.fatal(_place_of(root, "board"), *unknown_board(name, path.parent))


def _read_spec(root: Section, path: Path, source: str, board: Board | None) -> Spec:
    name = root.identifier("name") or "unnamed"
    constants = read_constants(root)
    enums = read_enums(root)
    types = Types(root, enums)
    errors = read_errors(root, types.alias)
    types.read_all()

    for key in ("frames", "links", "messages"):
        if key in root and root.is_sound and not any(root.table(key)):
            root.mistake(key, f"`{key}` is empty", "add one")
    frames = {
        s.name: read_frame(s, types.byte_order, types.bit_order)
        for s in root.sections("frames", keys.FRAME)
    }
    task_names = {task: task for task, _ in root.table("tasks", MAX_TASKS)}
    link_sections = list(root.sections("links", keys.LINK, MAX_LINKS))
    link_frames = {section.name: read_frames_of(section, frames) for section in link_sections}
    messages = read_messages(root, types, link_frames, task_names)
    claims = Claims(board)
    links = [
        link
        for section in link_sections
        if (link := read_link(section, link_frames[section.name], messages, task_names, claims))
    ]
    tasks = read_tasks(root, links, messages, types.structs, board)
    if board:
        check_memory(root, tasks, links, board)
        if tasks and links:
            warn_of_silent_console(link_sections[0], links, board)
    pins, servo_bus = read_pins(root, claims), read_servo_bus(root, claims)

    return Spec(
        name,
        _place_of(root, "prefix" if "prefix" in root else "name"),
        root.text("description"),
        path=path,
        source=source,
        prefix=root.identifier("prefix") or name,
        board=board,
        constants=tuple(constants),
        enums=tuple(filter(None, enums.values())),
        structs=tuple(filter(None, types.structs.values())),
        errors=tuple(errors),
        links=tuple(links),
        messages=tuple(filter(None, messages.values())),
        tasks=tuple(tasks),
        pins=tuple(pins),
        servo_bus=servo_bus,
        interrupts=tuple(read_interrupts(root, claims, pins)),
        mutexes=tuple(_read_mutexes(root)),
        pool_buffers=read_pool(root, tasks, board),
        watchdog_ms=read_watchdog(root, links),
        warnings=root.reader.report.warnings,
    )


def _read_mutexes(root: Section) -> list[Item]:
    entry = root.entries.get("mutexes")
    if not entry or not isinstance(entry.value, nodes.Sequence):
        return [Item(*section.identity) for section in root.sections("mutexes", keys.MUTEX)]
    return [
        Item(name, node.place, "") for node in entry.value.items if (name := root.reader.name(node))
    ]


def _place_of(root: Section, key: str) -> Place:
    return root.entries[key].value.place if key in root else root.place
