"""Builds the libFuzzer harness. `python -m pytests.fuzz.fuzzer SECONDS` runs it."""

import subprocess
import sys
from pathlib import Path

from firmgen import emit
from firmgen.spec import load
from firmgen.toolchain import targets, tools
from firmgen.toolchain.project import find_app
from pytests.robot.wire import ADD, HERE, LOOP, MOVE, PATH, STOP
from pytests.support import ROBOT_SPEC, ROOT

# A destination, source, type and data each.
SEED = [
    [2, 1, ADD, 3, 0, 0],
    [2, 1, ADD, 4, 2, 2],
    [2, 1, MOVE, 3, 2, 2],
    [0, 3, HERE, 1, 1],
    [2, 1, PATH, 4, 0, 0, 5, 5],
    [2, 1, LOOP, 3, 1, 0, 0, 1],
    [2, 1, STOP, 3],
]


def fuzz_command(folder, app=None):
    spec = load(ROBOT_SPEC)
    app = find_app(spec, app)
    emit.update(emit.render_c(spec), folder / "generated")
    # libFuzzer needs the real snprintf and exit.
    folders = [each for each in targets.host().folders(folder / "generated") if each.name != "libc"]
    sources = [path for each in folders for path in each.glob("*.c")]
    sources += [*app.rglob("*.c"), Path(__file__).with_name("harness.c")]
    clang = ["clang", *targets.STRICT_C, "-g", "-O1", *targets.SANITIZERS]
    flags = ["-fsanitize=fuzzer-no-link", "-Dmain=firmware_main"]
    flags += [f"-I{path}" for path in [*folders, app]]
    objects = {source: folder / f"{source.stem}.o" for source in sources}
    tools.in_parallel(tools.run, ([*clang, *flags, "-c", s, "-o", o] for s, o in objects.items()))
    tools.run(
        [
            *clang,
            "-fsanitize=fuzzer",
            "-Wl,--wrap=rc_restart",
            *objects.values(),
            "-o",
            folder / "fuzz",
        ]
    )

    corpus = folder / "corpus"
    corpus.mkdir(exist_ok=True)
    (corpus / "seed").write_bytes(b"".join(bytes([0x40 | len(r), *r]) for r in SEED))
    # The same robot, and a Path of three stops, in the harness's shorter form.
    (corpus / "short").write_bytes(bytes([0x63, ADD, 0, 0x00, 0x65, PATH, 0, 0x11, 0x22, 0x33]))
    return [folder / "fuzz", corpus, "-max_len=400", f"-artifact_prefix={folder}/"]


if __name__ == "__main__":
    command = fuzz_command(ROOT / "build" / "fuzz")
    sys.exit(subprocess.run([*command, f"-max_total_time={sys.argv[1]}"]).returncode)
