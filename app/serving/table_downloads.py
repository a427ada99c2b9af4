"""A table from the database as a file. A CSV streams, however long it is."""

from collections.abc import Callable, Iterator
from typing import Literal

from starlette.responses import Response

from app.formats.tables.writer import Sheet, write_csv, write_xlsx
from app.records.database import Database, Transaction
from app.serving.downloads import download

TableType = Literal["csv", "xlsx"]


def table_download(
    database: Database,
    db: Transaction,
    sheet: Callable[[Transaction], Sheet],
    *,
    name: str,
    file_type: TableType,
) -> Response:
    """Check the permission first: once a stream has begun, it is too late to refuse."""

    def chunks() -> Iterator[bytes]:
        with database.snapshot() as own:
            yield from write_csv(sheet(own))

    content = chunks() if file_type == "csv" else write_xlsx([sheet(db)])
    return download(content, name=f"{name}.{file_type}")
