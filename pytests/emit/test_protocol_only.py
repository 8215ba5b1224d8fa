"""A spec without tasks gives portable C."""

import re

import pytest
import yaml

from firmgen import emit
from firmgen.spec import load
from firmgen.toolchain.targets import ARM_CC, ARM_CPU, STRICT_C
from pytests.support import EXAMPLES, ROOT, run

PROTOCOLS = sorted(path.stem for path in (ROOT / "spec/protocols").glob("*.yaml"))
PROGRAM = """\
#include <cstdio>
#include "boat_protocol.h"
#include "tick_protocol.h"

int main()
{
    boat_drive_t drive{};
    drive.throttle = 200;
    uint8_t frame[BOAT_DRIVE_MAX_BYTES + TICK_COMMAND_MAX_BYTES];
    boat_parse_input_t input{frame, frame + boat_encode_drive(&drive, frame, sizeof frame)};
    boat_radio_parser_t parser{};
    boat_any_message_t message{};
    const bool found = boat_radio_parse(&parser, &input, &message) == BOAT_PARSE_MESSAGE;
    const tick_command_t command{};
    std::printf("%d %d %zu", found, message.as.drive.throttle,
                tick_encode_command(&command, frame, sizeof frame));
}
"""


def without_tasks(name, folder):
    spec = yaml.safe_load((ROOT / "spec" / f"{name}.yaml").read_text())
    del spec["tasks"]
    (folder / "spec.yaml").write_text(yaml.safe_dump(spec, sort_keys=False))
    return emit.render(load(folder / "spec.yaml"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_needs_nothing_but_the_standard_headers(tmp_path, name):
    files = without_tasks(name, tmp_path)
    code = b"".join(data for path, data in files.items() if path.endswith((".c", ".h"))).decode()
    foreign = set(re.findall(r'#include ["<](.*)[">]', code)) - files.keys()
    assert foreign - {"avr/pgmspace.h"} == {"stdbool.h", "stddef.h", "stdint.h", "string.h"}
    emit.update(files, tmp_path / "out")
    sources = sorted((tmp_path / "out").glob("*.c"))
    run("clang", *STRICT_C, "-pedantic", "-fsyntax-only", *sources)


@pytest.mark.parametrize("name", PROTOCOLS)
def test_a_shipped_protocol_goes_by_its_name_and_compiles_for_arm_and_as_cpp(tmp_path, name):
    spec = load(name.upper())
    assert not spec.warnings
    emit.update(emit.render(spec), tmp_path)
    run(ARM_CC, *ARM_CPU, *STRICT_C, "-pedantic", "-Os", "-c", *tmp_path.glob("*.c"), cwd=tmp_path)
    run(
        "c++",
        "-Wall",
        "-pedantic",
        "-Werror",
        "-fsyntax-only",
        "-xc++",
        *tmp_path.glob("*_protocol.h"),
    )


def test_two_outputs_link_into_one_cpp_program(tmp_path):
    for name in ("boat", "servo_tick"):
        emit.update(without_tasks(name, tmp_path), tmp_path / name)
    (tmp_path / "main.cpp").write_text(PROGRAM)
    run("cc", *STRICT_C, "-c", *tmp_path.glob("*/*.c"), cwd=tmp_path)
    strict = ["-std=c++17", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Iboat", "-Iservo_tick"]
    run("c++", *strict, "main.cpp", *tmp_path.glob("*.o"), "-o", "program", cwd=tmp_path)
    assert run(tmp_path / "program").stdout == "1 200 66"


def test_the_python_codecs_are_strictly_typed(tmp_path):
    for name in EXAMPLES:
        emit.update(emit.render_python(load(ROOT / "spec" / f"{name}.yaml")), tmp_path / name)
    for name in PROTOCOLS:
        emit.update(emit.render_python(load(name)), tmp_path / name)
    assert "Success" in run("mypy", "--strict", *tmp_path.glob("*/python/*"), cwd=tmp_path).stdout


def test_the_generator_and_its_templates_name_no_system():
    names = re.compile(r"(?i)robot|boat|hexapod|servo_tick")
    sources = [*(ROOT / "generator").rglob("*.py"), *(ROOT / "templates").rglob("*.j2")]
    generic = [path for path in sources if "center" not in path.parts]
    assert [path.name for path in generic if names.search(path.read_text())] == []
