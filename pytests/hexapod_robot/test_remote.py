"""JSON lines, the screen, and the program as a user runs it."""

import ast
import asyncio
import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest
from textual import events

from hexapod.channels import Pipe, Port
from hexapod.pacer import Pacer
from hexapod.screen import Screen
from hexapod.settings import KEYS, BadLine, Settings, parse
from hexapod.simulation import Maze, Simulation
from pytests.apps.test_hexapod import HALL, controller  # noqa: F401
from pytests.center.test_screen import User
from pytests.serving import serving
from pytests.support import ROOT, Project

APPS = ROOT / "firmware/apps"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (b"{movement_x: 1}", "not JSON: .* column 2"),
        (b"\xff", "UTF-8"),
        (b"[" * 4000, "JSON"),
        (b"[1]", "must be an object"),
        (b'{"speed": 1}', "no key is named 'speed'"),
        (b'{"autonomic": 1}', "true or false"),
        (b'{"rotation": true}', "must be a number"),
        (b'{"rotation": "1"}', "must be a number"),
        (b'{"rotation": NaN}', "must be a number"),
        (b'{"rotation": 1' + b"0" * 400 + b"}", "must be a number"),
        (b'{"set_v_kp": -1}', "from 0 to 100"),
    ],
)
def test_a_bad_line(line, words):
    with pytest.raises(BadLine, match=words):
        parse(line)


def test_every_key_sets_something_of_its_own_and_is_in_the_manual():
    results = set()
    for key in KEYS[1:]:
        (settings := Settings()).set(key, 0.25)
        assert vars(settings).keys() == vars(Settings()).keys()
        results.add(repr(settings))
    assert len(results - {repr(Settings())}) == len(KEYS) - 1 == 19
    page = (ROOT / "docs/hexapod.md").read_text()
    assert all(f"`{re.sub('_(v|omega|front)_', '_LOOP_', key)}`" in page for key in KEYS)


def test_any_speed_is_held_to_the_limits(controller):  # noqa: F811
    controller.say(movement_x=1.7e308, movement_y=1.7e308, velocity=50)
    controller.wait(1)
    assert [controller.heard[-1][key] for key in ("dx", "dy", "tick_rate")] == [35.4, 35.4, 35]
    controller.say(movement_x=0, movement_y=0, rotation=-1e308)
    controller.wait(1.5)
    assert controller.heard[-1]["gyro"] == pytest.approx(-31, abs=4)


def test_a_long_line_is_refused_and_keeps_nothing_going(controller):  # noqa: F811
    controller.say(autonomic=True)
    for _ in range(3):
        controller.line.write(" " * 5000 + "{}")
        controller.wait(0.4, is_silent=True)
    assert sum("4096 bytes" in packet.get("error", "") for packet in controller.heard) == 3
    assert controller.log[-2:] == ["the controller has fallen silent", "manual mode"]


def test_without_torque_it_stays_and_afterwards_goes_on(controller):  # noqa: F811
    servo, body = controller.simulation.servo_cable.board.servos[1], controller.simulation.body
    controller.say(set_torque=0, movement_x=100)
    controller.wait(1)
    assert (servo.torque, body.place) == (0, pytest.approx(3200 - 2400j, abs=4))
    controller.say(set_torque=0.5)
    controller.wait(2)
    assert (servo.torque, servo.load_limit, controller.heard[-1]["dx"]) == (1, 512, 100)


