"""Whoever writes a migration need not know how SQLite changes a table."""

import re
import shutil
import sqlite3
import stat
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from app.domain.errors import RefusalError
from app.records import schema
from app.records.schema import all_tables, migrate, upgrade
from tests.released.release import FIRST
from tests.support.command_line import solvent_ledger
from tests.support.messages import said

on_sqlite = pytest.mark.only_on("sqlite")
REBUILD_ALL = """
    for table in sorted(set(sa.inspect(op.get_bind()).get_table_names()) - {"alembic_version"}):
        with op.batch_alter_table(table, recreate="always") as batch:
            batch.add_column(sa.Column("trial", sa.Text()))
        with op.batch_alter_table(table, recreate="always") as batch:
            batch.drop_column("trial")
"""


@pytest.fixture
def add_migration(tmp_path, monkeypatch):
    """One more after the last, with this body."""

    def add(body):
        head = schema._scripts().get_current_head()
        folder = shutil.copytree(schema.MIGRATIONS_DIR, tmp_path / "migrations")
        (folder / "versions/trial.py").write_text(
            "import sqlalchemy as sa\nfrom alembic import op\n"
            f"revision, down_revision = 'trial', '{head}'\ndef upgrade():{body}"
        )
        monkeypatch.setattr(schema, "MIGRATIONS_DIR", folder)
        schema._scripts.cache_clear()

    yield add
    schema._scripts.cache_clear()


def contents(file):
    """Each definition and each row. A rebuild may reorder a table's constraints, and quote it."""
    with closing(sqlite3.connect(file)) as db:
        found = {}
        for kind, name, sql in db.execute("SELECT type, name, sql FROM sqlite_master").fetchall():
            lines = re.split(r",\s*\n|\n|, (?=\w+ [A-Z]{4})", (sql or "").replace('"', ""))
            found[kind, name] = sorted(line.strip(" ,\t") for line in lines)
            if kind == "table":
                found["rows", name] = sorted(db.execute(f"SELECT * FROM {name}"), key=repr)
        # A table that never had a row gets a count of 0 when it is rebuilt, which means the same.
        found["rows", "sqlite_sequence"] = [x for x in found["rows", "sqlite_sequence"] if x[1]]
        return found


@on_sqlite
@pytest.mark.filterwarnings("ignore:Skipped unsupported reflection")
def test_rebuilding_every_table_keeps_every_row_trigger_index_and_constraint(
    upgraded, released_file, database, add_migration
):
    with database.writing() as db:
        db.execute(text("CREATE INDEX by_folded_name ON accounts (lower(name))"))
        db.execute(text("CREATE VIEW names AS SELECT name FROM accounts"))
        db.execute(text("UPDATE sqlite_sequence SET seq = seq + 7"))
    before = contents(released_file)

    add_migration(REBUILD_ALL)
    migrate(database)

    assert sum(kind == "trigger" for kind, _ in before) >= 18
    assert contents(released_file) == before | {("rows", "alembic_version"): [("trial",)]}
    assert solvent_ledger("verify").exit_code == 0
    for statement in (
        "DELETE FROM posts",
        "UPDATE declarations SET facility_id = 'no' WHERE id = 1",
    ):
        with pytest.raises(IntegrityError), database.writing() as db:
            db.execute(text(statement))


def test_the_released_backup_goes_through_a_later_rebuild(database, add_migration):
    add_migration(REBUILD_ALL if database.is_sqlite else REBUILD_ALL.replace("always", "auto"))

    assert solvent_ledger("restore", FIRST / "backup.zip").exit_code == 0

    assert solvent_ledger("verify").exit_code == 0
    with database.reading() as db:
        assert schema.schema_revision(db) == "trial"
        assert db.scalar(text("SELECT count(*) FROM revisions")) == 11
    with pytest.raises(IntegrityError), database.writing() as db:
        db.execute(text("DELETE FROM posts"))


@on_sqlite
@pytest.mark.parametrize(
    ("last_step", "error"),
    [("1 / 0", ZeroDivisionError), ("op.execute('DELETE FROM facilities')", RefusalError)],
)
def test_a_failed_upgrade_leaves_the_old_database(
    released_file, database, add_migration, last_step, error
):
    before = contents(released_file)
    add_migration(f"{REBUILD_ALL}    {last_step}")

    with pytest.raises(error):
        migrate(database)

    assert contents(released_file) == before


@on_sqlite
def test_a_private_copy_is_made_first_and_the_log_says_where(released_file, database, caplog):
    before, copy = contents(released_file), released_file.with_suffix(".schema-0001.sqlite3")

    migrate(database)

    assert contents(copy) == before != contents(released_file)
    assert stat.S_IMODE(copy.stat().st_mode) == 0o600
    assert str(copy) in caplog.text


@on_sqlite
def test_without_a_copy_there_is_no_upgrade(released_file, database):
    before, copy = contents(released_file), released_file.with_suffix(".schema-0001.sqlite3")
    copy.mkdir()

    with pytest.raises(RefusalError) as refusal:
        migrate(database)

    assert f"could not first be copied to {copy}" in said(refusal.value.message)
    assert contents(released_file) == before


@on_sqlite
def test_no_migration_runs_while_foreign_keys_could_cascade(database):
    with pytest.raises(RuntimeError, match="changing_schema"), database.writing() as db:
        upgrade(db, "head")


@pytest.mark.filterwarnings("ignore:autogenerate skipping .*ix_facilities_triples")
def test_the_upgraded_schema_is_the_one_that_the_code_describes(restored, database):
    with database.reading() as db:
        assert compare_metadata(MigrationContext.configure(db.connection()), all_tables()) == []
