import pytest

from firmgen.host import Firmware, build_library
from pytests.support import Project

HEADERS = """\
      destination: {header: u8, address: 5, broadcast: 255, echo: source}
      source: {header: u8, echo: destination}
      sequence: {header: u8, counts: true, echo: true}
      data: payload
"""
LINK = """\
    driver_enable: PD4
    ready: {pin: PD3, active: low}
    retries_within_ms: 200
    parser: parser
"""
# Each set_level adds, so that a second run shows. 50 also speaks unasked, and 99 takes its time.
HANDLER = """\
percent = (uint8_t)(percent + message->percent);
if (message->percent == 50) { dev_send_level(&(dev_level_t){.percent = 50}); }
if (message->percent == 99) { fg_sleep_ms(150); }
"""


@pytest.fixture(scope="session")
def addressed(tmp_path_factory):
    """The starter project, on a bus."""
    project = Project(tmp_path_factory.mktemp("addressed"))
    project.change(project.spec, "      data: payload\n", HEADERS)
    project.change(project.spec, "    parser: parser\n", LINK)
    project.handle(HANDLER)
    source = project.app / "handlers.c"
    project.change(
        source,
        "(dev_level_t *reply)\n{",
        "(const dev_get_level_t *m, dev_level_t *reply)\n{(void)m;",
    )
    return build_library(project.spec)


@pytest.fixture
def lamp(addressed):
    with Firmware(addressed) as firmware:
        yield firmware
