"""Count the statements that a piece of work sends to any database."""

from collections.abc import Callable

from sqlalchemy import Engine, event


def count_queries(work: Callable[[], object]) -> int:
    statements = []

    def note(_connection: object, _cursor: object, statement: str, *_: object) -> None:
        # SQLite's is sent by us, and PostgreSQL's by its driver.
        if not statement.startswith("BEGIN"):
            statements.append(statement)

    event.listen(Engine, "before_cursor_execute", note)
    try:
        work()
    finally:
        event.remove(Engine, "before_cursor_execute", note)
    return len(statements)
