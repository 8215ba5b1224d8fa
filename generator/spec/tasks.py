"""Reads the task table and what depends on all of it: the pool and the watchdog."""

from collections.abc import Iterable

from . import keys
from .boards import DEFAULT_BOARD
from .frames import MAX_MS
from .messages import read_senders
from .model import Board, Box, Link, Message, Role, Struct, Task, Timer
from .reader import Section

MAX_PRIORITY = 62
MAX_TASKS = 64
MAX_DEPTH = 1024
MIN_STACK_BYTES = 256
_MAX_RAM_BYTES = 1 << 20
_KERNEL_BYTES_PER_BUFFER = 12
_KERNEL_BYTES_PER_TASK = 68
_KERNEL_BYTES_PER_QUEUE = 76
_RUNTIME_BYTES_PER_LINK = 148
_SYSTEM_STACK_BYTES = 1024 + 256
"""For interrupts, and for the idle task."""


def read_tasks(
    spec: Section,
    links: list[Link],
    messages: dict[str, Message | None],
    structs: dict[str, Struct | None],
    board: Board | None,
) -> list[Task]:
    names = {name: name for key in ("tasks", "interrupts") for name, _ in spec.table(key)}
    payloads = {name: m.body if m else None for name, m in messages.items()} | structs
    is_whole = None not in messages.values()
    tasks = []
    for section in spec.sections("tasks", keys.TASK):
        handled = tuple(m for m in messages.values() if m and m.handler == section.name)
        timers = tuple(filter(None, map(_read_timer, section.sections("timers", keys.TIMER))))
        role = _role(section, links, handled, timers)
        has_inbox = bool(handled) or role == "framer"
        if not has_inbox and is_whole and spec.is_sound:
            section.forbid(["inbox"], "is for a framer, or a task that messages go `to`")
        if role in ("parser", "framer"):
            section.forbid(["timers", "queues", "mailboxes"], f"is not for a {role}")
        queues = _read_boxes(section, "queues", keys.QUEUE, payloads, names)
        mailboxes = _read_boxes(section, "mailboxes", keys.MAILBOX, payloads, names)
        if any(box.is_handled for box in queues + mailboxes):
            role = "handler"
        instances = section.integer("instances", 1, MAX_TASKS) or 1
        if instances > 1 and role != "custom":
            mend = "handle messages and timers in one task, and pass work on through `queues`"
            section.mistake("instances", f"a {role} task runs once only", mend)
        if board:
            for key in ("priority", "stack_bytes"):
                section.require(key, keys.TASK.keys[key].help)
        elif role == "custom" and is_whole and spec.is_sound:
            mend = (
                "give it messages, `timers` or a `handled` queue, or do its work in your main loop"
            )
            section.mistake(
                None, f"{section.title} has a body of its own, which needs a kernel", mend
            )
        inbox = section.integer("inbox", 1, MAX_DEPTH) or 4
        tasks.append(
            Task(
                *section.identity,
                role=role,
                priority=_read_priority(section),
                stack_bytes=_read_stack(section, board),
                instances=instances,
                inbox=inbox if has_inbox else 0,
                messages=handled,
                timers=timers,
                queues=queues,
                mailboxes=mailboxes,
            )
        )
    _check_count(spec, tasks)
    return tasks


def _role(
    section: Section, links: list[Link], handled: tuple[Message, ...], timers: tuple[Timer, ...]
) -> Role:
    jobs: list[tuple[Role, str]] = []
    jobs += [("parser", f"parses '{link.name}'") for link in links if link.parser == section.name]
    jobs += [("framer", f"frames '{link.name}'") for link in links if link.framer == section.name]
    if handled:
        jobs.append(("handler", f"handles '{handled[0].name}'"))
    if len(jobs) > 1:
        problem = f"{section.title} {jobs[0][1]} and {jobs[1][1]}"
        section.mistake(None, problem, "give each of these its own task")
    return jobs[0][0] if jobs else "handler" if timers else "custom"


def _read_priority(section: Section) -> int:
    priority = section.integer("priority", -(1 << 63), 1 << 63)
    if priority is not None and not 1 <= priority <= MAX_PRIORITY:
        mend = f"use 1 (most urgent) to {MAX_PRIORITY}; the kernel keeps 0 and the lowest"
        section.mistake("priority", f"a task cannot have priority {priority}", mend)
    return int(priority or 1)


def _ram_bytes(board: Board | None) -> int:
    return board.ram_bytes if board else _MAX_RAM_BYTES


def _read_stack(section: Section, board: Board | None) -> int:
    size = section.integer("stack_bytes", MIN_STACK_BYTES, _ram_bytes(board)) or MIN_STACK_BYTES
    if size % 8:
        problem = "a stack's size must be a multiple of 8 bytes"
        section.mistake("stack_bytes", problem, f"use {size + -size % 8}")
    return int(size)