def test_the_screen_drives_it_and_shows_the_maze_and_the_telemetry():
    line = Pipe()

    async def use(simulation):
        screen = Screen(line.other_end, Pacer(simulation.tick, most_at_once=20).keep_up, simulation)
        async with screen.run_test(size=(80, 24)) as pilot:
            user, settings = User(pilot), simulation.robot.settings
            await user.sees("the servo board is ready")
            await user.sees("▀▀▀.* ━ front ━ left ━ right")
            for key, expected in {
                "w": 150,
                "S": -150,
                "a": 150j,
                "d": -150j,
                "q": 1,
                "e": -1,
            }.items():
                screen.on_key(events.Key(key, key))
                simulation.tick()
                velocity, turning = settings.manual_motion
                assert velocity + turning / settings.top_turning == expected
            await pilot.press("space", "p", "m", "enter")
            await user.enter("set_v_kp 3")
            await user.sees("━ dx ━ dy ━ gyro")
            await user.sees("autonomous mode")
            await pilot.press("enter")
            await user.enter("set_height [b]")
            await user.sees("error: this is not JSON")
            assert settings.gains["v"].kp == 3

    with Simulation(Maze(HALL), remote=line) as simulation:
        asyncio.run(use(simulation))


@contextmanager
def running(*arguments):
    command = [sys.executable, "-m", "hexapod", "--seconds=100", *arguments]
    with subprocess.Popen(command, cwd=APPS, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def heard(channel, is_wanted):
    until = time.monotonic() + 60
    while time.monotonic() < until:
        channel.write('{"set_v_sc": 1}')
        for line in channel.read():
            if is_wanted(packet := json.loads(line)):
                return packet
        time.sleep(0.1)
    raise AssertionError("it never came")


def test_over_a_socket_a_new_controller_takes_over():
    with running("--listen", "0") as process:
        url, port = re.search(r"socket://127\.0\.0\.1:(\d+)", process.stdout.readline()).group(0, 1)
        with socket.create_connection(("127.0.0.1", int(port))) as first:
            first.sendall(b'{"movement_x": ')
            first.recv(1)
            packet = heard(Port(url), lambda packet: packet.get("front") or "error" in packet)
    assert packet.keys() == {
        *["timestamp", "dx", "dy", "d_omega", "tick_rate", "front", "gyro", "sides", "state", "log"]
    }


def test_on_serial_ports_it_hears_both_boards_and_its_controller():
    with ExitStack() as resources:
        specs = (ROOT / f"spec/hexapod_{name}.yaml" for name in ("servo", "sensor"))
        boards = [resources.enter_context(serving(spec))[1] for spec in specs]
        near, far = os.openpty()
        resources.callback(os.close, far)
        line = resources.enter_context(open(near, "r+b", buffering=0))  # noqa: PTH123
        resources.enter_context(running("--boards", *boards, "--remote", os.ttyname(far)))
        packets = (json.loads(line.readline()) for _ in range(400))
        # The served servos stand at 0 whatever they are told.
        assert any("does not follow" in " ".join(packet["log"]) for packet in packets)
        assert (next(packets)["front"], next(packets)["sides"]) == (80, [150] * 4)
        line.write(b"nonsense\r")
        assert any("not JSON" in packet.get("error", "") for packet in packets)


def test_a_new_project_walks_a_maze_and_builds_both_boards(tmp_path):
    project = Project(tmp_path, "bug", "hexapod", "nucleo_f103rb")
    project.write("maze.txt", "#.#\n#S#\n###\n")
    walk = sys.executable, "-m", "hexapod", "--json", "--maze"
    result = json.loads(project.run(*walk, "maze.txt").stdout)
    assert (result["escaped"], result["wall_touches"]) == (True, 0) and 8 < result["seconds"] < 12
    done = project.run(*walk, "README.md", check=False)
    assert done.returncode == 1 and done.stderr.startswith("README.md:1:2: error: ")
    assert (
        "3 passed" in project.run("pytest", "-q", "-k", "bad_line or reports_go or briefest").stdout
    )
    assert project.run("pio", "run").stdout.count("from 20480 bytes") == 2


def test_it_uses_only_what_the_manual_names_of_firmgen():
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    trees = (ast.parse(path.read_text()) for path in (APPS / "hexapod").rglob("*.py"))
    imports = [
        node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)
    ]
    used = {f"{n.module}.{a.name}" for n in imports if not n.level for a in n.names}
    ours = [name for name in used if name.startswith("firmgen")]
    assert ours and [name for name in ours if f"`{name}" not in manual] == []
