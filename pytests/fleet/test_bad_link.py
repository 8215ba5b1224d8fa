"""Lost, late and doubled packets, dead robots, and reports from the wrong place."""

from random import Random

import pytest

from pytests.benchmarks.crowds import TARGETS
from pytests.fleet.floors import FAMILIES, OFFSETS, block, draw_floor
from pytests.fleet.manager import Action, Kind
from pytests.fleet.simulator import BAD_LINE, Line, Simulator

WEST, HERE, EAST = (4, 5), (5, 5), (6, 5)


def is_probe(action):
    return action.kind == Kind.STEP and action.direction == 0


def answer_probes(manager, at, now):
    """Returns the first action that is no probe."""
    for _ in range(20):
        if not is_probe(action := manager.decide(0, now)):
            return action
        manager.report(0, at, now)
    pytest.fail("the probes do not end")


def assert_all_arrive_that_can(run, family, floor):
    assert (len(run.outcomes), run.needless_give_ups) == (len(floor.goals), 0)
    assert Kind.GAVE_UP not in run.outcomes or "arrive" not in TARGETS[family]


@pytest.fixture
def stepping(manager):
    """Robot 0 has come from WEST, and at time 0 is told to step from HERE to EAST."""
    manager.add(0, WEST)
    manager.start(0, [(20, 5)], False, 0)
    manager.decide(0, 0)
    manager.report(0, HERE, 0)
    manager.decide(0, 0)
    return manager


def test_a_lost_report_costs_one_probe(stepping, rules):
    timeout = rules.REPORT_TIMEOUT_MS
    assert stepping.decide(0, timeout - 1) == Action(Kind.WAIT, wait_ms=1)
    assert is_probe(stepping.decide(0, timeout))
    stepping.report(0, EAST, timeout)
    assert OFFSETS[stepping.decide(0, timeout).direction] == (1, 0)
    assert not stepping.is_taken(HERE)


def test_a_step_is_repeated_only_when_no_stale_report_can_explain_the_answers(stepping, rules):
    now = rules.REPORT_TIMEOUT_MS
    assert is_probe(stepping.decide(0, now))
    stepping.report(0, HERE, now)
    assert stepping.is_taken(EAST)
    assert is_probe(stepping.decide(0, now))
    stepping.report(0, HERE, now)
    assert not stepping.is_taken(EAST)
    assert OFFSETS[stepping.decide(0, now).direction] == (1, 0)


def test_a_copy_of_the_last_report_frees_nothing_and_moves_nobody(stepping):
    stepping.report(0, HERE, 10)
    assert stepping.is_taken(HERE) and stepping.is_taken(EAST)
    assert stepping.decide(0, 10).kind == Kind.WAIT
    stepping.report(0, EAST, 20)
    assert not stepping.is_taken(HERE)


def test_an_echo_is_not_taken_for_fresh_however_old_it_is(stepping, rules):
    for hour in range(1, 4):
        assert is_probe(stepping.decide(0, hour * 3_600_000))
    stepping.report(0, EAST, 3 * 3_600_000)
    assert OFFSETS[stepping.decide(0, 3 * 3_600_000).direction] == (1, 0)
    for hour in range(4, 11):  # The Step and three probes can bring eight reports.
        stepping.decide(0, hour * 3_600_000)
        stepping.report(0, EAST, hour * 3_600_000)
        assert stepping.is_taken(EAST) and stepping.is_taken((7, 5))


def test_a_report_from_an_unexpected_cell_is_confirmed_and_planned_from(stepping):
    stepping.report(0, (20, 9), 10)
    assert all(map(stepping.is_taken, [HERE, EAST, (20, 9)]))
    assert OFFSETS[answer_probes(stepping, (20, 9), 10).direction] == (0, -1)
    assert not stepping.is_taken(HERE) and not stepping.is_taken(EAST)


