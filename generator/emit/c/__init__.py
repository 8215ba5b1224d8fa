"""The C back end: the codec, and for a spec with tasks the firmware around it."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Literal

from ...plan import Plan
from ...resources import FIRMWARE
from ...spec import Spec
from ...spec.boards import EMULATOR
from ...spec.checksums import checksum_name
from ...spec.names import c_count, c_member
from ..environment import Templates
from ..files import BANNER, LIBRARY_FILES, Files, copy_files
from ..text import c_comment
from . import checks, memory, names
from .formatting import format_c
from .needs import Needs, reach
from .system import System, kernel_configs

Kernel = Literal["bundled", "external"]
LINKER_SCRIPT = "board.ld"


def render(plan: Plan, kernel: Kernel) -> Files:
    spec = plan.spec
    sources = {name: f"/* {BANNER} */\n{text}" for name, text in _sources(plan, kernel)}
    files = format_c(sources)
    if spec.tasks and spec.board:
        script = _templates().fill("c/kernel/board.ld.j2", board=spec.board)
        files[LINKER_SCRIPT] = f"/* {BANNER} */\n{script}"
    else:
        facts = {"spec": spec, "p": spec.prefix, "banner": BANNER}
        facts["sources"] = sorted(name for name in sources if name.endswith(".c"))
        facts["header"] = f"{spec.prefix}_{'app' if spec.tasks else 'protocol'}.h"
        files |= {
            name: _templates().fill(f"c/library/{name}.j2", **facts) for name in LIBRARY_FILES
        }
    return {name: text.encode() for name, text in files.items()}


def support(plan: Plan, kernel: Kernel) -> Files:
    """Copies of the hand-written C that the firmware needs."""
    if not plan.spec.tasks:
        return {}
    if not (board := plan.spec.board):
        return portable_headers()
    patterns = ["runtime/*", "libc/*", "boards/*.h"]
    patterns += [f"boards/{folder}/*" for folder in (*board.chip.drivers, EMULATOR)]
    if kernel == "bundled":
        patterns += ["kernel/*.[ch]", "kernel/ports/cortex_m3/*"]
    return copy_files(FIRMWARE, "", *patterns)


def portable_headers() -> Files:
    """They have no C files, so several outputs link into one program."""
    shared = copy_files(FIRMWARE / "runtime", "", "fg_fatal_cause.h", "fg_stats.h", "fg_timer.h")
    return shared | copy_files(FIRMWARE / "portable", "", "*.h")


def kernel_headers(spec: Spec, kernel: Kernel) -> Iterator[tuple[str, str]]:
    for config in kernel_configs(spec, external=kernel == "external"):
        yield f"{config.name}.h", _templates().fill("c/kernel/config.h.j2", config=config)


def _sources(plan: Plan, kernel: Kernel) -> Iterator[tuple[str, str]]:
    spec, p, needs = plan.spec, plan.spec.prefix, Needs(plan)
    incoming = [packets[0] for message, packets in plan.packets_of.items() if message.incoming]
    fill = partial(
        _templates().fill,
        spec=spec,
        plan=plan,
        c=names.Names(p),
        p=p,
        P=p.upper(),
        incoming=incoming,
    )
    for name in ("messages.h", "protocol.h", "wire.h", "encoders.c"):
        yield f"{p}_{name}", fill(f"c/codec/{name}.j2", needs=needs)
    for reception in plan.receptions:
        yield f"{p}_{reception.link.name}_parser.c", fill("c/codec/parser.c.j2", rx=reception)
    if incoming:
        yield f"{p}_checks.c", fill("c/codec/checks.c.j2")
    if needs.crcs:
        yield f"{p}_crc_tables.c", fill("c/codec/crc_tables.c.j2", needs=needs)
    if not spec.tasks:
        return

    fill = partial(fill, system=System(spec), board=spec.board)
    form = "c/kernel" if spec.board else "c/portable"
    for name in ("app.h", "system.h"):
        yield f"{p}_{name}", fill(f"c/system/{name}.j2")
    yield f"{p}_main.c", fill(f"{form}/main.c.j2")
    for link in spec.links:
        rx = next((each for each in plan.receptions if each.link is link), None)
        yield f"{p}_{link.name}_link.c", fill(f"{form}/link.c.j2", link=link, rx=rx)
    for task in spec.tasks:
        if task.role in ("handler", "custom"):
            yield f"{p}_{task.name}_task.c", fill(f"{form}/task.c.j2", task=task)
    if not spec.board:
        return

    if spec.pins:
        yield f"{p}_pins.c", fill("c/kernel/pins.c.j2")
    if spec.interrupts:
        yield f"{p}_interrupts.c", fill("c/kernel/interrupts.c.j2")
    yield "board_cfg.h", fill("c/kernel/board_cfg.h.j2")
    yield from kernel_headers(spec, kernel)


@cache
def _templates() -> Templates:
    return Templates(
        *(c_comment, c_count, c_member, checksum_name, reach),
        *(names.hexadecimal, names.integer, names.real, names.unsigned, names.update_name),
        *(names.count_type, names.fits_c_enum, names.held_bits, names.state_type, names.c_bytes),
        *(memory.is_bytewise, memory.is_narrow, memory.may_not_fit, memory.stretches),
        *(checks.tests, checks.sparse_enums),
    )
