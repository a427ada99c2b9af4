"""The sheets of an XLS workbook, as Excel saved them until 2003."""

import io
from collections.abc import Iterator
from datetime import time
from typing import Any

import xlrd

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.tables import limits
from app.formats.tables.cells import Grid, Line, StoredDate
from app.formats.tables.shown_cells import (
    MergedCells,
    as_refusal,
    check_merges,
    raised,
    stored_number,
    with_merges,
)

_SUPERSCRIPT = 1
_DAMAGED = msg(
    "This is an XLS workbook that is damaged, or a workbook with a password. "
    "Save it as XLSX or CSV, without a password."
)


def xls_grids(content: bytes) -> list[Grid]:
    """The visible sheets. xlrd holds a sheet whole, so the file's limit is lower."""
    if len(content) > limits.LARGEST_XLS_BYTES:
        raise InputError(
            msg(
                "This XLS workbook is larger than the limit of {limit} MB. Save it as XLSX or CSV.",
                limit=limits.LARGEST_XLS_BYTES // limits.MEGABYTE,
            )
        )
    with as_refusal(_DAMAGED):
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        grids, cells = [], 0
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            cells += sum(map(sheet.row_len, range(sheet.nrows)))
            limits.check_extent(
                rows=sheet.nrows, cells=cells, most_cells=limits.MOST_WORKBOOK_CELLS
            )
            if not sheet.visibility:
                grids.append(_grid(sheet))
        return grids


def _grid(sheet: Any) -> Grid:
    check_merges(len(sheet.merged_cells))
    merges = [
        MergedCells(top + 1, left + 1, end, right) for top, end, left, right in sheet.merged_cells
    ]
    return Grid(
        sheet.name,
        lambda: with_merges(_lines(sheet), merges),
        hidden_rows={at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={at + 1 for at, column in sheet.colinfo_map.items() if column.hidden},
    )


def _lines(sheet: Any) -> Iterator[Line]:
    with as_refusal(_DAMAGED):
        for row in range(sheet.nrows):
            yield row + 1, [_text(sheet, row, column) for column in range(sheet.row_len(row))]


def _text(sheet: Any, row: int, column: int) -> str:
    kind, value, book = sheet.cell_type(row, column), sheet.cell_value(row, column), sheet.book
    if kind == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[sheet.cell_xf_index(row, column)].format_key)
        return stored_number(value, (style and style.format_str) or "")
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#VALUE!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value)).upper()
    if kind == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(value, book.datemode)
        return StoredDate((moment.date() if moment.time() == time.min else moment).isoformat())
    text = str(value)
    runs = sheet.rich_text_runlist_map.get((row, column), [])
    for (start, font), (end, _) in zip(runs, [*runs[1:], (len(text), 0)], strict=False):
        if book.font_list[font].escapement == _SUPERSCRIPT:
            text = text[:start] + raised(text[start:end]) + text[end:]
    return text
