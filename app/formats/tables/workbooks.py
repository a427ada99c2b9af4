"""The sheets of an XLSX workbook, with what a cell's type and format add to its value."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from itertools import repeat
from typing import Any

from openpyxl import load_workbook

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.tables import limits
from app.formats.tables.cells import BrokenCell, Grid, Line, StoredDate, StoredNumber

_CHUNK_BYTES = 1 << 20
_FORMULA_TAG = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
# openpyxl holds these parts in memory, at many times their size.
_READ_WHOLE = re.compile(r"(?:styles|workbook|Content_Types\]|core|custom)\.xml$|\.rels$")
_ZERO_PADDED = re.compile(r"(0{2,})(?:\.(0+))?")
_PERCENT_FORMAT = re.compile(r'(?:"[^"]*"|\\.|[^%"\\])*%')
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F]|005F)_")


def workbook_grids(content: bytes) -> list[Grid]:
    """The visible sheets."""
    with _as_refusal():
        has_formulas, never_calculated = _survey(content)
        values = _open(content, data_only=True)
        # openpyxl gives a cell's formula or its value, so seeing both takes two passes.
        formulas = _open(content, data_only=False) if has_formulas else None
        return [
            Grid(
                sheet.title,
                partial(_lines, sheet, formulas and formulas[sheet.title], never_calculated),
            )
            for sheet in values.worksheets
            if sheet.sheet_state == "visible"
        ]


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    # openpyxl has no error of its own: a damaged part raises whatever it happens to meet.
    except Exception as error:
        raise InputError(
            msg("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.")
        ) from error


def _survey(content: bytes) -> tuple[bool, bool]:
    """Check the limits before anything is parsed, and look for formulas on the way."""
    has_formulas, rows, cells, texts = False, 0, 0, 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        limits.check_unpacked_size(sum(entry.file_size for entry in archive.infolist()))
        for entry in archive.infolist():
            if entry.filename.endswith("calcChain.xml"):
                continue
            if _READ_WHOLE.search(entry.filename):
                limits.check_unpacked_size(entry.file_size, limits.LARGEST_STYLES_BYTES)
            with archive.open(entry) as part:
                overlap = b""
                while chunk := part.read(_CHUNK_BYTES):
                    has_formulas = has_formulas or bool(_FORMULA_TAG.search(overlap + chunk))
                    overlap = chunk[-16:]
                    new_rows = chunk.count(b"<row")
                    new_cells = sum(map(chunk.count, (b"<c ", b"<c>", b"<c/>")))
                    if new_cells > (new_rows + 1) * limits.MOST_COLUMNS:
                        raise zipfile.BadZipFile("a row is wider than any spreadsheet")
                    rows, cells = rows + new_rows, cells + new_cells
                    texts += chunk.count(b"<si")
                    limits.check_extent(
                        rows=rows, cells=max(cells, texts), most_cells=limits.MOST_WORKBOOK_CELLS
                    )
        return has_formulas, bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))


def _open(content: bytes, *, data_only: bool) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return load_workbook(
            io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False
        )


def _rows(sheet: Any) -> Any:
    # The size that a sheet declares is often wrong, and would cut its rows short.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _lines(values: Any, formulas: Any, never_calculated: bool) -> Iterator[Line]:
    cell_count = 0
    with _as_refusal():
        rows = zip(_rows(values), _rows(formulas) if formulas else repeat(()), strict=False)
        for number, (row, formula_row) in enumerate(rows, 1):
            cell_count += len(row)
            limits.check_extent(rows=number, cells=cell_count, most_cells=limits.MOST_CELLS)
            cells = ["" if cell.value is None else _text(cell) for cell in row]
            for index, formula in enumerate(formula_row):
                if formula.data_type == "f" and _has_no_value(row[index], never_calculated):
                    cells[index] = _unsaved_formula()
            yield number, cells


def _has_no_value(cell: Any, never_calculated: bool) -> bool:
    if cell.value is None:
        # A formula that gives empty text has the type "str", and is a true blank.
        return bool(cell.data_type != "str")
    # Programs that cannot calculate save 0, and ask the spreadsheet to calculate on opening.
    return never_calculated and cell.value == 0


def _unsaved_formula() -> BrokenCell:
    cell = BrokenCell("=")
    cell.problem = msg(
        "This formula has no saved value. "
        "Open the workbook in a spreadsheet, let it calculate, and save it again."
    )
    return cell


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPED_CONTROL.sub(lambda escape: chr(int(escape[1], 16)), value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _stored_number(value, cell.number_format or "")
    if isinstance(value, datetime) and value.time() == time.min:
        value = value.date()
    return StoredDate(value.isoformat()) if isinstance(value, date) else str(value)


def _stored_number(value: float, number_format: str) -> StoredNumber:
    # A spreadsheet keeps 15 digits. What follows them is the noise of binary arithmetic.
    amount = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    whole, _, decimals = f"{amount:f}".partition(".")
    if padded := _ZERO_PADDED.fullmatch(number_format):
        whole, decimals = whole.zfill(len(padded[1])), decimals.ljust(len(padded[2] or ""), "0")
    number = StoredNumber(f"{whole}.{decimals}" if decimals else whole)
    number.amount = amount
    if "%" in number_format:
        number.shown_as_percent = bool(_PERCENT_FORMAT.match(number_format))
    return number
