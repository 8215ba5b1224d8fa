"""Time and memory of `firmgen generate`, as a whole process."""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import yaml

from pytests.support import BIN, ROBOT_SPEC

RUNS = 5


def enlarged(factor, folder):
    """The robot spec with each message repeated under other ids."""
    spec = yaml.safe_load(ROBOT_SPEC.read_text())
    spec["frames"]["packet"]["parts"]["type"]["id"] = "u16"
    spec["frames"]["packet"]["max_bytes"] += 1
    spec["messages"]["acknowledgement"]["fields"]["command"] = "u16"
    for name, message in list(spec["messages"].items()):
        for copy in range(1, factor):
            spec["messages"][f"{name}_{copy}"] = message | {"id": message["id"] + 16 * copy}
    path = folder / f"times_{factor}.yaml"
    path.write_text(yaml.safe_dump(spec, sort_keys=False))
    return path


def largest(folder):
    """As many messages as a spec may have, each with eight fields and going both ways."""
    kinds = ["u8", "u16", "i32", "f32", "u8", "bool", "u64", "i16"]
    fields = ", ".join(f"f{index}: {kind}" for index, kind in enumerate(kinds))
    parts = "s: {sync: 0xAA}, n: {length: u8}, t: {id: u16}, d: payload, c: {checksum: crc-16/arc}"
    lines = ["format: 1", "name: large", f"frames: {{f: {{parts: {{{parts}}}}}}}", "links: {l: {}}"]
    lines += ["messages:", *(f"  m{n}: {{id: {n}, fields: {{{fields}}}}}" for n in range(10_000))]
    (folder / "largest.yaml").write_text("\n".join(lines))
    return folder / "largest.yaml"


def generate(spec, output, cache):
    return timed("generate", spec, "-o", output, FIRMGEN_CACHE=str(cache))


def timed(*arguments, **environment):
    """Seconds, and the largest resident size in MiB of the process or a child."""
    started = time.perf_counter()
    command = [BIN / "firmgen", *arguments]
    env = os.environ | environment
    process = subprocess.Popen(
        ["sh", "-c", '"$@"; exit', "sh", *command], stdout=subprocess.DEVNULL, env=env
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def measure():
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        specs = {"first run": ROBOT_SPEC, "10": ROBOT_SPEC}
        specs |= {str(10 * factor): enlarged(factor, folder) for factor in (10, 100)}
        specs["10000"] = largest(folder)
        for name, spec in specs.items():
            count = 1 if name == "10000" else RUNS
            # Each run writes every file. A first run has no compiled templates either.
            caches = [folder / f"cache{run * (name == 'first run')}" for run in range(RUNS)]
            runs = [generate(spec, folder / f"{name}{run}", caches[run]) for run in range(count)]
            seconds, memory = map(median, zip(*runs, strict=True))
            results[name] = {"seconds": round(seconds, 2), "mebibytes": round(memory)}
    return {"generate": results}
