"""Executed Thumb instructions (not cycles) per stepping decision, under Unicorn.

A decision is fleet_report, if there is a report, then fleet_decide and fleet_take_wakeups. The
floors are played on the host, and each decision is repeated on the Cortex-M3 from the same state.
"""

import struct
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

from firmgen.host import build_library
from firmgen.host.library import generated_c
from pytests.benchmarks.core import Core
from pytests.fleet.floors import FAMILIES, Cell, draw_floor
from pytests.fleet.manager import ROOT, SOURCES, SPEC, Action, Manager
from pytests.fleet.simulator import TIMINGS, Simulator

OPEN_FLOORS = 6
LOOP_MS = 3000


@dataclass(frozen=True)
class Decision:
    fleet: bytes
    input: bytes
    action: Action


class Recorder(Manager):
    """Hands each decision to `observe`, with the state that it started from."""

    def __init__(self, instance: Any, protocol: Any, observe: Callable[[Decision], None]) -> None:
        super().__init__(instance, protocol)
        self._observe = observe
        self._reported: tuple[bytes, Cell] | None = None

    def start(self, *arguments: Any) -> None:
        self._reported = None
        super().start(*arguments)

    def report(self, robot: int, at: Cell, now: int) -> None:
        self._reported = (self._snapshot(), at)
        super().report(robot, at, now)

    def decide(self, robot: int, now: int) -> Action:
        before, at = self._reported or (self._snapshot(), (0, 0))
        arguments = struct.pack("<IB?BB", now, robot, self._reported is not None, *at)
        self._reported = None
        action = super().decide(robot, now)
        self._observe(Decision(before, arguments, action))
        return action

    def _snapshot(self) -> bytes:
        return self.ffi.buffer(self.fleet)[:]


class Meter:
    """Counting in Python is slow, so a second core first screens out what is no new worst."""

    def __init__(self, image: Path) -> None:
        self._image = image
        self._screen, self._counter = Core(image, counts=False), Core(image)
        self.worst = 1

    def count(self, decision: Decision) -> int:
        _finishes(self._counter, decision)
        return self._counter.executed

    def track_worst(self, decision: Decision) -> None:
        # Unicorn's own count leaves out what an IT block skips, so it screens with a margin.
        if not _finishes(self._screen, decision, within=max(self.worst * 2 // 3, 1)):
            self.worst = max(self.worst, self.count(decision))
            # Cut short, it may have stopped inside an IT block.
            self._screen = Core(self._image, counts=False)


def _finishes(core: Core, decision: Decision, within: int = 0) -> bool:
    core.cpu.mem_write(core.symbols["fleet"], decision.fleet)
    core.cpu.mem_write(core.symbols["input"], decision.input)
    result = core.call("decision", within=within)
    if result is not None:
        action = struct.unpack("<BBH", struct.pack("<I", result))
        assert action == decision.action, "the Cortex-M3 and the host disagree"
    return result is not None


def compile_image(generated: Path, image: Path) -> None:
    flags = ["-std=c11", "-mcpu=cortex-m3", "-mthumb", "-O2", f"-I{generated}", f"-I{SOURCES}"]
    linking = ["--specs=nano.specs", "-nostartfiles", "-Wl,--entry=decision,-Tdata=0x20000"]
    sources = [ROOT / "pytests" / "fleet" / "decision.c", *sorted(SOURCES.glob("*.c"))]
    subprocess.run(["arm-none-eabi-gcc", *flags, *linking, *sources, "-o", image], check=True)


def measure(floors: int = 30) -> dict[str, int]:
    """The median of the steps on scattered floors, and the worst on so many of every family."""
    library = build_library(SPEC)
    with tempfile.TemporaryDirectory() as folder, library.open() as instance:
        image = Path(folder) / "decision.elf"
        compile_image(generated_c(library.spec), image)
        meter = Meter(image)

        def play(family: str, seed: int, observe: Callable[[Decision], None]) -> None:
            floor, line = draw_floor(family, seed), TIMINGS[seed % len(TIMINGS)]
            run = Simulator(Recorder(instance, library.protocol, observe), line, seed).load(floor)
            if floor.loops:
                run.run_for(LOOP_MS * TIMINGS[0].baud / line.baud)
            else:
                run.finish()

        on_open_floor: list[Decision] = []
        for seed in range(min(floors, OPEN_FLOORS)):
            play("scattered", seed, on_open_floor.append)
        steps = [meter.count(each) for each in on_open_floor if each.action.direction]
        for family in FAMILIES:
            for seed in range(floors):
                play(family, seed, meter.track_worst)
    return {"median_open": round(median(steps)), "worst_crowd": meter.worst}