def test_a_robot_put_back_where_it_has_just_been_is_believed_once_it_insists(run):
    robot = run.add((0, 0))
    run.order(robot, (9, 0))
    run.finish()
    run.referee.tracks[robot] = [(4, 0)]
    run.report(robot, (4, 0))
    assert run.manager.is_taken((4, 0)) and run.manager.is_taken((9, 0))
    run.finish()
    assert run.manager.is_taken((4, 0)) and not run.manager.is_taken((9, 0))


def test_others_go_round_a_parked_robot_that_turns_up_in_their_way(run):
    walker, stray = run.add((0, 0)), run.add((0, 18))
    run.order(walker, (18, 18))
    run.run_for(50)
    run.referee.tracks[stray] = [(10, 10)]
    run.report(stray, (10, 10))
    assert run.finish().outcomes == [Kind.DONE]
    assert run.steps == 19


def test_a_false_report_costs_a_few_probes_and_no_more(run):
    robot = run.add(HERE)
    run.order(robot, EAST, HERE, repeats=True)
    run.run_for(1000).report(robot, WEST)
    probes, steps = run.run_for(200).probes, run.steps
    assert run.run_for(1000).probes == probes < 10
    assert run.steps - steps >= 50


@pytest.mark.parametrize("epoch", [0, 2**32 - 2000])
def test_a_silent_robot_gives_up_and_keeps_both_cells_until_it_reports(manager, rules, epoch):
    run = Simulator(manager, epoch=epoch)
    robot = run.add(HERE)
    run.robots[robot].is_dead = True
    run.order(robot, (20, 5))
    assert run.finish().outcomes == [Kind.GAVE_UP]
    assert (run.steps, run.probes) == (1, rules.MAX_PROBES)
    assert run.now == (rules.MAX_PROBES + 1) * rules.REPORT_TIMEOUT_MS
    assert manager.is_taken(HERE) and manager.is_taken(EAST)

    run.robots[robot].is_dead = False
    run.order(robot, (0, 5))
    assert run.finish().outcomes == [Kind.GAVE_UP, Kind.DONE]
    assert not manager.is_taken(EAST)


@pytest.mark.parametrize(
    ("start", "goal"), [((5, 6), (6, 5)), ((6, 5), (5, 6)), ((2, 9), (9, 2)), ((9, 2), (2, 9))]
)
def test_others_go_round_the_diagonal_of_a_dead_robot(run, start, goal):
    dead, walker = run.add((5, 5)), run.add(start)
    run.order(dead, (9, 9))
    run.robots[dead].is_dead = True
    run.run_for(100)
    run.referee.tracks[dead] = [(5, 5), (6, 6)]
    run.order(walker, goal)
    run.finish()
    assert run.robots[walker].outcomes == [Kind.DONE]


@pytest.mark.parametrize("family", ["scattered", "columns", "ring"])
def test_a_dead_robot_stops_only_itself(new_manager, family):
    for seed in range(15):
        floor = draw_floor(family, seed)
        run = Simulator(new_manager(), seed=seed).load(floor).run_for(500)
        dead = run.robots[seed % len(run.robots)]
        dead.is_dead = True
        run.finish()
        for robot, goal in zip(run.robots, floor.goals, strict=True):
            assert robot is dead or robot.outcomes == [Kind.DONE] or run.manager.is_taken(goal)


@pytest.mark.parametrize("pause_ms", [30, 50, 100, 200])
@pytest.mark.parametrize("family", ["scattered", "ring", "corner"])
def test_a_link_that_is_only_slow_is_not_probed(new_manager, family, pause_ms):
    for seed in range(3):
        floor = draw_floor(family, seed)
        run = Simulator(new_manager(), Line(report_pause_ms=pause_ms), seed).load(floor)
        assert run.finish().outcomes == [Kind.DONE] * len(floor.goals)
        assert run.probes == 0


@pytest.mark.parametrize("pause_ms", [600, 800, 1000, 1200])
@pytest.mark.parametrize("slows_at_ms", [0, 100])
def test_a_step_is_not_repeated_when_the_answers_to_probes_queue_up(run, pause_ms, slows_at_ms):
    run.order(run.add((0, 0)), (12, 12))
    run.run_for(slows_at_ms).line = Line(report_pause_ms=pause_ms)
    assert run.finish().outcomes == [Kind.DONE]
    assert run.steps == 12


