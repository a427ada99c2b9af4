"""The worksheet rows that were added, removed or changed."""

from dataclasses import dataclass

from app.domain.balance.description import Detail, cell_value
from app.domain.balance.worksheets.rows import Row, Worksheets, same_name
from app.domain.balance.worksheets.sheets import Sheet, sheets
from app.domain.differences.changes import DetailChange, Kind, changed_details, pair_up
from app.domain.messages import Message


@dataclass(frozen=True, slots=True)
class RowChange:
    kind: Kind
    name: str
    cells: tuple[DetailChange, ...]


@dataclass(frozen=True, slots=True)
class SheetChange:
    label: Message
    rows: tuple[RowChange, ...]


def sheet_changes(before: Worksheets | None, after: Worksheets | None) -> tuple[SheetChange, ...]:
    """Rows are known by their name, so that sorting a sheet changes nothing."""
    changes = []
    for sheet in sheets().values():
        pairs = pair_up(
            _filled_rows(sheet, before),
            _filled_rows(sheet, after),
            lambda row: row,
            lambda row: same_name(row.name),
        )
        rows = (_row_change(sheet, old, new) for old, new in pairs if old != new)
        if changed := tuple(row for row in rows if row.cells or row.kind is not Kind.CHANGED):
            changes.append(SheetChange(sheet.label, changed))
    return tuple(changes)


def _filled_rows(sheet: Sheet, worksheets: Worksheets | None) -> list[Row]:
    return [row for row in sheet.rows(worksheets or Worksheets()) if not sheet.is_blank(row)]


def _row_change(sheet: Sheet, before: Row | None, after: Row | None) -> RowChange:
    kind = Kind.ADDED if before is None else Kind.REMOVED if after is None else Kind.CHANGED
    old, new = before or sheet.row({}), after or sheet.row({})
    cells = changed_details(_cells(sheet, old), _cells(sheet, new))
    return RowChange(kind, new.name or old.name, cells)


def _cells(sheet: Sheet, row: Row) -> list[Detail]:
    values = sheet.values(row)
    return [
        Detail(column.heading, cell_value(column, values[column.name]))
        for column in sheet.columns
        if column.name != "name"
    ]
