"""What takes virtual time to show: time-outs, load and a long run."""

from random import Random

import pytest

from firmgen.host import Firmware
from pytests.fleet.floors import FAMILIES, block, draw_floor
from pytests.robot.invariants import assert_all_buffers_returned
from pytests.robot.soak import soak
from pytests.robot.wire import ADD, LOOP, MOVE, STOP, command, packet, report
from pytests.robot.world import World
from pytests.support import ROBOT_SPEC, edited

pytestmark = pytest.mark.native


@pytest.fixture
def world(host):
    return World(host)


def start_loops(world):
    world.place([(0, y) for y in range(13)])
    for robot in range(3, 16):
        assert world.ask(LOOP, robot, (39, robot - 3), (0, robot - 3)) == "ack"


def test_an_unfinished_packet_is_given_up_100_ms_after_its_last_byte(world, host):
    data = command(ADD, 3, (1, 1))
    for byte in data[:-1]:
        host.feed(bytes([byte]))
        world.run(95)
    assert host.stats.links.control.faults == 0
    world.run(8)
    assert host.stats.links.control.faults == 1


def test_a_silent_robot_is_probed_ten_times_and_given_up(world):
    world.place([(0, 0), (5, 5)])
    world.send(MOVE, 3, (9, 0))
    world.run_until(lambda: world.steps == 2)
    world.dead.add(3)
    heard = []
    hear = world._hear
    world._hear = lambda *reply: (heard.append((world.device.now_ms, *reply)), hear(*reply))
    world.run_until(lambda: world.gave_up)
    times, *_, values = zip(*heard, strict=True)
    assert values[-12:] == (3, *[0] * 10, 103)
    assert all(
        490 <= later - earlier <= 530
        for earlier, later in zip(times[-12:], times[-11:], strict=False)
    )
    assert [world.ask(ADD, 5, cell) for cell in [(2, 0), (3, 0)]] == [13, 13]


def test_a_dead_robot_stops_only_itself(world):
    world.place([(x, 0) for x in range(13)])
    world.dead.add(9)
    goals = {robot: (15 - robot, 8) for robot in range(3, 16)}
    for robot, goal in goals.items():
        world.send(MOVE, robot, goal)
    world.run(30_000)
    assert world.at == goals | {9: (6, 0)}
    assert world.gave_up == [9]


def test_a_report_from_an_unexpected_cell_is_believed_only_on_the_floor(world, host):
    world.place([(0, 0)])
    host.feed(report(3, (40, 3)))
    world.at[3] = (20, 10)
    host.feed(report(3, (20, 10)))
    world.run(15_000)
    world.drive([(22, 10)])
    assert world.steps == 2


@pytest.mark.parametrize(
    ("others", "goal"),
    [([(9, 9)], (9, 9)), ([(0, 1), (1, 1), (1, 0)], (0, 0))],
    ids=["taken", "walled in"],
)
def test_a_goal_that_cannot_be_reached_is_given_up(world, others, goal):
    world.place([(5, 5), *others])
    world.send(MOVE, 3, goal)
    world.send(MOVE, 3, (20, 5))
    world.run(8000)
    assert (world.gave_up, world.at[3]) == ([3], (20, 5))


def test_of_two_robots_with_one_goal_one_gives_up(world):
    world.place([(0, 0), (20, 0)])
    world.send(MOVE, 3, (10, 5))
    world.send(MOVE, 4, (10, 5))
    world.run(10_000)
    (loser,) = world.gave_up
    assert world.at[7 - loser] == (10, 5)


@pytest.mark.parametrize("fault_rate", [0, 0.1])
@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "shared_loops"])
def test_every_crowd_arrives_through_the_whole_firmware(robot_library, family, fault_rate):
    for seed in range(4):
        floor = draw_floor(family, seed)
        with Firmware(robot_library) as firmware:
            world = World(firmware, seed=seed)
            world.place([*floor.starts, *floor.parked])
            world.fault_rate = fault_rate
            world.drive(floor.goals, within_ms=600_000)
        assert not world.gave_up
        assert not any(world.paths[3 + len(floor.starts) + n] for n in range(len(floor.parked)))


