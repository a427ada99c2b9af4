"""Change the worksheets of a draft's balance. Each takes a declaration from `open_draft`."""

import secrets
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from app.domain.balance.worksheets.rows import Row
from app.domain.balance.worksheets.sheets import MOST_ROWS, TOO_MANY_ROWS, SheetDefinition
from app.domain.declarations.draft_sheets import DraftSheet, merge_cells, row_of
from app.domain.declarations.editing import Conflict, Edit
from app.domain.declarations.incoming_rows import Arrival, Arrived, bring_rows
from app.domain.errors import RefusalError
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.declarations.drafts.draft import note_change
from app.records.errors import ConflictError
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, DraftBalance, EditedSheet


@dataclass(frozen=True, slots=True, kw_only=True)
class SavedCells:
    sheet: DraftSheet
    conflicts: dict[str, Conflict]
    spared: list[str]
    """The rows that were to be removed, but that someone else has changed meanwhile."""


def new_row_id() -> str:
    return f"n{secrets.token_hex(6)}"


def read_sheet(db: Transaction, row: DraftBalance, sheet: SheetDefinition) -> DraftSheet:
    edited = db.get(EditedSheet, (row.id, sheet.name))
    return DraftSheet.of(sheet, row.worksheets, edited.edits if edited else None)


def save_cells(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    row: DraftBalance,
    sheet: SheetDefinition,
    *,
    edit: Edit,
    remove: Collection[str] = (),
) -> SavedCells:
    """Saves all that it can. A row is removed only if it holds just what this person saw."""
    stored = read_sheet(db, row, sheet)
    merged, conflicts = merge_cells(stored, edit)
    spared = [
        row_id
        for row_id in remove
        if any(edit.mine.get(name) != entry for name, entry in merged.cells([row_id]).items())
    ]
    gone = set(remove).difference(spared)
    merged = merged.without(gone)
    if merged != stored:
        store_sheet(db, actor, declaration, row, merged)
    conflicts = {name: each for name, each in conflicts.items() if row_of(name) not in gone}
    return SavedCells(sheet=merged, conflicts=conflicts, spared=spared)


def with_incoming_rows(stored: DraftSheet, rows: Sequence[Row], arrival: Arrival) -> Arrived:
    """What the sheet would become. `store_sheet` makes it so."""
    arrived = bring_rows(stored, {new_row_id(): row for row in rows}, arrival)
    _require_room(arrived.sheet)
    return arrived


def require_unchanged(stored: DraftSheet, seen_digest: str) -> None:
    if stored.digest != seen_digest:
        raise ConflictError(
            msg("The sheet has changed since you looked. Check this page again, then confirm.")
        )


def store_sheet(
    db: Transaction, actor: Actor, declaration: Declaration, row: DraftBalance, sheet: DraftSheet
) -> None:
    _require_room(sheet)
    row.worksheets = sheet.sheet.with_rows(row.worksheets, sheet.rows.values())
    db.merge(EditedSheet(balance_id=row.id, sheet=sheet.sheet.name, edits=sheet.edits))
    note_change(db, actor, declaration)
    db.flush()


def _require_room(sheet: DraftSheet) -> None:
    if len(sheet.rows) > MOST_ROWS:
        raise RefusalError(TOO_MANY_ROWS)
