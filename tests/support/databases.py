"""Fixtures that give each test an empty database, once on SQLite and once on PostgreSQL."""

import shutil
from contextlib import closing
from itertools import count

import pytest
from sqlalchemy import Engine, event, func, select

from app.records.database import Database
from app.records.engines import SQLITE_FILE
from app.records.schema import migrate
from app.settings import ENV_PREFIX, Settings
from benchmarks.postgres import Postgres, find_binaries

_numbers = count()


def pytest_addoption(parser):
    parser.addoption("--database", choices=["sqlite", "postgresql"], help="run on this one alone")


def pytest_generate_tests(metafunc):
    if "backend" in metafunc.fixturenames:
        chosen = metafunc.config.getoption("database")
        # What these tests are about does not depend on the database, and they are slow.
        once = "browser" in metafunc.fixturenames or metafunc.definition.get_closest_marker("once")
        backends = [chosen] if chosen else ["sqlite"] if once else ["sqlite", "postgresql"]
        if only := metafunc.definition.get_closest_marker("only_on"):
            backends = only.args
        metafunc.parametrize("backend", backends)


@pytest.fixture(scope="session")
def postgres():
    if find_binaries() is None:
        pytest.skip("PostgreSQL is not installed")
    with Postgres() as server:
        _migrate(Settings(database_url=server.create("migrated")))
        yield server


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    _migrate(Settings(data_dir=folder))
    return folder / SQLITE_FILE


@pytest.fixture
def environment():
    """Override in a test module to change settings: `{"SIGN_IN_HOURS": "1"}`."""
    return {}


@pytest.fixture
def settings(backend, environment, ready_world, request, tmp_path, monkeypatch):
    """They are in the process's environment too, so that commands use the same database."""
    data_dir, name = tmp_path / "data", f"test_{next(_numbers)}"
    data_dir.mkdir()
    url = copy_database(request, backend, ready_world and ready_world.template, data_dir, name)
    # Background jobs run only where a test asks for them.
    usual = {"DATA_DIR": data_dir, "DATABASE_URL": url, "JOB_ROUND_S": 3600}
    for key, value in (usual | environment).items():
        monkeypatch.setenv(ENV_PREFIX + key, str(value))
    yield Settings()
    if url:
        request.getfixturevalue("postgres").drop(name)


@pytest.fixture
def database(settings):
    with closing(Database(settings)) as database:
        yield database


def copy_database(request, backend, template, data_dir, name):
    """Of a SQLite file or a PostgreSQL database, by default an empty one. Gives any URL."""
    if backend == "postgresql":
        return request.getfixturevalue("postgres").create(name, template=template or "migrated")
    shutil.copy(template or request.getfixturevalue("migrated_sqlite"), data_dir)
    return ""


def _migrate(settings):
    with closing(Database(settings)) as database:
        migrate(database)


def count_rows(database, table):
    with database.reading() as db:
        return db.scalar(select(func.count()).select_from(table))


class _CompiledStatements(dict):
    """SQLAlchemy's keys start with the engine's own dialect, and each test has a new engine."""

    def get(self, key, default=None):
        return super().get((key[0].name, *key[1:]), default)

    def __setitem__(self, key, compiled):
        super().__setitem__((key[0].name, *key[1:]), compiled)


_compiled = _CompiledStatements()


@event.listens_for(Engine, "engine_connect")
def _compile_each_statement_once(connection):
    """As a server does, which keeps its engine. It saves a fifth of these tests' time."""
    connection.execution_options(compiled_cache=_compiled)
