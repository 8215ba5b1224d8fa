"""What each part of the screen shows."""

from collections import Counter

from rich.text import Text

from .commands import HELP
from .floor import Robot
from .picture import colour
from .session import Session

_COMMANDS = {
    "add_robot": "Add",
    "move_robot": "Move",
    "follow_path": "Path",
    "loop": "Loop",
    "stop": "Stop",
}


def robots(session: Session) -> Text:
    text = Text(no_wrap=True).append("id steps  here dir  x  y orders", "dim")
    for address in range(session.protocol.FIRST_ROBOT, session.protocol.LAST_ROBOT + 1):
        if not (robot := session.floor.robots.get(address)):
            text.append(f"\n{address:2}", "dim")
            continue
        text.append("\n").append(f"{address:2}", f"bold black on {colour(address)}")
        direction = "hit" if robot.has_crashed else robot.direction
        text.append(
            f"{_count(robot.steps):>6}{_count(robot.reports):>6} {direction:3}"
            f"{robot.at[0]:3}{robot.at[1]:3} {_orders(robot)}",
            "bold red" if robot.has_crashed else "",
        )
    return text


def commands(session: Session) -> Text:
    text = Text(no_wrap=True).append(
        " " * 5 + "".join(f"{t:>6}" for t in _COMMANDS.values()), "dim"
    )
    for title, counts in (("sent", session.ledger.sent), ("acked", session.ledger.acknowledged)):
        text.append(f"\n{title:5}", "dim")
        text.append("".join(f"{_count(counts[name]):>6}" for name in _COMMANDS))
    return text


def errors(session: Session, width: int, height: int) -> Text:
    """The latest kind is first."""
    lines = []
    for code, count in Counter(reversed(session.ledger.errors)).items():
        name = f"{code:3} {session.spec.error_name(code)} "
        lines.append(Text.assemble(name, (str(count).rjust(width - len(name)), "bold red")))
    if len(lines) > height:
        lines[height - 1 :] = [Text(f"and {len(lines) - height + 1} more kinds of error", "dim")]
    return Text("\n").join(lines) if lines else Text("no errors", "dim")


def status(session: Session) -> Text:
    now, traffic = session.device.now_ms, session.traffic
    facts = [
        f"out {traffic.rate(now, outgoing=True):4} B/s",
        f"in {traffic.rate(now, outgoing=False):4} B/s",
        f"steps {session.floor.steps}",
        f"collisions {len(session.floor.collisions)}",
        f"DF {session.delay_us}",
        f"sound {'on' if session.has_sound else 'off'}",
        *(f"FE {kind} {period}" for kind, period in session.saboteur.periods.items()),
    ]
    return Text(" │ ".join(facts), no_wrap=True)


def help_page() -> Text:
    text = Text()
    for name, (arguments, purpose) in HELP.items():
        text.append(f"{name} ", "bold").append(f"{arguments:21}{purpose}\n")
    return text.append(
        "\nOnly the first two letters count, and -- starts a comment."
        "\nFE spoils: 1 to 3 the preamble, 4 the checksum, 5 the length, 6 the type."
        "\nOn the floor, 10 to 15 are A to F, ○ is a goal, • a trail and X a crash."
        "\nIn the table, Loop +2 means that two more commands wait behind a Loop."
        "\nUp and Down recall earlier lines. Any key closes this page.",
        "dim",
    )


def _orders(robot: Robot) -> str:
    if not robot.orders:
        return ""
    waiting = len(robot.orders) - 1
    return _COMMANDS[robot.orders[0].command] + (f" +{waiting}" if waiting else "")


def _count(number: int) -> str:
    return str(number) if number < 100_000 else f"{number // 1000}k"
