"""Bring the stored result of each formula in line with the cells that were filled.

LibreOffice, Excel's protected view and any script show the stored result without working it out
again. So each one that depends on a filled cell is recomputed, or else removed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token
from openpyxl.utils.cell import range_boundaries

from app.formats.annex_i.formulas import NotComputedError, evaluate, tokens_of
from app.formats.annex_i.sheet import CellPlace, Value, XmlSheet

_COMPUTED_REFERENCES = ("INDIRECT(", "OFFSET(")
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384


class Address(NamedTuple):
    sheet: str
    place: CellPlace


@dataclass(frozen=True, slots=True)
class _Range:
    sheet: str
    rows: range
    columns: range

    def holds(self, sheet: str, place: CellPlace) -> bool:
        return sheet == self.sheet and place.row in self.rows and place.column in self.columns


def refresh_totals(sheets: Mapping[str, XmlSheet]) -> list[Address]:
    """Add the new results to each sheet's edits. Return the formulas left without one."""
    stale = _stale_formulas(sheets)
    while computed := [address for address in list(stale) if _recompute(sheets, address, stale)]:
        stale.difference_update(computed)
    for name, place in stale:
        sheets[name].edits[place] = None
    return sorted(stale)


def _stale_formulas(sheets: Mapping[str, XmlSheet]) -> set[Address]:
    sources = {
        Address(name, place): list(_sources(sheets, name, cell.formula))
        for name, sheet in sheets.items()
        for place, cell in sheet.cells.items()
        if cell.formula is not None
    }
    stale: set[Address] = set()
    moved = {name: list(sheet.edits) for name, sheet in sheets.items() if sheet.edits}
    while moved:
        reached = [
            address
            for address, ranges in sources.items()
            if address not in stale and any(_touches(source, moved) for source in ranges)
        ]
        stale.update(reached)
        moved = {}
        for name, place in reached:
            moved.setdefault(name, []).append(place)
    return stale


def _touches(source: _Range | None, moved: Mapping[str, list[CellPlace]]) -> bool:
    if source is None:
        return True
    return any(source.holds(source.sheet, place) for place in moved.get(source.sheet, ()))


def _sources(sheets: Mapping[str, XmlSheet], name: str, formula: str) -> Iterator[_Range | None]:
    """`None` stands for cells that cannot be told from the formula, so may be any."""
    for token in tokens_of(formula):
        if token.type == Token.FUNC and token.value.upper().endswith(_COMPUTED_REFERENCES):
            yield None
        # A bracket at the start names another workbook, whose last known values must stay.
        elif token.subtype == Token.RANGE and not token.value.lstrip("'").startswith("["):
            yield _range(sheets, name, token.value)


def _range(sheets: Mapping[str, XmlSheet], name: str, reference: str) -> _Range | None:
    sheet, _, cells = reference.rpartition("!")
    sheet = sheet.strip("'").replace("''", "'") or name
    try:
        left, top, right, bottom = range_boundaries(cells)
    except ValueError:
        return None
    if sheet not in sheets or (":" not in cells and None in (left, top)):
        return None
    rows = range(top or 1, (bottom or _LAST_ROW) + 1)
    return _Range(sheet, rows, range(left or 1, (right or _LAST_COLUMN) + 1))


def _recompute(sheets: Mapping[str, XmlSheet], address: Address, stale: set[Address]) -> bool:
    sheet = sheets[address.sheet]
    formula = sheet.cells[address.place].formula or ""
    try:
        sheet.edits[address.place] = evaluate(formula, partial(_read, sheets, address.sheet, stale))
    except NotComputedError:
        return False
    return True


def _read(
    sheets: Mapping[str, XmlSheet], name: str, stale: set[Address], reference: str
) -> list[Value]:
    source = _range(sheets, name, reference)
    if source is None:
        raise NotComputedError
    sheet = sheets[source.sheet]
    if len(source.rows) * len(source.columns) <= len(sheet.cells):
        places = [CellPlace(row, column) for row in source.rows for column in source.columns]
    else:
        known = sheet.cells.keys() | sheet.edits.keys()
        places = [place for place in known if source.holds(source.sheet, place)]
    for place in places:
        unknown = sheet.has_formula(place) and sheet.value(place) is None
        failed = place in sheet.cells and sheet.cells[place].attributes.get("t") == "e"
        if unknown or failed or Address(source.sheet, place) in stale:
            raise NotComputedError
    return [sheet.value(place) for place in places]
