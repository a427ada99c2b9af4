"""Connections and transactions, for SQLite and PostgreSQL."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from enum import IntEnum
from typing import Any, cast

from sqlalchemy import (
    Connection,
    CursorResult,
    Delete,
    Engine,
    Row,
    Text,
    Update,
    event,
    func,
    select,
    type_coerce,
)
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session, SessionTransaction

from app.domain.installation import Installation
from app.records.engines import begin, end_reading, engine_for
from app.records.statements import Lines
from app.records.tables.installation import StoredInstallation
from app.records.tables.own_texts import LanguageFile
from app.settings import Settings

_FILES = LanguageFile.__table__.c
SET_UP = (
    select(StoredInstallation.__table__.c.chosen).label("installation"),
    select(Lines(type_coerce(_FILES.language, Text) + " " + _FILES.sha256)).label("language_files"),
)
"""What each request needs. A query that it makes anyway can bring them: see `note_set_up`."""
_SET_UP = select(*SET_UP)


class Lock(IntEnum):
    """Things that only one transaction may do at a time, across all workers."""

    MIGRATION = 1
    AUDIT_CHAIN = 2
    IMPORT = 3
    OUTBOX = 4
    REMINDERS = 5
    SCREENING = 6
    PUBLICATION = 7
    ACCOUNTS = 8
    KEPT_SUMS = 18
    CAMPAIGNS = 19
    PERMITS = 20


class Transaction(Session):
    """A session that knows the installation's settings, and one time for all that it does."""

    def __init__(self, engine: Engine | Connection, database: "Database", *, writes: bool) -> None:
        super().__init__(engine, expire_on_commit=False)
        self.writes = writes
        self.last_connection: Connection | None = None
        self.settings = database.settings
        self.now = datetime.now(UTC)
        self.database = database
        """For what outlasts this transaction, such as a file that streams."""
        self._installation: Installation | None = None
        self._language_files = ""
        self._has_changed_installation = False

    @property
    def installation(self) -> Installation:
        """Read once in each transaction, so that every worker sees a change at once."""
        found = self._installation or self.note_set_up(self.connection().execute(_SET_UP).one())
        if not self._has_changed_installation:
            self.database.last_installation = found
        return found

    @property
    def language_checksums(self) -> dict[str, str]:
        """Of the files that an admin added, by language."""
        if self._installation is None:
            self.note_set_up(self.connection().execute(_SET_UP).one())
        return dict(each.split() for each in self._language_files.splitlines())

    def note_set_up(self, row: Row[*tuple[Any, ...]]) -> Installation:
        """From a row with the columns of `SET_UP`."""
        self._language_files = row.language_files or ""
        self._installation = _in_force(row.installation or Installation(), self.settings)
        return self._installation

    def forget_installation(self) -> None:
        """After a change to it, or to its languages."""
        self._installation, self._has_changed_installation = None, True

    def rollback(self) -> None:
        super().rollback()
        if self._has_changed_installation:
            self._installation = None

    def close(self) -> None:
        if not self.writes and self.last_connection and not self.last_connection.closed:
            end_reading(self.last_connection)
        super().close()

    @property
    def today(self) -> date:
        return self.now.astimezone(self.installation.time_zone).date()

    @property
    def is_postgresql(self) -> bool:
        return self.get_bind().dialect.name == "postgresql"

    def count_changed(self, statement: Delete | Update) -> int:
        """Run it, and tell how many rows it touched."""
        return cast("CursorResult[Any]", self.execute(statement)).rowcount

    def hold(self, lock: Lock) -> None:
        """Wait for a lock, and keep it to the end. On SQLite every writer is alone already."""
        if self.is_postgresql:
            self.execute(select(func.pg_advisory_xact_lock(lock.value)))


@event.listens_for(Transaction, "after_begin")
def _begin(db: Transaction, begun: SessionTransaction, connection: Connection) -> None:
    if not begun.nested:
        begin(connection, writes=db.writes)
        db.last_connection = connection


class Database:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.engine = engine_for(settings)
        self.last_installation: Installation | None = None

    @property
    def installation(self) -> Installation:
        """As this worker last read it: for a reply that has no transaction, such as a failure."""
        if self.last_installation is None:
            with suppress(SQLAlchemyError), self.reading() as db:
                return db.installation
        return self.last_installation or _in_force(Installation(), self.settings)

    @property
    def is_sqlite(self) -> bool:
        return self.engine.dialect.name == "sqlite"

    def transaction(self, *, writes: bool) -> Transaction:
        return Transaction(self.engine, self, writes=writes)

    def reading(self) -> Transaction:
        """For a `with` block, which commits nothing."""
        return self.transaction(writes=False)

    def snapshot(self) -> Transaction:
        """Like `reading`, but every query sees the same moment, as on SQLite it always does."""
        if self.is_sqlite:
            return self.reading()
        engine = self.engine.execution_options(isolation_level="REPEATABLE READ")
        return Transaction(engine, self, writes=False)

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Commit once at the end, or not at all."""
        with self.transaction(writes=True) as db:
            yield db
            db.commit()

    @contextmanager
    def unchecked_writing(self) -> Iterator[Transaction]:
        """Like `writing`, with SQLite's foreign keys off. `schema.changing_schema` checks them."""
        with self.engine.connect() as connection:
            try:
                if self.is_sqlite:
                    # Before the transaction begins, as inside one it has no effect.
                    connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
                with Transaction(connection, self, writes=True) as db:
                    yield db
                    db.commit()
            finally:
                # No other work may inherit this connection.
                connection.invalidate()

    def close(self) -> None:
        self.engine.dispose()


def _in_force(stored: Installation, settings: Settings) -> Installation:
    if settings.fixes_time_zone:
        return replace(stored, time_zone_name=settings.time_zone.key)
    return stored
