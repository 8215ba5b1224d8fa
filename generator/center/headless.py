"""Runs a session to its end without a screen, and sums it up."""

import math
from typing import Any

from .picture import floor_picture
from .session import Session

QUIET_MS = 1500
LOOP_MS = 60_000
"""How long a floor that never falls quiet is watched, if no time is given."""

_SLICE_MS = 100
_DOUBLING_DELAY_US = 15_000


def run(session: Session, seconds: float | None) -> str:
    """Gives why the run ended."""
    device = session.device
    deadline = device.now_ms + (math.inf if seconds is None else 1000 * seconds)
    busy_ms = finite_ms = device.now_ms
    slowest_us = 0
    while device.now_ms < deadline:
        session.run(min(_SLICE_MS, deadline - device.now_ms))
        now = device.now_ms
        orders = [robot.orders[0] for robot in session.floor.robots.values() if robot.orders]
        if session.has_quit and not session.has_script and not session.ledger.is_waiting(now):
            return "quit"
        if session.is_busy:
            busy_ms = now
        if session.has_script or not orders or not all(order.repeats for order in orders):
            finite_ms = now
        # A robot that is stuck says so only after its stall time, which a slow line lengthens.
        slowest_us = max(slowest_us, session.delay_us)
        stall_ms = session.protocol.STALL_TIMEOUT_MS * (1 + slowest_us / _DOUBLING_DELAY_US)
        if now - max(busy_ms, session.traffic.latest_ms) > QUIET_MS + 2 * stall_ms * bool(orders):
            return "quiet"
        if seconds is None and now - finite_ms > LOOP_MS:
            return "looping"
    return "time"


def results(session: Session, ended: str) -> dict[str, Any]:
    floor = session.floor
    return {
        "robots": {str(address): list(at) for address, at in floor.positions.items()},
        "errors": session.ledger.errors,
        "steps": floor.steps,
        "probes": floor.probes,
        "collisions": len(floor.collisions),
        "commands": session.ledger.sent.total(),
        "acknowledgements": session.ledger.acknowledged.total(),
        "seconds": round(session.device.now_ms / 1000, 3),
        "ended": ended,
    }


def summary(session: Session, ended: str) -> str:
    floor, ledger = session.floor, session.ledger
    endings = {
        "quiet": "the floor fell quiet",
        "quit": "the script quit",
        "time": "time was up",
        "looping": "only loops were left (--seconds watches them for longer)",
    }
    lines = [floor_picture(floor, session.device.now_ms).plain, ""]
    for address, robot in sorted(floor.robots.items()):
        state = (
            "crashed"
            if robot.has_crashed
            else f"bound for {robot.goal}"
            if robot.goal
            else "parked"
        )
        lines.append(f"robot {address:2} at {robot.at} after {robot.steps} steps, {state}")
    lines += [f"error {code}: {session.spec.error_name(code)}" for code in ledger.errors]
    lines.append(
        f"{ledger.sent.total()} commands, {ledger.acknowledged.total()} acknowledged, "
        f"{len(ledger.errors)} errors, {floor.steps} steps, {len(floor.collisions)} collisions; "
        f"after {session.device.now_ms / 1000:.1f} s {endings[ended]}"
    )
    return "\n".join(lines)
