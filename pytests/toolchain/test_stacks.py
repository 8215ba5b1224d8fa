"""The stack report, against real overflows and against what QEMU really uses."""

import struct

import pytest

from firmgen.cli import main
from firmgen.host.qemu import Emulator
from firmgen.scaffold import new_project
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.fleet.floors import draw_floor
from pytests.robot.wire import RESET, packet
from pytests.robot.world import World

HELPERS = """
#define KEPT __attribute__((noipa))
KEPT static uint8_t inner(uint8_t n) { volatile uint8_t big[900]; big[n] = n; return big[0]; }
KEPT static uint8_t outer(uint8_t n) { volatile uint8_t b[200]; b[n] = inner(n); return b[1]; }
KEPT static uint8_t again(uint8_t n) { volatile uint8_t m = n; return m ? again(m / 2) ^ m : 0; }
KEPT static uint8_t varying(uint8_t n) { volatile uint8_t big[n + 1]; big[n] = n; return big[0]; }
static uint8_t (*volatile pointer)(uint8_t) = inner;
void keep(void) { (void)outer, (void)again, (void)varying, (void)pointer; }
"""


def project(folder, expression):
    spec = folder / "lamp" / new_project(folder / "lamp")
    source = folder / "lamp/firmware/apps/lamp/handlers.c"
    text = source.read_text().replace("= message->percent", f"= {expression}")
    source.write_text(text.replace("static uint8_t percent;", f"{HELPERS}static uint8_t percent;"))
    return spec


def test_a_stack_that_cannot_fit_fails_the_build_with_its_chain(tmp_path, capsys):
    spec = project(tmp_path, "outer(message->percent)")
    assert main(["build", str(spec), "-o", str(tmp_path / "out")]) == 1
    first, *chain, last = capsys.readouterr().err.splitlines()
    frames = {name: int(size) for size, name in (line.split(maxsplit=1) for line in chain)}
    assert first.startswith("error: the stack of 'dimmer' has 1024 bytes")
    assert list(frames)[-5:] == [
        "dev_on_set_level",
        "outer",
        "inner",
        "exception frame",
        "task switch",
    ]
    assert frames["inner"] >= 900
    needed = int(last.rpartition(" ")[2])
    assert last.startswith(f"{spec}:") and 0 <= needed - sum(frames.values()) < 8
    assert not (tmp_path / "out" / "firmware.elf").exists()

    spec.write_text(spec.read_text().replace("stack_bytes: 1024", f"stack_bytes: {needed}"))
    assert main(["build", str(spec), "-o", str(tmp_path / "out")]) == 0


def test_what_cannot_be_bounded_is_said(tmp_path):
    spec = project(tmp_path, "again(message->percent) ^ varying(percent) ^ pointer(1)")
    report = build_image(load(spec), tmp_path / "out", emulated=True).report()
    assert {line for line in report.splitlines() if line.startswith("warning")} == {
        f"warning: cannot bound the stack of 'dimmer': {doubt}"
        for doubt in (
            "again is recursive",
            "varying has a frame of varying size",
            "dev_on_set_level calls through a pointer",
        )
    }
    assert report.count(">=") == 1


def test_library_code_counts_too(tmp_path):
    ballast = "(volatile uint8_t[200]){0}[percent]"
    spec = project(
        tmp_path, f"(uint8_t)((UINT64_MAX - percent) / (uint64_t)(message->percent + {ballast}))"
    )
    stacks = build_image(load(spec), tmp_path / "out", emulated=True).stacks
    worst = next(stack.worst for stack in stacks if stack.name == "dimmer")
    assert [name for name, frame in worst.chain if frame][-4:-2] == [
        "__aeabi_uldivmod",
        "__udivmoddi4",
    ]
    assert worst.doubts == ()


def high_water(memory):
    """Stacks start as zeros, and grow down."""
    return len(memory) - 4 * next(
        i for i, (word,) in enumerate(struct.iter_unpack("<I", memory)) if word
    )


@pytest.fixture(scope="module")
def marks(robot_qemu_image):
    """After crowds that make robots search, push and escape, and some damaged input."""
    used = {}
    for family in ("corner", "pocket"):
        with Emulator(robot_qemu_image.elf) as emulator:
            world, floor = World(emulator), draw_floor(family, 3)
            world.place([*floor.starts, *floor.parked])
            emulator.feed(packet(RESET)[:6] + bytes(30) + packet(0x30)[:5])
            world.run_until(lambda world=world: len(world.line_faults) == 2)
            world.drive(floor.goals)
            for stack in robot_qemu_image.stacks:
                symbol = "idle_stack" if stack.name == "(idle)" else f"stacks_of_{stack.name}"
                is_main = stack.name == "(interrupts)"
                memory = (
                    emulator.memory(0x2000_0000, stack.size)
                    if is_main
                    else emulator.variable(symbol)
                )
                pieces = (memory[at : at + stack.size] for at in range(0, len(memory), stack.size))
                used[stack.name] = max(used.get(stack.name, 0), *map(high_water, pieces))
    return used


def test_the_worst_cases_bound_the_high_water_marks_under_qemu(robot_qemu_image, marks):
    for stack in robot_qemu_image.stacks:
        print(f"{stack.name}: {marks[stack.name]} used, {stack.worst.bytes} at worst")
        assert not stack.worst.doubts
        assert stack.worst.bytes / 2 <= marks[stack.name] <= stack.worst.bytes <= stack.size


def test_the_parts_account_for_nearly_all_of_the_image(robot_qemu_image):
    sizes = robot_qemu_image.sizes
    assert 0 < sizes.flash["libc and padding"] < 1000
    assert 0 <= sizes.ram["libc and padding"] < 100
    assert sizes.ram["stacks"] == sum(
        s.size * (13 if s.name == "robot" else 1) for s in robot_qemu_image.stacks
    )