def _read_timer(section: Section) -> Timer | None:
    repeats = "every_ms" in section
    if repeats:
        section.forbid(["after_ms"], "does not go with `every_ms`")
    else:
        section.require("after_ms", "Or `every_ms`, for a periodic timer.")
        section.forbid(["missed"], "is for a timer with `every_ms`")
    drops_missed = section.choice("missed", keys.MISSED, "catch_up") == "drop"
    ms = section.integer("every_ms" if repeats else "after_ms", 1, MAX_MS)
    return Timer(*section.identity, ms, repeats, drops_missed) if ms else None


def _read_boxes(
    task: Section,
    key: str,
    shape: keys.Shape,
    payloads: dict[str, Struct | None],
    tasks: dict[str, str],
) -> tuple[Box, ...]:
    boxes = []
    for section in task.sections(key, shape):
        depth = section.integer("depth", 1, MAX_DEPTH) or 0
        senders = read_senders(section, tasks)
        carries = section.lookup("carries", "structure or message", payloads)
        if carries and carries.members:
            boxes.append(Box(*section.identity, carries, depth, senders, section.flag("handled")))
        elif carries and task.is_sound:
            section.mistake("carries", f"'{carries.name}' holds no value", "give it a field")
    return tuple(boxes)


def _check_count(spec: Section, tasks: list[Task]) -> None:
    count = sum(task.instances for task in tasks)
    if count > MAX_TASKS:
        problem = f"{count} tasks are over the limit of {MAX_TASKS}"
        spec.mistake("tasks", problem, "lower `instances`")


def check_memory(spec: Section, tasks: list[Task], links: list[Link], board: Board) -> None:
    """A lower bound. The linker has the last word."""

    def largest(messages: Iterable[Message]) -> int:
        return max((message.body.sizes.high for message in messages), default=0)

    incoming = largest(message for link in links for message in link.incoming)
    outgoing = {link.framer: largest(link.outgoing) for link in links}
    size = sum(2 * link.rx_buffer_bytes for link in links if link.incoming and tasks)
    for task in tasks:
        boxes = (*task.queues, *task.mailboxes)
        each = task.stack_bytes + sum(max(b.depth, 1) * b.carries.sizes.high for b in boxes)
        size += task.instances * each + task.inbox * outgoing.get(task.name, incoming)
        size += task.buffers * _KERNEL_BYTES_PER_BUFFER
    # Specs that were accepted without these must still open.
    if tasks and board.name != DEFAULT_BOARD:
        queues = sum(bool(task.inbox) + task.instances * len(task.queues) for task in tasks)
        size += _SYSTEM_STACK_BYTES + queues * _KERNEL_BYTES_PER_QUEUE
        size += len(links) * _RUNTIME_BYTES_PER_LINK
        size += sum(task.instances for task in tasks) * _KERNEL_BYTES_PER_TASK
    if size > board.ram_bytes:
        spec.mistake("tasks", *too_much_ram(f"stacks and buffers take over {size} bytes", board))


def too_much_ram(need: str, board: Board) -> tuple[str, str]:
    """The problem, and how to mend it."""
    problem = f"{need} of RAM, and the board '{board.name}' has {board.ram_bytes}"
    return problem, "lower `stack_bytes`, `instances`, `depth`, `inbox` or `rx_buffer_bytes`"


def read_pool(spec: Section, tasks: list[Task], board: Board | None) -> int:
    needed = sum(task.buffers for task in tasks)
    most = _ram_bytes(board) // _KERNEL_BYTES_PER_BUFFER
    pool = spec.section("pool", keys.POOL)
    if pool is None or (buffers := pool.integer("buffers", 1, most)) is None:
        return needed
    if buffers < needed:
        problem = f"the pool has {buffers} buffers, and the queues and inboxes hold {needed}"
        pool.mistake("buffers", problem, f"raise it to {needed}, so that no queue starves another")
    return int(buffers)


def read_watchdog(spec: Section, links: list[Link]) -> int:
    timeout = spec.integer("watchdog_ms", 10, 20_000) or 0
    for link in links:
        if link.uart and link.outgoing:
            # A sender may wait while both transmit buffers drain.
            wait_ms = 2000 * link.tx_buffer_bytes * link.uart.line.bits // link.uart.baud + 1
            wait_ms += link.turnaround_ms and link.turnaround_ms + 1
            if 0 < timeout <= wait_ms:
                problem = f"sending on '{link.name}' can take {wait_ms} ms, which would be a hang"
                spec.mistake("watchdog_ms", problem, f"use more than {wait_ms}")
    return int(timeout)
