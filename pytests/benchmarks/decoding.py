"""Time and memory of `firmgen decode`, as a whole process."""

import tempfile
from pathlib import Path
from random import Random

from firmgen.host import load_protocol
from pytests.benchmarks.generator import timed
from pytests.support import ROBOT_SPEC


def sound_frames():
    """Add, Move and Step, with random values."""
    p, rng, size = load_protocol(ROBOT_SPEC), Random(0), 0
    while size < 10**7:
        robot, cell = rng.randrange(3, 16), p.Cell(rng.randrange(40), rng.randrange(19))
        step = p.Step(robot, rng.randrange(5))
        frame = p.encode(rng.choice([p.AddRobot(robot, cell), p.MoveRobot(robot, cell), step]))
        size += len(frame)
        yield frame


def noise():
    rng = Random(0)
    return (rng.randbytes(10**5) for _ in range(300))


def measure():
    """This process stays small, since a child starts with its size."""
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "capture"
        for name, pieces in {"10 MB of frames": sound_frames(), "30 MB of noise": noise()}.items():
            with path.open("wb") as file:
                file.writelines(pieces)
            seconds, memory = timed("decode", ROBOT_SPEC, path)
            results[name] = {"seconds": round(seconds, 1), "mebibytes": round(memory)}
    return {"decode": results}
