from functools import partial

import pytest

from firmgen.host import build_library
from pytests.fleet.manager import SPEC, Manager, yielding_spec
from pytests.fleet.simulator import Simulator


@pytest.fixture(scope="session")
def fleet_library():
    return build_library(SPEC)


@pytest.fixture(scope="session")
def rules(fleet_library):
    """The spec's constants."""
    return fleet_library.protocol


@pytest.fixture(scope="session")
def new_manager(fleet_library):
    with fleet_library.open() as instance:
        yield partial(Manager, instance, fleet_library.protocol)


@pytest.fixture(scope="session")
def new_yielding_manager(tmp_path_factory):
    library = build_library(yielding_spec(tmp_path_factory.mktemp("yielding")))
    with library.open() as instance:
        yield partial(Manager, instance, library.protocol)


@pytest.fixture
def manager(new_manager):
    return new_manager()


@pytest.fixture
def run(manager):
    return Simulator(manager)
