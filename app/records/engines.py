"""Connect to SQLite or PostgreSQL, and begin and end a transaction as each needs."""

import selectors
import sqlite3
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import DisconnectionError, SQLAlchemyError
from sqlalchemy.pool import ConnectionPoolEntry

from app.domain.errors import RefusalError
from app.domain.messages import msg
from app.records.alphabet import teach_sqlite
from app.settings import Settings

POOL_SIZE = 10
SQLITE_FILE = "solvent-ledger.sqlite3"
OLDEST_SQLITE = (3, 34)
"""That of RHEL 9. It has no RETURNING."""
_SQLITE_WAIT_S = 30
_TRUSTED_IDLE_S = 1


def sqlite_file(settings: Settings) -> Path | None:
    if settings.database_url is None:
        return settings.data_dir / SQLITE_FILE
    url = make_url(settings.database_url.get_secret_value())
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


def engine_for(settings: Settings) -> Engine:
    if settings.database_url is None:
        settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        url = URL.create("sqlite", database=str(settings.data_dir / SQLITE_FILE))
    else:
        url = make_url(settings.database_url.get_secret_value())
    # Bound values are declared figures and secrets, which must stay out of tracebacks and logs.
    options: dict[str, Any] = {"pool_size": POOL_SIZE, "hide_parameters": True}
    options["pool_use_lifo"] = True
    if url.get_backend_name() != "sqlite":
        url = url.set(drivername="postgresql+psycopg")
        # From a SQL_ASCII database psycopg would else give bytes, and not even connect.
        options["connect_args"] = {"client_encoding": "utf8"}
        if not settings.database_prepared_statements:
            options["connect_args"]["prepare_threshold"] = None
        engine = create_engine(url, **options)
        event.listen(engine, "checkin", _note_return)
        event.listen(engine, "checkout", _require_alive)
        return engine
    _prepare_sqlite(Path(url.database or ""))
    engine = create_engine(url, connect_args={"timeout": _SQLITE_WAIT_S}, **options)
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def begin(connection: Connection, *, writes: bool) -> None:
    """Not an engine's event, as any of those would slow each statement."""
    if connection.dialect.name == "sqlite":
        try:
            # A reader that later turns writer fails instead of waiting, so a writer says so now.
            connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
        except SQLAlchemyError:
            # What was run on it next would be outside any transaction.
            connection.invalidate()
            raise
        return
    # It would spend seconds compiling subqueries, most of which seldom run. It is set for each
    # transaction, as behind a pooler the next one may have another session. If the server has
    # gone, the statement that follows reports it.
    read_only = "" if writes else "; SET TRANSACTION READ ONLY"
    with suppress(connection.dialect.loaded_dbapi.Error):
        connection.connection.cursor().execute(f"SET LOCAL jit = off{read_only}")


def end_reading(connection: Connection) -> None:
    """psycopg forgets its prepared statements at a rollback, and here a commit is the same."""
    if connection.dialect.name == "postgresql" and not connection.invalidated:
        # If the server has gone, the rollback that follows reports it.
        with suppress(connection.dialect.loaded_dbapi.Error):
            connection.connection.commit()


def _note_return(_connection: object, entry: ConnectionPoolEntry) -> None:
    entry.info["returned_at"] = time.monotonic()


def _require_alive(connection: Any, entry: ConnectionPoolEntry, _proxy: object) -> None:
    """One that was just in use is not asked, unless the server has said something since."""
    import psycopg

    idle_s = time.monotonic() - entry.info.get("returned_at", time.monotonic())
    try:
        if idle_s > _TRUSTED_IDLE_S or _has_news(connection.fileno()):
            connection.execute("SELECT 1")
            connection.commit()
    except psycopg.Error as error:
        raise DisconnectionError from error


def _has_news(socket: int) -> bool:
    with selectors.DefaultSelector() as selector:
        selector.register(socket, selectors.EVENT_READ)
        return bool(selector.select(0))


def _prepare_sqlite(file: Path) -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise RefusalError(
            msg(
                "This Python has SQLite {found}, and {needed} or later is needed. "
                "Use a newer Python, or PostgreSQL.",
                found=sqlite3.sqlite_version,
                needed=".".join(map(str, OLDEST_SQLITE)),
            )
        )
    # It holds trade secrets. SQLite gives its journals the mode of the file.
    if not file.exists() and file.name != ":memory:":
        file.touch(mode=0o600)
    for each in (file, Path(f"{file}-wal"), Path(f"{file}-shm")):
        with suppress(OSError):
            if each.stat().st_mode & 0o007:
                each.chmod(0o600)


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    teach_sqlite(connection)
    connection.isolation_level = None
    connection.execute("PRAGMA foreign_keys = ON")
    # In kilobytes. The usual 2 MB do not hold the index of a large register.
    connection.execute("PRAGMA cache_size = -32000")
    # A receipt must outlive a power cut.
    connection.execute("PRAGMA synchronous = FULL")
    # SQLite does not wait for the lock when it changes journal, as two new workers both do.
    give_up_at = time.monotonic() + _SQLITE_WAIT_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up_at:
                raise
            time.sleep(0.05)
