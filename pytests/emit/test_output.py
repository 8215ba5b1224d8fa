"""What `firmgen generate` does to a folder."""

import re
from pathlib import Path

import pytest

from firmgen import emit
from firmgen.cli import main
from firmgen.errors import FirmgenError
from firmgen.spec import load
from pytests.support import ROBOT_SPEC, ROOT, edited, run, tree


@pytest.fixture(scope="module")
def files():
    return emit.render(load(ROBOT_SPEC))


@pytest.fixture
def out(tmp_path, files):
    emit.update(files, tmp_path / "out")
    return tmp_path / "out"


def generate(spec, folder, *options):
    return main(["generate", str(spec), "-o", str(folder), *options])


def test_the_committed_output_is_current():
    assert generate(ROBOT_SPEC, ROOT / "firmware" / "generated", "--check") == 0


def test_other_days_folders_and_hash_seeds_give_the_same_bytes(tmp_path, out):
    spec = edited(tmp_path)
    run(
        "firmgen", "generate", spec.name, "-o", "a b", cwd=tmp_path, PYTHONHASHSEED="7", TZ="UTC-14"
    )
    assert tree(tmp_path / "a b") == tree(out)
    assert not any(re.search(rb"\b20\d\d-\d\d|/tmp/", data) for data in tree(out).values())


def test_only_what_changed_is_written(tmp_path, out):
    before = {path: path.stat().st_ino for path in out.rglob("*")}
    generate(edited(tmp_path, ("floor_width: 40", "floor_width: 41")), out)
    changed = {path.name for path in before if path.stat().st_ino != before[path]}
    assert changed == {".firmgen-manifest", "__init__.py", "protocol.md", "rc_messages.h"}


@pytest.mark.parametrize("spoil", [Path.unlink, lambda path: path.write_text("")])
def test_check_fails_on_a_stale_folder_and_writes_nothing(out, capsys, spoil):
    spoil(out / "rc_main.c")
    before = tree(out)
    assert generate(ROBOT_SPEC, out, "--check") == 1
    assert "rc_main.c: stale" in capsys.readouterr().err
    assert tree(out) == before


def test_files_that_the_spec_no_longer_gives_go_and_the_users_stay(tmp_path, out):
    (out / "notes.c").write_text("mine")
    generate(edited(tmp_path, ("prefix: rc", "prefix: rm")), out)
    assert not list(out.glob("rc_*"))
    assert (out / "notes.c").read_text() == "mine"


def test_a_hand_written_file_in_the_way_stops_everything(tmp_path, files):
    (tmp_path / "rc_main.c").write_text("mine")
    with pytest.raises(FirmgenError, match=r"rc_main\.c: error: something that firmgen did not"):
        emit.update(files, tmp_path)
    assert tree(tmp_path) == {"rc_main.c": b"mine"}


@pytest.mark.parametrize(
    "name", ["rc_main.c", "boards/stm32f1/stm32f107.ld", "runtime/fg_time.c", "kernel/os.h"]
)
def test_an_edit_to_a_generated_file_is_kept_aside(out, files, capsys, name):
    (out / name).write_bytes(files[name] + b"/* mine */\n")
    assert generate(ROBOT_SPEC, out) == 0
    assert (out / name).read_bytes() == files[name]
    assert (out / f"{name}.edited").read_text().endswith("/* mine */\n")
    assert f"{name}.edited" in capsys.readouterr().out


def test_so_is_an_edit_to_one_that_the_spec_no_longer_gives(tmp_path, out, files):
    (out / "rc_main.c").write_bytes(files["rc_main.c"] + b"/* mine */\n")
    generate(edited(tmp_path, ("prefix: rc", "prefix: rm")), out)
    assert [path.name for path in out.glob("rc_*")] == ["rc_main.c.edited"]


@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_a_run_that_fails_half_way_changes_nothing(out, files, monkeypatch, method):
    before, real, calls = tree(out), getattr(Path, method), iter(range(1000))

    def failing(*arguments):
        if next(calls) == 9:
            raise OSError(28, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(Path, method, failing)
    with pytest.raises(OSError, match="No space"):
        emit.update({name: data + b"\n" for name, data in files.items()}, out)
    assert tree(out) == before


def test_nothing_is_removed_through_a_link(tmp_path, out):
    (out / "kernel").rename(tmp_path / "kernel")
    (out / "kernel").symlink_to(tmp_path / "kernel")
    assert generate(ROBOT_SPEC, out, "--kernel", "external") == 0
    assert (tmp_path / "kernel" / "os.h").exists()


def test_the_external_kernel_differs_in_the_kernel_and_its_configuration_alone(files):
    external = emit.render(load(ROBOT_SPEC), "external")
    differing = {name for name in files | external if files.get(name) != external.get(name)}
    configs = {"os_cfg.h", "os_cfg_app.h", "cpu_cfg.h", "lib_cfg.h"}
    assert differing == configs | {name for name in files if name.startswith("kernel/")}
    assert not any(name.startswith("kernel/") for name in external)


def test_the_kernels_limits_follow_from_the_task_table(tmp_path):
    path = edited(
        tmp_path, ("priority: 6", "priority: 40"), ("pool: {buffers: 28 + 8 * robot_count}", "")
    )
    output = emit.render_c(load(path))
    assert b"#define OS_CFG_PRIO_MAX 42u" in output["os_cfg.h"]
    assert b"#define OS_CFG_MSG_POOL_SIZE 132u" in output["os_cfg_app.h"]


def test_the_wire_is_never_cast_packed_or_held_in_bit_fields(files):
    code = b"".join(data for name, data in files.items() if re.fullmatch(r"rc_\w+\.[ch]", name))
    assert not re.search(rb"packed|#pragma|_t \w+ *: *\d+;|_t \*\)", code)


def test_the_reference_has_byte_tables_and_the_task_diagram(files):
    page = files["protocol.md"].decode()
    assert "| 8–9 | **`goal`** | [`cell`](#cell) |  | 23 |  |" in page
    assert "| 103 to 115 | `gave_up` |" in page
    assert 't_manager -- "orders" --> t_robot' in page
