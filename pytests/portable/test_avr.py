"""An ATmega328P under simavr: eight bits, and an int of sixteen."""

import os
import re
import subprocess
from pathlib import Path
from random import Random

import pytest

from firmgen import emit
from firmgen.host import load_protocol
from firmgen.spec import load
from firmgen.spec.names import c_member
from firmgen.toolchain.targets import STRICT_C
from pytests.emit.random_specs import accepted_spec
from pytests.emit.values import random_value
from pytests.support import ROOT, Project, run

SPECS = int(os.environ.get("RANDOM_SPECS", "18")) // 4

EMPTY_SKETCH = "void setup() { Serial.begin(115200); }\nvoid loop() {}\n"

# It sends back what it has understood of a constant input.
ECHO = """\
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include "%(p)s_protocol.h"

static const uint8_t input[] PROGMEM = {%(input)s};
static %(link)s_parser_t parser;
static %(p)s_any_message_t message;
static uint8_t frame[%(most)d];

static void echo(%(p)s_parse_status_t status)
{
    size_t size = 0;
    if (status == %(P)s_PARSE_MESSAGE) {
        switch (message.kind) {%(cases)s
        default: break;
        }
    }
    for (size_t i = 0; i < size; i++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = frame[i];
    }
}

int main(void)
{
    UCSR0B = 1 << TXEN0;
    for (size_t at = 0; at < sizeof input; at++) {
        const uint8_t byte = pgm_read_byte(&input[at]);
        %(p)s_parse_input_t piece = {&byte, &byte + 1};
        %(p)s_parse_status_t status;
        while ((status = %(link)s_parse(&parser, &piece, &message)) != %(P)s_PARSE_MORE) {
            echo(status);
        }
    }
    sleep_cpu();
}
"""


@pytest.fixture(scope="module")
def simulate(tmp_path_factory):
    program = tmp_path_factory.mktemp("simavr") / "line"
    source = Path(__file__).with_name("simavr_line.c")
    run("cc", *STRICT_C, "-O2", source, "-lsimavr", "-o", program)

    def simulate(elf, data, ms):
        """Gives what it sent, and the depth of its stack."""
        command = [program, elf, str(ms), "100", sent := elf.with_name("sent")]
        output = subprocess.run(command, input=data, capture_output=True, check=True).stdout
        return sent.read_bytes(), int(re.search(rb"stack (\d+)", output)[1])

    return simulate


def build_sketch(folder, name, text):
    """Gives the image, its flash and its RAM."""
    (folder / name).mkdir(exist_ok=True)
    (folder / name / f"{name}.ino").write_text(text)
    (folder / "build").mkdir(exist_ok=True)
    output = run(
        *("arduino-builder", "-fqbn", "arduino:avr:uno", "-tools", "/usr/bin"),
        *("-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"),
        *("-libraries", folder / "libraries", "-build-path", folder / "build"),
        # Debian's compiler is too old for its Arduino core.
        *("-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9"),
        folder / name / f"{name}.ino",
    ).stdout
    return folder / f"build/{name}.ino.elf", *map(int, re.findall(r"uses? (\d+) bytes", output))


def test_the_starter_runs_as_the_manuals_sketch_in_4_kb_and_400_bytes(tmp_path, simulate):
    lamp = Project(tmp_path)
    emit.update(emit.render(load(lamp.spec, "none")), tmp_path / "libraries/lamp")
    _, *empty = build_sketch(tmp_path, "empty", EMPTY_SKETCH)
    lamp.write(tmp_path / "lamp/handlers.c", (lamp.app / "handlers.c").read_text())
    sketch = re.search(r"(?s)```cpp\n(.*?)```", (ROOT / "docs/any-chip.md").read_text())[1]
    elf, *sizes = build_sketch(tmp_path, "lamp", sketch)

    p = load_protocol(lamp.spec)
    requests = [p.SetLevel(40), p.GetLevel(), p.SetLevel(101)] * 3
    sent, stack = simulate(elf, b"".join(map(p.encode, requests)) + b"\xaa\x55\x07", 130)
    answers = [p.Acknowledgement(1), p.Level(40), p.ErrorReport(10)] * 3
    assert p.decode(sent) == [*answers, p.ErrorReport(1)]
    flash, ram = (ours - theirs for ours, theirs in zip(sizes, empty, strict=True))
    print(f"Over an empty sketch: flash {flash}, RAM {ram}. The whole stack: {stack}.")
    assert flash <= 4096 and ram <= 400


def echoed_messages(spec, p, rng):
    """Those that a parser finds when they come in a row."""
    kinds = [m for m in spec.links[0].incoming if not m.is_unknown and len(m.frames) == 1]
    data = b"".join(p.encode(random_value(p, kind.body, rng)) for kind in kinds * 4)
    found = [event.message for event in p.parser("in").feed(data) if event.message]
    return data, [m for m in found if p.protocol.type_of(m).name in {k.name for k in kinds}], kinds


@pytest.mark.parametrize("seed", range(SPECS))
def test_a_random_codec_agrees_with_pythons(tmp_path, simulate, seed):
    rng, messages = Random(f"avr {seed}"), []
    while not messages:
        spec = accepted_spec(rng, tmp_path / "random.yaml")
        is_small = max(message.max_line_bytes for message in spec.messages) <= 300
        if (
            is_small
            and "f64" not in spec.source
            and spec.links[0].receive_frame.transport != "datagram"
        ):
            data, messages, kinds = echoed_messages(spec, p := load_protocol(spec), rng)
    prefix = spec.prefix
    cases = "".join(
        f"\ncase {prefix.upper()}_MESSAGE_{kind.name.upper()}: size = {prefix}_encode_{kind.name}("
        + f"&message.as.{c_member(kind.name)}, " * bool(kind.body.members)
        + "frame, sizeof frame); break;"
        for kind in kinds
    )
    facts = {"p": prefix, "P": prefix.upper(), "link": f"{prefix}_{spec.links[0].name}"}
    facts |= {"input": ",".join(map(str, data)), "cases": cases}
    facts["most"] = max(kind.max_line_bytes for kind in kinds)
    emit.update(emit.render_c(spec) | {"main.c": (ECHO % facts).encode()}, tmp_path / "out")
    sources = sorted((tmp_path / "out").glob("*.c"))
    flags = ["-mmcu=atmega328p", *STRICT_C, "-Os", "-flto"]
    run("avr-gcc", *flags, *sources, "-o", tmp_path / "echo.elf")
    assert simulate(tmp_path / "echo.elf", b"", 2000)[0] == b"".join(map(p.encode, messages))
