"""The sheets of an ODS workbook.

Its XML is read as a stream. The libraries for it either hold the whole document, at many times its
size, or give a blank for a cell that shows an error.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias
from xml.sax.handler import ContentHandler, feature_namespaces
from xml.sax.xmlreader import AttributesNSImpl

from defusedxml.sax import make_parser

from app.domain.messages import msg
from app.formats.tables import limits
from app.formats.tables.archives import open_zip
from app.formats.tables.cells import SPREADSHEET_ERROR, Grid, Line, StoredDate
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

_CELLS = ("table-cell", "covered-table-cell")
_NOT_SHOWN = ("annotation", "frame", "custom-shape", "shapes")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_SHOWN_NUMBER = re.compile(r"[-−(]?\d(?:[\d\s.,'’]*\d)?(?:E[+-]?\d+)?\)?")
_DEEPEST = 100
_DAMAGED = msg(
    "This ODS workbook is damaged, or has a password. Save it as XLSX or CSV, without a password."
)


_Cell: TypeAlias = str | tuple[float, str]
"""A number waits with its format, at a fifth of the size of a `StoredNumber`."""


@dataclass
class _Sheet:
    name: str
    is_visible: bool
    rows: list[tuple[int, int, list[_Cell]]] = field(default_factory=list)
    """The number of each row that holds something, how often it repeats, and its cells."""
    merges: list[MergedCells] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def ods_grids(content: bytes) -> list[Grid]:
    """The visible sheets."""
    handler, parser = _Handler(), make_parser()
    parser.setFeature(feature_namespaces, True)
    parser.setContentHandler(handler)
    with as_refusal(_DAMAGED), open_zip(content) as archive:
        limits.check_unpacked_size(archive.getinfo("content.xml").file_size)
        with archive.open("content.xml") as part:
            parser.parse(part)
    return [
        Grid(
            sheet.name,
            partial(_merged_lines, sheet),
            hidden_rows=sheet.hidden_rows,
            hidden_columns=sheet.hidden_columns,
        )
        for sheet in handler.sheets
        if sheet.is_visible
    ]


def _merged_lines(sheet: _Sheet) -> Iterator[Line]:
    return with_merges(_lines(sheet), sheet.merges)


def _lines(sheet: _Sheet) -> Iterator[Line]:
    after = 1
    for first, repeats, cells in sheet.rows:
        for number in range(after, first + repeats):
            held = cells if number >= first else []
            yield number, [each if isinstance(each, str) else stored_number(*each) for each in held]
        after = first + repeats


class _Handler(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[_Sheet] = []
        self._open: list[tuple[str, dict[str, str]]] = []
        self._hidden_styles: set[str] = set()
        self._raised_styles: set[str] = set()
        self._cells: list[_Cell] = []
        self._text = ""
        self._row = self._column = self._muted = self._cell_count = self._row_count = 0

    def startElementNS(  # noqa: N802
        self, name: tuple[str | None, str], qname: str | None, attrs: AttributesNSImpl
    ) -> None:
        tag, values = name[1], {key[1]: value for key, value in attrs.items()}
        self._open.append((tag, values))
        if len(self._open) > _DEEPEST:
            raise ValueError("no spreadsheet nests so deep")
        self._muted += tag in _NOT_SHOWN
        if self._muted:
            return
        if tag in _CELLS:
            self._text = ""
        elif tag == "p":
            self._open[-2][1]["p"] = ""
            self.characters("\n" if self._text else "")
        elif tag in _SPACES:
            self.characters(_SPACES[tag])
        elif tag == "table-row":
            self._cells, self._column = [], 0
        elif tag == "table":
            is_visible = values.get("style-name") not in self._hidden_styles
            self.sheets.append(_Sheet(values.get("name", ""), is_visible))
            self._row = self._column = 0
        elif tag == "table-column":
            first, self._column = self._column, self._column + _count(values, "columns-repeated")
            if values.get("visibility", "visible") != "visible":
                last = min(self._column, WIDEST_LOOK)
                self.sheets[-1].hidden_columns.update(range(first + 1, last + 1))
        elif tag == "table-properties" and values.get("display") == "false":
            self._hidden_styles.add(self._open[-2][1].get("name", ""))
        elif tag == "text-properties" and re.match(r"super|[1-9]", values.get("text-position", "")):
            self._raised_styles.add(self._open[-2][1].get("name", ""))

    def characters(self, content: str) -> None:
        tag, values = self._open[-1]
        if not self._muted and tag not in _CELLS and len(self._text) <= limits.LONGEST_TEXT:
            is_raised = tag == "span" and values.get("style-name") in self._raised_styles
            self._text += raised(content) if is_raised else content

    def endElementNS(self, name: tuple[str | None, str], qname: str | None) -> None:  # noqa: N802
        tag, values = self._open.pop()
        if self._muted:
            self._muted -= tag in _NOT_SHOWN
        elif tag in _CELLS:
            self._end_cell(values)
        elif tag == "table-row":
            self._end_row(values)

    def _end_cell(self, values: dict[str, str]) -> None:
        first, repeats = self._column, _count(values, "columns-repeated")
        self._column += repeats
        if not (cell := _cell(values, self._text)):
            return
        if self._column > limits.MOST_COLUMNS:
            raise ValueError("a row is wider than any spreadsheet")
        self._cells += [""] * (first - len(self._cells)) + [cell] * repeats
        down, across = _count(values, "rows-spanned"), _count(values, "columns-spanned")
        if down * across > 1:
            merges = self.sheets[-1].merges
            merges.append(MergedCells(self._row + 1, first + 1, self._row + down, first + across))
            check_merges(len(merges))

    def _end_row(self, values: dict[str, str]) -> None:
        first, repeats = self._row + 1, _count(values, "rows-repeated")
        self._row += repeats
        if not self._cells:
            return
        self._cell_count += repeats * len(self._cells)
        # Empty rows count too, as far as each sheet's last filled one.
        above = self.sheets[-1].rows[-1:]
        self._row_count += first + repeats - (sum(above[0][:2]) if above else 1)
        limits.check_extent(
            rows=self._row_count, cells=self._cell_count, most_cells=limits.MOST_ODS_CELLS
        )
        self.sheets[-1].rows.append((first, repeats, self._cells))
        if values.get("visibility", "visible") != "visible":
            self.sheets[-1].hidden_rows.update(range(first, first + repeats))


def _count(values: dict[str, str], what: str) -> int:
    return max(int(values.get(f"number-{what}", 1)), 1)


def _cell(values: dict[str, str], text: str) -> _Cell:
    kind = values.get("value-type")
    if kind == "error" or SPREADSHEET_ERROR.fullmatch(text):
        return text if SPREADSHEET_ERROR.fullmatch(text) else "#VALUE!"
    if "date-value" in values:
        return StoredDate(values["date-value"].removesuffix("T00:00:00"))
    if "boolean-value" in values:
        return values["boolean-value"].upper()
    if kind in ("float", "percentage", "currency") and "value" in values:
        value = float(values["value"])
        if not math.isfinite(value):
            return "#NUM!"
        return value, _format_of(text, kind, value)
    # A formula that gives empty text has an empty paragraph, and is a true blank.
    return unsaved_formula() if "formula" in values and not (kind or "p" in values) else text


def _format_of(text: str, kind: str, value: float) -> str:
    """A number format that would show this text."""
    if kind == "percentage":
        return "0%"
    if not (digits := _SHOWN_NUMBER.search(text)):
        return ""
    whole = re.split(r"[.,]", re.sub(r"[^\d.,]|[.,](?=\d{3}\b)", "", digits[0]))[0]
    is_in_thousands = "E" not in digits[0] and len(whole) + 2 < len(f"{abs(value):.0f}")
    if (unit := text.replace(digits[0], "", 1).strip().replace('"', "")) or is_in_thousands:
        return f'0{"," if is_in_thousands else ""}"{unit}"'
    return re.sub(r"\d", "0", digits[0].replace(",", ".")) if re.match(r"0\d", digits[0]) else ""
