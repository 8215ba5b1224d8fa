"""An impossible configuration stops the build, and the message names the setting."""

import re
import subprocess

import pytest

from pytests.kernel.build import CONFIG, KERNEL


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("OS_CFG_PRIO_MAX", "7u"),
        ("OS_CFG_PRIO_MAX", "256u"),
        ("OS_CFG_STK_SIZE_MIN", "16u"),
        ("OS_CFG_IDLE_TASK_STK_SIZE", "63u"),
        ("OS_CFG_MSG_POOL_SIZE", "0u"),
        ("OS_CFG_TICK_RATE_HZ", "0u"),
        ("CPU_CFG_NVIC_PRIO_BITS", "9u"),
        ("CPU_CFG_KA_IPL_BOUNDARY", "0u"),
        ("CPU_CFG_KA_IPL_BOUNDARY", "16u"),
    ],
)
def test_impossible_setting(tmp_path, name, value):
    for header in CONFIG.iterdir():
        text = re.sub(rf"(#define {name}) \w+", rf"\1 {value}", header.read_text())
        (tmp_path / header.name).write_text(text)
    includes = [f"-I{tmp_path}", f"-I{KERNEL / 'ports' / 'cortex_m3'}"]
    result = subprocess.run(
        ["arm-none-eabi-gcc", "-E", *includes, KERNEL / "os_q.c"], capture_output=True, text=True
    )
    assert result.returncode != 0
    assert f'#error "{name} must' in result.stderr
