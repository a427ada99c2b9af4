"""Order text as a dictionary does. By its bytes, “École” and “de Vries” would follow “Zinc”."""

import sqlite3
from typing import Any

from sqlalchemy import ColumnElement, Enum, String, func
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

from app.domain.reference.names import fold


class _Folded(FunctionElement[str]):
    type = String()
    inherit_cache = True


@compiles(_Folded)
def _on_sqlite(element: _Folded, compiler: SQLCompiler, **options: Any) -> str:
    return f"folded({compiler.process(element.clauses, **options)})"


@compiles(_Folded, "postgresql")
def _on_postgresql(element: _Folded, compiler: SQLCompiler, **options: Any) -> str:
    # The database's own collation places the accents.
    return f"lower({compiler.process(element.clauses, **options)})"


def teach_sqlite(connection: sqlite3.Connection) -> None:
    connection.create_function("folded", 1, lambda text: text and fold(text), deterministic=True)


def alphabetical(column: ColumnElement[Any]) -> ColumnElement[Any]:
    """What to order by. An empty text is unknown, and what is not text stays as it is."""
    kind = getattr(column.type, "impl", column.type)
    is_text = isinstance(kind, String) and not isinstance(kind, Enum)
    return _Folded(func.nullif(column, "")) if is_text else column
