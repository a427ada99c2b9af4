"""Change a loaded row with one statement. A flush costs three times as much, on each keystroke."""

from functools import cache

from sqlalchemy import Update, bindparam, update
from sqlalchemy.orm.attributes import set_committed_value

from app.records.database import Transaction
from app.records.tables.columns import Base
from app.records.tables.declarations import Declaration, DraftBalance


def write_now(db: Transaction, row: Declaration | DraftBalance, **values: object) -> None:
    db.connection().execute(_by_id(type(row)), {"row_id": row.id, **values})
    for name, value in values.items():
        set_committed_value(row, name, value)


@cache
def _by_id(kind: type[Base]) -> Update:
    table = Base.metadata.tables[kind.__tablename__]
    return update(table).where(table.c.id == bindparam("row_id"))
