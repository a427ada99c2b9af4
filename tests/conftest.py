import hypothesis
import pytest

pytest_plugins = [
    "tests.support.databases",
    "tests.support.pages",
    "tests.support.world",
    "tests.support.browser",
    "tests.support.smtp",
]

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
hypothesis.settings.load_profile("seeded")

_SLOWEST_FIRST = ("sweeps", "browser", "faults", "api", "web")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


def pytest_collection_modifyitems(items):
    """So that no worker is left with a long test while the others have finished."""
    ranks = {f"tests/{folder}": rank for rank, folder in enumerate(_SLOWEST_FIRST)}
    items.sort(key=lambda item: ranks.get("/".join(item.nodeid.split("/")[:2]), len(ranks)))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("no_skips"):
        report.outcome = "failed"
    return report
