"""A table as the file that was asked for."""

from collections.abc import Callable, Iterator
from typing import Literal

from starlette.responses import Response

from app.domain.installation import Authority
from app.formats.tables.writer import Sheet, write_csv, write_xlsx
from app.records.database import Transaction
from app.serving.downloads import download

TableFormat = Literal["csv", "xlsx"]


def sheet_download(
    sheet: Sheet, *, name: str, format: TableFormat, issuer: Authority | None = None
) -> Response:
    """For a sheet that is written whole, within the request's transaction."""
    content = b"".join(write_csv(sheet)) if format == "csv" else write_xlsx([sheet], issuer=issuer)
    return download(content, name=f"{name}.{format}")


def table_download(
    db: Transaction, sheet: Callable[[Transaction], Sheet], *, name: str, format: TableFormat
) -> Response:
    """A CSV streams from the database, however long it is.

    Check the permission first: once a stream has begun, it is too late to refuse.
    """

    def chunks() -> Iterator[bytes]:
        with db.database.snapshot() as own:
            yield from write_csv(sheet(own))

    content = (
        chunks() if format == "csv" else write_xlsx([sheet(db)], issuer=db.installation.authority)
    )
    return download(content, name=f"{name}.{format}")