def test_lost_reports_do_not_pass_for_a_slow_link(stepping, rules):
    for x in range(6, 12):
        now = (x - 5) * rules.REPORT_TIMEOUT_MS
        assert is_probe(stepping.decide(0, now))
        stepping.report(0, (x, 5), now)
        assert OFFSETS[stepping.decide(0, now).direction] == (1, 0)


def test_a_jammed_robot_that_still_answers_gives_up_each_order_and_moves_once_it_can(
    manager, rules
):
    manager.add(0, HERE)
    now = 0

    def play(*, is_jammed):
        nonlocal now
        manager.start(0, [EAST], False, started := now)
        at, steps = HERE, 0
        while (action := manager.decide(0, now)).kind in (Kind.STEP, Kind.WAIT):
            now += action.wait_ms if action.kind == Kind.WAIT else 20
            if action.kind == Kind.STEP:
                steps += not is_probe(action)
                at = at if is_jammed or is_probe(action) else EAST
                manager.report(0, at, now)
        return action.kind, steps, now - started

    outcome, steps, ms = play(is_jammed=True)
    assert (outcome, steps) == (Kind.GAVE_UP, rules.MAX_FUTILE_STEPS)
    assert rules.STALL_TIMEOUT_MS <= ms <= 2 * rules.STALL_TIMEOUT_MS
    outcome, _, ms = play(is_jammed=True)
    assert outcome == Kind.GAVE_UP and ms <= 2 * rules.STALL_TIMEOUT_MS
    assert Kind.DONE in (play(is_jammed=False)[0] for _ in range(2))


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "shared_loops"])
def test_a_line_that_is_slow_or_slows_at_any_moment_makes_nobody_give_up(new_manager, family):
    """Up to the 5.5 s of silence after which a robot counts as dead."""
    for seed in range(8):
        rng, floor = Random(seed), draw_floor(family, seed)
        run = Simulator(new_manager(), seed=seed).load(floor)
        for _ in range(rng.choice([1, 6])):
            run.run_for(rng.choice([300, 2000, 20_000]) * rng.random() + 400 * (run.now == 0))
            run.line = Line(report_pause_ms=rng.choice([0, 300, 600, 2500, 5000]))
        assert_all_arrive_that_can(run.finish(within_ms=1e8), family, floor)
        assert run.probes <= run.steps + 600


@pytest.mark.parametrize("pause_ms", [0, 6000, 100_000])
def test_nobody_crashes_however_slow_and_bad_the_line(new_manager, pause_ms):
    line = Line(report_pause_ms=pause_ms, lost=0.2, late=0.2, doubled=0.3, late_ms=30_000)
    for seed in range(10):
        run = Simulator(new_manager(), line, seed)
        cells = Random(seed).sample(block(4, 4), 8)
        for start, stop in zip(cells[:4], cells[4:], strict=True):
            run.add(start)
            for _ in range(8):
                run.robots[-1].orders.append(((stop, start), True))
            run.wake(len(run.robots) - 1)
        assert run.run_for(120_000 + 200 * pause_ms).steps > 0


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    "line",
    [BAD_LINE, Line(lost=0.1), Line(late=0.1), Line(doubled=0.1)],
    ids=["mixed", "lost", "late", "doubled"],
)
def test_all_arrive_with_a_tenth_of_the_packets_at_fault(new_manager, family, line):
    for seed in range(3 if family == "shared_loops" else 10):
        floor = draw_floor(family, seed)
        run = Simulator(new_manager(), line, seed, epoch=2**32 - 3000).load(floor)
        if floor.loops:
            assert run.run_for(30_000).outcomes == []
            assert all(len(robot.reached) > 1 for robot in run.robots)
        else:
            assert_all_arrive_that_can(run.finish(), family, floor)
