"""How the fleet fares in crowds, beside the reference's rule. docs/stepping.md has the method."""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from firmgen.host import build_library
from pytests.fleet.baseline import Baseline
from pytests.fleet.floors import Cell, chebyshev, draw_floor, fewest_steps
from pytests.fleet.manager import SPEC, Kind, Manager, yielding_spec
from pytests.fleet.referee import Referee
from pytests.fleet.simulator import TIMINGS, Simulator

LOOP_MS = 15_000
FLOORS = 300
MORE_FLOORS = {"corner": 3000, "typed": 1000}

TARGETS = {
    "scattered": {"arrive": 1, "steps": 1.01},
    "columns": {"arrive": 1, "steps": 1.01},
    "pocket": {"arrive": 1, "steps": 1.01},
    "ring": {"arrive": 1, "steps": 1.05},
    "room": {"arrive": 1, "steps": 1.05},
    "edge_swaps": {"arrive": 1, "steps": 1.6},
    "corner": {"arrive": 0.999, "steps": 1.9},
    "shared_loops": {"arrive": 1, "pace": 0.92},
    "dead_end": {"needless": 0},
    "gathering": {"needless": 0},
    "typed": {"needless": 0},
}
TARGETS_IF_YIELDING = {family: {"arrive": 1} for family in ("dead_end", "gathering", "typed")}


class Unhindered(Baseline):
    """Robots that share the line but walk as if each had the floor to itself."""

    def is_safe(self, at: Cell, to: Cell) -> bool:
        return True


class Bystander(Referee):
    def judge(self, robot: int, at: Cell, to: Cell) -> None:
        pass


def measure_trips(new_manager: Callable[[], Any], family: str, seeds: range) -> dict[str, float]:
    """The share of robots that arrive, and their steps over the fewest possible."""
    robots = arrived = steps = fewest = needless = whole = 0
    for seed in seeds:
        floor = draw_floor(family, seed)
        run = Simulator(new_manager(), TIMINGS[seed % len(TIMINGS)], seed).load(floor).finish()
        needless += run.needless_give_ups
        whole += Kind.GAVE_UP not in run.outcomes
        for robot, start, goal in zip(run.robots, floor.starts, floor.goals, strict=False):
            robots += 1
            if robot.outcomes == [Kind.DONE]:
                arrived += 1
                steps += robot.steps
                fewest += fewest_steps(start, goal, floor.parked) or 0
    return {
        "whole": whole / len(seeds),
        "arrive": arrived / robots,
        "needless": needless,
        "steps": steps / max(fewest, 1),
    }


def _useful_steps(run: Simulator, robot: int, start: Cell) -> int:
    """How many steps it would have taken alone to get as far round its loop."""
    me = run.robots[robot]
    legs = sum(chebyshev(a, b) for a, b in pairwise([start, *me.reached, me.stops_ahead[0]]))
    return legs - chebyshev(run.referee.position(robot), me.stops_ahead[0])


def measure_loops(new_manager: Callable[[], Any], family: str, seeds: range) -> dict[str, float]:
    """The share of robots that keep looping, and their pace over that on floors of their own."""
    robots = looping = 0
    pace = 0.0
    for seed in seeds:
        floor, line = draw_floor(family, seed), TIMINGS[seed % len(TIMINGS)]
        duration = LOOP_MS * TIMINGS[0].baud / line.baud
        run = Simulator(new_manager(), line, seed).load(floor).run_for(duration)
        alone = Simulator(Unhindered(), line, seed)
        alone.referee = Bystander(*alone.manager.size)
        alone.load(floor).run_for(duration)
        robots += len(run.robots)
        looping += sum(not robot.outcomes for robot in run.robots)
        together, apart = (
            sum(_useful_steps(each, robot, start) for robot, start in enumerate(floor.starts))
            for each in (run, alone)
        )
        pace += together / apart
    return {"arrive": looping / robots, "pace": pace / len(seeds)}


def measure_family(new_manager: Callable[[], Any], family: str, seeds: range) -> dict[str, float]:
    method = measure_loops if "pace" in TARGETS[family] else measure_trips
    return method(new_manager, family, seeds)


def meets(target: dict[str, float], result: dict[str, float]) -> bool:
    return all(
        result[key] <= limit if key in ("steps", "needless") else result[key] >= limit
        for key, limit in target.items()
    )


def _describe(result: dict[str, float]) -> str:
    forms = {
        "arrive": "{:.3%} arrive",
        "whole": "{:.1%} of floors whole",
        "needless": "{} needless give-ups",
        "steps": "{:.3f}× steps",
        "pace": "{:.3f} pace",
    }
    return ", ".join(form.format(result[key]) for key, form in forms.items() if key in result)


def report(spec: Path, targets: dict[str, dict[str, float]], first_seed: int) -> None:
    """The referee raises at the first foul."""
    library = build_library(spec)
    with library.open() as instance:
        for family, target in targets.items():
            seeds = range(first_seed, first_seed + MORE_FLOORS.get(family, FLOORS))
            ours = measure_family(partial(Manager, instance, library.protocol), family, seeds)
            print(f"{family}, {len(seeds)} floors\n  firmgen:  {_describe(ours)}")
            print(f"  target:   {_describe(target)}{'' if meets(target, ours) else '  MISSED'}")
            if not library.protocol.PARKED_ROBOTS_YIELD:
                print(f"  baseline: {_describe(measure_family(Baseline, family, seeds))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    report(SPEC, TARGETS, options.first_seed)
    print("\nWith parked_robots_yield: 1")
    with tempfile.TemporaryDirectory() as folder:
        report(yielding_spec(Path(folder)), TARGETS_IF_YIELDING, options.first_seed)


if __name__ == "__main__":
    main()
