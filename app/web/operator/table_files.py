"""A table as the file that the person asked for."""

from typing import Literal

from fastapi import Response

from app.formats.tables.writer import Sheet, write_csv, write_xlsx
from app.serving.downloads import download

TableFormat = Literal["xlsx", "csv"]


def download_table(table: Sheet, *, stem: str, format: TableFormat) -> Response:
    content = write_xlsx([table]) if format == "xlsx" else b"".join(write_csv(table))
    return download(content, name=f"{stem}.{format}")
