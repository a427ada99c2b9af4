"""Triggers by which the database refuses to change a table's rows, and whether they still stand."""

from collections.abc import Iterator

from alembic import op
from sqlalchemy import text

from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.schema import all_tables

_REFUSAL = "this table is append-only"
_SQLITE = text("SELECT sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = :table")
# 58 is BEFORE UPDATE OR DELETE OR TRUNCATE, for each statement.
_POSTGRESQL = text(
    "SELECT count(*) FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid "
    "WHERE tgrelid = to_regclass(:table) AND tgenabled IN ('O', 'A') AND tgtype = 58 "
    "AND tgqual IS NULL AND tgattr = '' AND prosrc LIKE ' BEGIN RAISE EXCEPTION%'"
)


def make_append_only(*tables: str) -> None:
    """Migrations call this."""
    if op.get_bind().dialect.name == "sqlite":
        for table in tables:
            for action in ("update", "delete"):
                op.execute(
                    f"CREATE TRIGGER {table}_no_{action} BEFORE {action} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
                )
        return
    op.execute(
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE EXCEPTION '{_REFUSAL}' USING ERRCODE = 'restrict_violation'; END $$"
    )
    for table in tables:
        op.execute(
            f"CREATE TRIGGER {table}_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )


def guarded_tables() -> list[str]:
    return sorted(x.name for x in all_tables().tables.values() if x.info.get("append_only"))


def missing_guards(db: Transaction) -> Iterator[Message]:
    for table in guarded_tables():
        if not _is_guarded(db, table):
            yield msg(
                "The table {table} is no longer guarded against changes. "
                "Restoring a backup brings its triggers back.",
                table=table,
            )


def _is_guarded(db: Transaction, table: str) -> bool:
    if db.is_postgresql:
        return bool(db.scalar(_POSTGRESQL, {"table": table}))
    triggers = db.scalars(_SQLITE, {"table": table}).all()
    needed = (f"BEFORE {x} ON {table} BEGIN SELECT RAISE(ABORT" for x in ("update", "delete"))
    return all(any(each in trigger for trigger in triggers) for each in needed)
