"""The whole Robot Manager: instructions from a report to the next Step, and steps a second."""

import tempfile
from pathlib import Path
from statistics import median

from firmgen.host import Firmware
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.boards.machine import Machine, Stop
from pytests.robot.wire import ADD, LOOP, MOVE, OFFSETS, STEP, command, read_reply, report
from pytests.robot.world import World
from pytests.support import ROBOT_SPEC, edited

ROBOTS = range(3, 16)


def step_cycles(elf, profile=None):
    """Thirteen robots cross the floor side by side. Every byte is an interrupt of its own."""
    machine, at = Machine(elf), {robot: (0, robot) for robot in ROBOTS}
    machine.run()

    def hear():
        data = machine.usart[2].take_sent()
        replies = [read_reply(data[start : start + 9]) for start in range(0, len(data), 9)]
        steps = [(robot, OFFSETS[value]) for kind, robot, value in replies if kind == STEP]
        at.update({robot: (at[robot][0] + dx, at[robot][1] + dy) for robot, (dx, dy) in steps})
        return [robot for robot, _ in steps]

    for robot in ROBOTS:
        machine.receive(2, command(ADD, robot, at[robot]))
    for robot in ROBOTS:
        machine.receive(2, command(MOVE, robot, (39, robot)))
    machine.tick(100)
    assert sorted(hear()) == list(ROBOTS)

    cycles = []
    machine.block_runs.clear()
    for robot in [*ROBOTS] * 10:
        before = machine.instructions
        assert machine.receive(2, report(robot, at[robot])) is Stop.ASLEEP
        cycles.append(machine.instructions - before)
        assert hear() == [robot]
    if profile is not None:
        profile.update(machine.profile())
    return cycles


def idle_tick(elf):
    """Each tick must end in WFI."""
    machine = Machine(elf)
    machine.run()
    before = machine.instructions
    assert machine.tick(1000) is Stop.ASLEEP
    return round((machine.instructions - before) / 1000)


def steps_per_second(folder, baud, seconds):
    with Firmware(edited(folder, ("baud: 9600", f"baud: {baud}"))) as firmware:
        world = World(firmware)
        world.place([(0, robot) for robot in ROBOTS])
        for robot in ROBOTS:
            world.ask(LOOP, robot, (39, robot), (0, robot))
        before = world.steps
        world.run(1000 * seconds)
        assert world.probes.total() == 0
        return (world.steps - before) / seconds


def measure():
    with tempfile.TemporaryDirectory() as scratch:
        image = build_image(load(ROBOT_SPEC), Path(scratch))
        cycles = step_cycles(image.elf)
        return {
            "step_cycle": {"firmgen": round(median(cycles))},
            "step_cycle_worst": {"firmgen": max(cycles)},
            "idle_tick": {"firmgen": idle_tick(image.elf)},
            "steps_per_second": {
                str(baud): steps_per_second(Path(scratch), baud, 10) for baud in (9600, 115_200)
            },
            "image_bytes": {"flash": image.flash_bytes, "ram": image.ram_bytes},
        }
