from pytests.benchmarks import decisions


def test_the_state_fits_its_share_of_ram(manager):
    assert manager.ffi.sizeof("fleet_t") <= 2 * 1024


def test_decisions_fit_their_instruction_budgets():
    result = decisions.measure(floors=2)
    assert result["median_open"] <= 1_500
    assert result["median_open"] < result["worst_crowd"] <= 150_000
