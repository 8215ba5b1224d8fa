"""Runs the robot, in a simulation or on its boards, or a screen for one that runs elsewhere."""

import argparse
import json
import sys
import time
from contextlib import ExitStack, suppress
from math import inf
from pathlib import Path
from typing import Any

from firmgen.errors import FirmgenError

from .channels import Channel, Listener, Pipe, Port
from .pacer import Pacer

_MOST_SIMULATED_TICKS_AT_ONCE = 20


def main(argv: list[str] | None = None) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.json and (arguments.boards or arguments.connect or _has_remote(arguments)):
        parser.error("--json runs a simulation by itself")
    if arguments.connect and _has_remote(arguments):
        parser.error("--connect is the controller's end, and --listen and --remote the robot's")
    try:
        with ExitStack() as resources:
            _run(arguments, resources)
    except ConnectionError as error:
        print(f"error: {error}", file=sys.stderr)
    except FirmgenError as error:
        print(error, file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    else:
        return 0
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m hexapod", description=__doc__)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--maze", type=Path, metavar="FILE", help="simulate this maze (default: a random one)")
    add("--boards", nargs=2, metavar=("SERVO", "SENSOR"), help="use real boards, on these ports")
    add("--connect", metavar="PORT", help="drive a robot on this port, or at socket://HOST:PORT")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--listen", type=int, metavar="PORT", help="no screen: await a controller on a TCP port")
    add("--remote", metavar="PORT", help="no screen: await a controller on a serial port")
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="where to listen (default: 127.0.0.1)")
    add("--json", action="store_true", help="no screen: simulate at full speed; print the result")
    add("--seed", type=int, default=0, metavar="N", help="of the noise, and of a random maze")
    add("--seconds", type=_seconds, metavar="N", help="end after this long at most")
    return parser


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) < inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")


def _has_remote(arguments: argparse.Namespace) -> bool:
    return arguments.listen is not None or bool(arguments.remote)


def _run(arguments: argparse.Namespace, resources: ExitStack) -> None:
    # These load the specs, which may have a mistake.
    from .robot import Robot
    from .simulation import Simulation, random_maze, read_maze

    has_screen = not arguments.json and not _has_remote(arguments)
    if has_screen and not (sys.stdin.isatty() and sys.stdout.isatty()):
        if arguments.boards or arguments.connect:
            raise FirmgenError("error: the screen needs a terminal; use --listen or --remote")
        has_screen, arguments.json = False, True
    if arguments.connect:
        _show(Port(arguments.connect), seconds=arguments.seconds)
        return

    pipe, simulation = Pipe(), None
    remote = pipe if has_screen else _open_remote(arguments, resources)
    if arguments.boards:
        robot, started = Robot(arguments.boards[0], arguments.boards[1], remote), time.monotonic()
        pacer = Pacer(lambda: robot.tick(time.monotonic() - started), most_at_once=1)
    else:
        maze = read_maze(arguments.maze) if arguments.maze else random_maze(arguments.seed)
        simulation = resources.enter_context(Simulation(maze, arguments.seed, remote))
        pacer = Pacer(simulation.tick, most_at_once=_MOST_SIMULATED_TICKS_AT_ONCE)
        if not _has_remote(arguments):
            simulation.press_button()

    if has_screen:
        _show(pipe.other_end, pacer.keep_up, simulation, seconds=arguments.seconds)
    elif simulation and arguments.json:
        simulation.run(arguments.seconds)
        print(json.dumps(simulation.result()))
    else:
        pacer.run(inf if arguments.seconds is None else arguments.seconds)


def _open_remote(arguments: argparse.Namespace, resources: ExitStack) -> Channel | None:
    if arguments.listen is None:
        return Port(arguments.remote) if arguments.remote else None
    listener = Listener(arguments.host, arguments.listen)
    resources.callback(listener.close)
    print(f"Listening on socket://{arguments.host}:{listener.port}", flush=True)
    return listener


def _show(robot: Channel, *parts: Any, seconds: float | None) -> None:
    from .screen import Screen  # Slow to import

    Screen(robot, *parts, seconds=seconds).show()


if __name__ == "__main__":
    sys.exit(main())
