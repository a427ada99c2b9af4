import pytest

from app.records.schema import migrate
from tests.released.release import FIRST, put_released_file
from tests.support.command_line import solvent_ledger


@pytest.fixture
def release():
    """A test that is for every release has this as a parameter."""
    return FIRST


@pytest.fixture
def restored(settings, release):
    assert solvent_ledger("restore", release / "backup.zip").exit_code == 0


@pytest.fixture
def released_file(settings, release):
    """The release's SQLite file, not yet upgraded."""
    return put_released_file(settings, release)


@pytest.fixture
def upgraded(released_file, database):
    migrate(database)
