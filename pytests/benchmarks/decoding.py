"""Time and memory of `firmgen decode`, as a whole process."""

import tempfile
from pathlib import Path
from random import Random

from firmgen.host import load_protocol
from pytests.benchmarks.generator import timed
from pytests.support import ROBOT_SPEC


def sound_frames(size):
    """Add, Move and Step, with random values."""
    p, rng, data = load_protocol(ROBOT_SPEC), Random(0), bytearray()
    while len(data) < size:
        robot, cell = rng.randrange(3, 16), p.Cell(rng.randrange(40), rng.randrange(19))
        step = p.Step(robot, rng.randrange(5))
        data += p.encode(rng.choice([p.AddRobot(robot, cell), p.MoveRobot(robot, cell), step]))
    return data


def measure():
    captures = {
        "10 MB of sound frames": sound_frames(10**7),
        "30 MB of noise": Random(0).randbytes(3 * 10**7),
    }
    with tempfile.TemporaryDirectory() as scratch:
        path, results = Path(scratch) / "capture", {}
        for name in list(captures):
            path.write_bytes(captures.pop(name))
            seconds, memory = timed("decode", ROBOT_SPEC, path)
            results[name] = {"seconds": round(seconds, 1), "mebibytes": round(memory)}
    return {"decode": results}
