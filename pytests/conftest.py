import os

import pytest
from hypothesis import HealthCheck, settings

from firmgen.host import build_library
from firmgen.spec import load
from firmgen.toolchain import build_image
from pytests.support import ROBOT_SPEC, ROOT

pytest_plugins = ["pytester"]

os.environ.setdefault("FIRMGEN_CACHE", str(ROOT / "build" / "cache"))
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # The tests start Python hundreds of times.
os.environ["PLATFORMIO_SETTING_ENABLE_TELEMETRY"] = "no"
os.environ["PLATFORMIO_DISABLE_UPGRADE_CHECK"] = "true"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Folders with long tests go first, so that no worker is left with one at the end."""
    slow = ("toolchain", "fuzz", "systems", "protocols", "center", "benchmarks")
    items.sort(key=lambda item: item.path.parent.name not in slow)


@pytest.fixture(scope="session")
def robot_library():
    return build_library(ROBOT_SPEC)


@pytest.fixture(scope="session")
def robot_qemu_image(tmp_path_factory):
    return build_image(load(ROBOT_SPEC), tmp_path_factory.mktemp("qemu"), emulated=True)