def test_floor_size_and_robot_count_come_from_the_spec(tmp_path):
    path = edited(
        tmp_path,
        ("floor_width: 40", "floor_width: 70"),
        ("floor_height: 19", "floor_height: 45"),
        ("robot_count: 13", "robot_count: 20"),
    )
    with Firmware(path) as firmware:
        world, rng = World(firmware, size=(70, 45)), Random(2)
        world.place(rng.sample(block(70, 45), 20))
        world.drive([(69, 44), *rng.sample(block(69, 45), 19)])
        assert [world.ask(MOVE, 22, (70, 0)), world.ask(MOVE, 23, (0, 0))] == [23, 21]


@pytest.mark.parametrize(("baud", "ms"), [(9600, 20_000), (115_200, 3000)])
def test_thirteen_loops_hold_95_percent_of_the_wires_limit(tmp_path, baud, ms):
    spec = ROBOT_SPEC if baud == 9600 else edited(tmp_path, ("baud: 9600", f"baud: {baud}"))
    with Firmware(spec) as firmware:
        world = World(firmware)
        start_loops(world)
        before = world.steps
        world.run(ms)
        assert (world.steps - before) / (ms / 1000) >= 0.95 * baud / 100
        assert world.probes.total() == 0


@pytest.mark.parametrize("kind", [STOP, MOVE])
def test_a_flood_is_all_answered_while_reports_and_stop_get_through(world, host, kind):
    start_loops(world)
    before = world.steps
    for _ in range(2000):
        # Commands take all of the line that the reports leave.
        world.run_until(lambda: host.backlog() < 300)
        world.send(*((STOP, 15) if kind == STOP else (MOVE, world.rng.randrange(3, 16), (20, 18))))
    assert world.steps - before > 1000
    for robot in range(3, 16):
        assert world.ask(STOP, robot) == "ack"
    stopped = world.steps
    world.run(2000)
    assert (world.steps, world.gave_up) == (stopped, [])
    assert set(world.answers) <= {"ack", 62}
    assert host.stats.links.control.dropped == 0
    assert_all_buffers_returned(host)


def test_full_command_queues_cannot_keep_a_report_from_being_parsed(world, host):
    world.place([(0, y) for y in range(13)])
    world.dead = set(world.at)
    for x in range(1, 10):
        for robot in world.at:
            world.send(MOVE, robot, (x, robot - 3))
    world.run_until(lambda: len(world.answers) == world.commands)
    assert [queue.in_use for queue in host.stats.tasks.robot.queues.orders] == [8] * 13
    world.dead.clear()
    world.run_until(lambda: all(x == 9 for x, _ in world.at.values()))
    assert_all_buffers_returned(host)


def test_noise_does_not_crowd_out_commands(world, host):
    for _ in range(200):
        host.feed(b"\x03\xaf\xef\x00" * 10)
        world.send(STOP, 3)
    world.run_until(lambda: len(world.answers) == 200)
    stats = host.stats.links.control
    assert (stats.faults, stats.dropped) == (2000, 0)
    assert stats.unreported == 2000 - len(world.line_faults) > 0


def test_what_no_line_could_answer_is_dropped_and_counted(world, host):
    host.feed(packet(0x30) * 3000)
    world.run(30_000)
    stats = host.stats
    assert stats.links.control.dropped > 0
    assert stats.links.control.high_water == 512
    assert stats.tasks.framer.inbox.high_water == 24
    assert stats.tasks.framer.inbox.full > 0
    assert_all_buffers_returned(host)


def test_a_day_passes_and_the_tick_counter_wraps(robot_library):
    result = soak(robot_library, hours=24, rest_s=600)
    assert result.wrapped_while_moving
    assert result.steps > 10_000
