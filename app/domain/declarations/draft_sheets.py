"""A worksheet while it is edited. Each row has an id, which holds when others come and go."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from app.domain.balance.worksheets.rows import Row, Worksheets
from app.domain.balance.worksheets.sheets import ColumnKind, SheetDefinition, Value
from app.domain.balance.worksheets.working import CellAddress
from app.domain.declarations.editing import (
    OTHER_UNIT,
    Conflict,
    Edit,
    Entry,
    SharedEntries,
    Unread,
    Writer,
    fingerprint,
    merge,
)
from app.domain.declarations.entries import decimal_entry

# The columns whose figures mean nothing without another cell of their row.
_FIGURES_IN = {
    "unit": ("purchased", "opening_stock", "closing_stock", "returned", "amount"),
    "reading": ("concentration_mg_nm3", "inlet_mg_nm3", "outlet_mg_nm3"),
}


@dataclass(frozen=True, slots=True)
class SheetEdits:
    """What editing adds to the rows themselves. Cells are named by `cell_name`."""

    row_ids: tuple[str, ...]
    unread: dict[str, Unread] = field(default_factory=dict)
    writers: dict[str, Writer] = field(default_factory=dict)


def cell_name(row_id: str, column: str) -> str:
    return f"{row_id}-{column}"


def row_of(cell: str) -> str:
    return cell.partition("-")[0]


def cell_entry(value: Value) -> str | None:
    if isinstance(value, Decimal):
        return decimal_entry(value)
    return " ".join((value or "").split()) or None


@dataclass(frozen=True, slots=True, kw_only=True)
class DraftSheet:
    sheet: SheetDefinition
    rows: dict[str, Row]
    """By id, in order. A cell that could not be read is blank here."""
    unread: dict[str, Unread] = field(default_factory=dict)
    writers: dict[str, Writer] = field(default_factory=dict)

    @classmethod
    def of(
        cls, sheet: SheetDefinition, worksheets: Worksheets, edits: SheetEdits | None
    ) -> "DraftSheet":
        rows = sheet.rows(worksheets)
        edits = edits or SheetEdits(tuple(f"r{number}" for number in range(1, len(rows) + 1)))
        by_id = dict(zip(edits.row_ids, rows, strict=True))
        return cls(sheet=sheet, rows=by_id, unread=edits.unread, writers=edits.writers)

    @property
    def edits(self) -> SheetEdits:
        return SheetEdits(tuple(self.rows), self.unread, self.writers)

    @property
    def digest(self) -> str:
        """Changes with any row, so that nobody replaces or removes rows that they have not seen."""
        typed = {name: entry.text for name, entry in self.unread.items()}
        rows = {row_id: self.sheet.values(row) for row_id, row in self.rows.items()}
        return hashlib.sha256(repr((rows, typed)).encode()).hexdigest()[:32]

    def cell_names(self, row_id: str) -> list[str]:
        return [cell_name(row_id, column.name) for column in self.sheet.columns]

    def cells(self, row_ids: Iterable[str]) -> dict[str, Entry]:
        """The cells of some rows, but for the blank ones."""
        cells: dict[str, Entry] = {}
        for row_id in filter(self.rows.__contains__, row_ids):
            for column, value in self.sheet.values(self.rows[row_id]).items():
                name = cell_name(row_id, column)
                if entry := self.unread.get(name) or cell_entry(value):
                    cells[name] = entry
        return cells

    def unread_cells(self) -> Iterator[tuple[CellAddress, Unread]]:
        numbers = {row_id: number for number, row_id in enumerate(self.rows, 1)}
        for name, entry in self.unread.items():
            row_id, _, column = name.partition("-")
            yield CellAddress(self.sheet.name, numbers[row_id], column), entry

    def rows_as_typed(self) -> list[Row]:
        """For a download, in which a cell that could not be read must not turn into a blank."""
        rows = dict(self.rows)
        for name, entry in self.unread.items():
            row_id, _, column = name.partition("-")
            rows[row_id] = self.sheet.row(self.sheet.values(rows[row_id]) | {column: entry.text})
        return list(rows.values())

    def unfilled(self) -> list[str]:
        """The rows that hold no more than what carries over from last year."""
        yearly = {c.name for c in self.sheet.columns if not c.carries_over} - {"opening_stock"}
        if not yearly or not self.sheet.column("name").carries_over:
            return []
        being_typed = set(map(row_of, self.unread))
        return [
            row_id
            for row_id, row in self.rows.items()
            if row_id not in being_typed and all(getattr(row, x) in (None, "") for x in yearly)
        ]

    def without(self, row_ids: Collection[str]) -> "DraftSheet":
        gone = set(row_ids)
        return replace(
            self,
            rows={row_id: row for row_id, row in self.rows.items() if row_id not in gone},
            unread={k: entry for k, entry in self.unread.items() if row_of(k) not in gone},
            writers={k: writer for k, writer in self.writers.items() if row_of(k) not in gone},
        )


def merge_cells(stored: DraftSheet, edit: Edit) -> tuple[DraftSheet, dict[str, Conflict]]:
    """Cell by cell. A row that the page was never given is new, and goes at the end."""
    row_ids = list(dict.fromkeys(map(row_of, edit.mine)))
    removed = {row_of(name) for name, given in edit.base.items() if given} - stored.rows.keys()
    mine = {name: entry for name, entry in edit.mine.items() if row_of(name) not in removed}
    before = SharedEntries(stored.cells(row_ids), stored.writers)
    kept = replace(edit, mine=mine)
    held = dict.fromkeys(_at_odds_over_units(before, kept), OTHER_UNIT)
    after, conflicts = merge(before, replace(kept, base={**edit.base, **held}))
    for row_id in removed.intersection(row_ids):
        conflicts |= _conflicts_with_removal(stored.cell_names(row_id), edit)

    changed = {row_of(k) for k in mine if before.values.get(k) != after.values.get(k)}
    rows = {x: _row(stored, x, after.values) for x in row_ids if x in changed}
    unread = {name: entry for name, entry in stored.unread.items() if row_of(name) not in changed}
    unread |= {name: entry for name, entry in after.values.items() if isinstance(entry, Unread)}
    return replace(stored, rows=stored.rows | rows, unread=unread, writers=after.writers), conflicts


def _at_odds_over_units(stored: SharedEntries, edit: Edit) -> Iterator[str]:
    """If one person changes a row's unit and another a figure in it, 5 kg would merge into 5 t."""
    merged, conflicts = merge(stored, edit)
    differing = {name for name, entry in edit.mine.items() if entry != stored.values.get(name)}
    mine = {name for name in differing if merged.values.get(name) != stored.values.get(name)}
    # Those already put to this person are settled one by one.
    theirs = differing - mine - {name for name, x in conflicts.items() if x.is_about_unit}
    for row_id in set(map(row_of, mine)) & set(map(row_of, theirs)):
        for column, columns in _FIGURES_IN.items():
            unit, figures = cell_name(row_id, column), {cell_name(row_id, x) for x in columns}
            is_mine = unit in mine and unit in stored.values and figures & theirs
            if is_mine or (unit in theirs and edit.mine[unit]):
                yield from mine & {unit, *figures}


def _conflicts_with_removal(names: list[str], edit: Edit) -> dict[str, Conflict]:
    """To bring the row back unasked could count it twice, as after a file replaced the sheet."""
    mine = {name: edit.mine.get(name) for name in names}
    untouched = all(fingerprint(entry) == edit.base.get(name, "") for name, entry in mine.items())
    if untouched or not any(mine.values()):
        return {}
    return {name: Conflict(mine=x, theirs=None, their_name=None) for name, x in mine.items()}


def _row(stored: DraftSheet, row_id: str, cells: Mapping[str, Entry]) -> Row:
    sheet = stored.sheet
    values: dict[str, Value] = {column.name: None for column in sheet.columns}
    for column in sheet.columns:
        if isinstance(entry := cells.get(cell_name(row_id, column.name)), str):
            values[column.name] = Decimal(entry) if column.kind is ColumnKind.NUMBER else entry
    return sheet.changed(stored.rows.get(row_id) or sheet.row({}), values)
