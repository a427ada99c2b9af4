from contextlib import closing, suppress

import pytest
from sqlalchemy import text
from sqlalchemy.exc import InternalError, OperationalError, PendingRollbackError

from app.records.database import Database
from tests.support.shared_data import ROOT


def test_a_reading_transaction_keeps_no_change(world, database):
    # PostgreSQL refuses the change, and SQLite undoes it.
    with suppress(InternalError), database.reading() as db:
        db.execute(text("UPDATE areas SET name = 'Changed'"))

    with database.reading() as db:
        assert db.scalar(text("SELECT name FROM areas WHERE code = 'N'")) == "North"


def test_no_statement_asks_for_returning_which_sqlite_3_34_lacks():
    sources = [path.read_text("utf-8") for path in (ROOT / "app").rglob("*.py")]

    assert len(sources) > 100
    assert [source[:80] for source in sources if ".returning(" in source] == []


@pytest.mark.only_on("postgresql")
@pytest.mark.parametrize("prepares", [True, False])
def test_a_transaction_leaves_nothing_in_its_session_for_a_pooler_to_hand_on(settings, prepares):
    changed = settings.model_copy(update={"database_prepared_statements": prepares})
    with closing(Database(changed)) as database:
        for _ in range(8):
            with database.reading() as db:
                assert db.scalar(text("SELECT current_setting('jit')")) == "off"
        with closing(database.engine.raw_connection()) as session:
            ask = session.cursor().execute
            assert (
                ask(
                    "SELECT name FROM pg_settings WHERE source = 'session' AND name = 'jit'"
                ).fetchall()
                == []
            )
            assert bool(ask("SELECT 1 FROM pg_prepared_statements").fetchall()) is prepares


@pytest.mark.only_on("postgresql")
def test_a_connection_that_the_server_has_just_ended_is_replaced(settings, database):
    with closing(Database(settings)) as other:
        with other.reading() as db:
            ended = db.scalar(text("SELECT pg_backend_pid()"))
        with database.writing() as db:
            assert db.scalar(text(f"SELECT pg_terminate_backend({ended}, 10000)"))

        with other.reading() as db:
            assert db.scalar(text("SELECT pg_backend_pid()")) != ended


@pytest.mark.only_on("sqlite")
def test_a_writer_that_got_no_lock_cannot_go_on_outside_a_transaction(world, database, monkeypatch):
    monkeypatch.setattr("app.records.engines._SQLITE_WAIT_S", 0)
    change = text("UPDATE areas SET name = 'Changed'")
    with closing(Database(database.settings)) as other, other.transaction(writes=True) as late:
        with database.writing() as db:
            db.connection()
            with pytest.raises(OperationalError, match="locked"):
                late.execute(change)

        with pytest.raises(PendingRollbackError):
            late.execute(change)
