"""The thermostat's own tests, unchanged, without a kernel."""

import pytest

from pytests.apps.test_thermostat import *  # noqa: F403

pytestmark = pytest.mark.firmgen("spec/thermostat.yaml", kernel="none")
