"""Insert many rows a column at a time. SQLAlchemy's work on each row costs more than the insert."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from sqlalchemy import Column, ColumnDefault, Connection
from sqlalchemy.exc import DBAPIError

from app.records.database import Transaction
from app.records.tables.columns import Base

_FEWEST_COPIED = 100


def insert_rows(
    db: Transaction,
    model: type[Base],
    rows: Sequence[Mapping[str, Any]],
    *,
    as_text: Collection[str] = (),
    **shared: Any,
) -> None:
    """All rows have the same keys. A `shared` value, like a default, is converted once for all.

    The JSON columns named in `as_text` are given as they are to be stored.
    """
    if not rows:
        return
    connection, table = db.connection(), Base.metadata.tables[model.__tablename__]
    dialect = connection.dialect
    columns: dict[str, Iterable[Any]] = {}
    for column in table.columns:
        name = column.name
        convert = column.type.dialect_impl(dialect).bind_processor(dialect)
        if name in rows[0] and name not in shared:
            values = [row[name] for row in rows]
            columns[name] = map(convert, values) if convert and name not in as_text else values
        elif name in shared or column.default is not None:
            value = shared[name] if name in shared else _default(column)
            columns[name] = repeat(convert(value) if convert else value, len(rows))
    insert_tuples(connection, table.name, list(columns), list(zip(*columns.values(), strict=True)))


def _default(column: Column[Any]) -> Any:
    default = column.default.arg if isinstance(column.default, ColumnDefault) else None
    return default(None) if callable(default) else default


def insert_tuples(
    connection: Connection, table: str, columns: Sequence[str], rows: Sequence[tuple[Any, ...]]
) -> None:
    """By the driver's fastest way. The values are as it takes them."""
    if not rows:
        return
    names = ", ".join(map(connection.dialect.identifier_preparer.quote, columns))
    marks = ", ".join(repeat("?" if connection.dialect.name == "sqlite" else "%s", len(columns)))
    if connection.dialect.name == "sqlite" or len(rows) < _FEWEST_COPIED:
        connection.exec_driver_sql(f"INSERT INTO {table} ({names}) VALUES ({marks})", list(rows))
        return
    statement = f"COPY {table} ({names}) FROM STDIN"
    driver: Any = connection.connection.driver_connection
    driver_error = connection.dialect.loaded_dbapi.Error
    try:
        with driver.cursor() as cursor, cursor.copy(statement) as copy:
            for row in rows:
                copy.write_row(row)
    except driver_error as error:
        raise DBAPIError.instance(statement, None, error, driver_error) from error
