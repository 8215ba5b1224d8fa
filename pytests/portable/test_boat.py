"""The boat's own tests, unchanged, without a kernel."""

import pytest

from pytests.apps.test_boat import *  # noqa: F403

pytestmark = pytest.mark.firmgen("spec/boat.yaml", kernel="none")
