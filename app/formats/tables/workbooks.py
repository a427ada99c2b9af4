"""The sheets of an XLSX workbook, with what a cell's type and format add to its value."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import repeat
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from app.formats.tables import limits
from app.formats.tables.archives import open_zip
from app.formats.tables.cells import Grid, Line, StoredDate
from app.formats.tables.shown_cells import (
    WIDEST_LOOK,
    MergedCells,
    as_refusal,
    check_merges,
    raised,
    stored_number,
    unsaved_formula,
    with_merges,
)

_CHUNK_BYTES = 1 << 20
_FORMULA_TAG = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
# openpyxl holds these parts in memory, at many times their size.
_READ_WHOLE = re.compile(r"(?:styles|workbook|Content_Types\]|core|custom)\.xml$|\.rels$")
_MERGE = re.compile(
    rb'<(?:\w{1,9}:)?mergeCell [^>]{0,40}?ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"'
)
_HIDDEN = re.compile(rb'<(?:\w{1,9}:)?(row|col)( [^<>]{0,300}?hidden="(?:1|true)"[^<>]{0,300})>')
_POSITION = re.compile(rb' (?:r|min|max)="(\d{1,7})"')
_LONGEST_TAG = 1_000
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F]|005F)_")


@dataclass
class _Look:
    """What a sheet shows that openpyxl does not tell while it reads row by row."""

    merges: set[MergedCells] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


@dataclass
class _Survey:
    has_formulas: bool = False
    has_raised_text: bool = False
    never_calculated: bool = False
    looks: dict[str, _Look] = field(default_factory=lambda: defaultdict(_Look))


def workbook_grids(content: bytes) -> list[Grid]:
    """The visible sheets."""
    with as_refusal():
        survey = _survey(content)
        values = _open(content, data_only=True, rich_text=survey.has_raised_text)
        # openpyxl gives a cell's formula or its value, so seeing both takes two passes.
        formulas = _open(content, data_only=False) if survey.has_formulas else None
        return [
            _grid(sheet, formulas and formulas[sheet.title], survey)
            for sheet in values.worksheets
            if sheet.sheet_state == "visible"
        ]


def _grid(sheet: Any, formulas: Any, survey: _Survey) -> Grid:
    look = survey.looks[sheet._worksheet_path]
    return Grid(
        sheet.title,
        lambda: with_merges(_lines(sheet, formulas, survey.never_calculated), look.merges),
        hidden_rows=look.hidden_rows,
        hidden_columns=look.hidden_columns,
    )


def _survey(content: bytes) -> _Survey:
    """Check the limits before anything is parsed, and see what else is there on the way."""
    survey, rows, cells, texts = _Survey(), 0, 0, 0
    with open_zip(content) as archive:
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
                    _look_at(overlap + chunk, survey, survey.looks[entry.filename])
                    overlap = chunk[-_LONGEST_TAG:]
                    new_rows = chunk.count(b"<row")
                    new_cells = sum(map(chunk.count, (b"<c ", b"<c>", b"<c/>")))
                    if new_cells > (new_rows + 1) * limits.MOST_COLUMNS:
                        raise zipfile.BadZipFile("a row is wider than any spreadsheet")
                    rows, cells = rows + new_rows, cells + new_cells
                    texts += chunk.count(b"<si")
                    limits.check_extent(
                        rows=rows, cells=max(cells, texts), most_cells=limits.MOST_WORKBOOK_CELLS
                    )
        survey.never_calculated = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
    return survey


def _look_at(xml: bytes, survey: _Survey, look: _Look) -> None:
    survey.has_formulas = survey.has_formulas or bool(_FORMULA_TAG.search(xml))
    survey.has_raised_text = survey.has_raised_text or b'"superscript"' in xml
    for cells in _MERGE.findall(xml) if b"mergeCell" in xml else ():
        left, top, right, bottom = (each or 0 for each in range_boundaries(cells.decode()))
        look.merges.add(MergedCells(top, left, bottom, right))
    check_merges(sum(len(each.merges) for each in survey.looks.values()) if look.merges else 0)
    for tag, attributes in _HIDDEN.findall(xml) if b'hidden="' in xml else ():
        ends = sorted(map(int, _POSITION.findall(attributes)))
        if tag == b"row":
            look.hidden_rows.update(ends)
        elif ends:
            look.hidden_columns.update(range(ends[0], min(ends[-1], WIDEST_LOOK) + 1))


def _open(content: bytes, *, data_only: bool, rich_text: bool = False) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return load_workbook(
            io.BytesIO(content),
            read_only=True,
            data_only=data_only,
            keep_links=False,
            rich_text=rich_text,
        )


def _rows(sheet: Any) -> Any:
    # The size that a sheet declares is often wrong, and would cut its rows short.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _lines(values: Any, formulas: Any, never_calculated: bool) -> Iterator[Line]:
    cell_count = 0
    with as_refusal():
        rows = zip(_rows(values), _rows(formulas) if formulas else repeat(()), strict=False)
        for number, (row, formula_row) in enumerate(rows, 1):
            cell_count += len(row)
            limits.check_extent(rows=number, cells=cell_count, most_cells=limits.MOST_CELLS)
            cells = ["" if cell.value is None else _text(cell) for cell in row]
            for index, formula in enumerate(formula_row):
                if formula.data_type == "f" and _has_no_value(row[index], never_calculated):
                    cells[index] = unsaved_formula()
            yield number, cells


def _has_no_value(cell: Any, never_calculated: bool) -> bool:
    if cell.value is None:
        # A formula that gives empty text has the type "str", and is a true blank.
        return bool(cell.data_type != "str")
    # Programs that cannot calculate save 0, and ask the spreadsheet to calculate on opening.
    return never_calculated and cell.value == 0


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPED_CONTROL.sub(lambda escape: chr(int(escape[1], 16)), value)
    if isinstance(value, list):
        return "".join(map(_run_text, value))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return stored_number(value, cell.number_format or "")
    if isinstance(value, datetime) and value.time() == time.min:
        value = value.date()
    return StoredDate(value.isoformat()) if isinstance(value, date) else str(value)


def _run_text(run: Any) -> str:
    is_raised = not isinstance(run, str) and run.font and run.font.vertAlign == "superscript"
    return raised(str(run)) if is_raised else str(run)
