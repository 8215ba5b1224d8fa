"""Runs the monitor, with its screen or as a stream of lines."""

import math
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import FirmgenError
from ..host import load_protocol
from ..host.records import Form
from ..spec import Spec
from .target import Target, conversation
from .typed import Typed
from .watch import Watch

_REST_SECONDS = 0.005


@dataclass(frozen=True)
class Options:
    form: Form
    seconds: float | None
    log: Path | None
    plot: list[str]
    send: list[str]
    every: float


def monitor(spec: Spec, target: Target, options: Options) -> None:
    if options.form == "text" and not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise FirmgenError("error: the screen needs a terminal; use --json or --csv")
    if options.log and options.log.resolve() == spec.path.resolve():
        raise FirmgenError(f"{options.log}: error: the log would overwrite this input")
    typed = Typed(spec.link(target.link), load_protocol(spec))
    messages = list(map(typed.line, options.send))
    with ExitStack() as resources:
        talk = resources.enter_context(conversation(spec, target))
        log = None
        if options.log:
            log = resources.enter_context(options.log.open("w", encoding="utf-8"))
        watch = Watch(spec, talk, log)
        watch.repeat(messages, 1000 * options.every)
        for path in dict.fromkeys(options.plot):
            watch.toggle_plot(path)
        if options.form != "text":
            with suppress(KeyboardInterrupt):
                _stream(watch, options)
            return
        from .screen import Monitor

        Monitor(watch, typed, options.seconds).show()


def _stream(watch: Watch, options: Options) -> None:
    if options.form == "csv":
        sys.stdout.write(watch.records.csv_header("seconds"))
    until_ms = math.inf if options.seconds is None else 1000 * options.seconds
    while watch.now_ms < until_ms:
        for ms, events in watch.run():
            if ms <= until_ms:
                sys.stdout.write(watch.records.lines(events, options.form, round(ms / 1000, 4)))
        sys.stdout.flush()
        time.sleep(_REST_SECONDS)
