"""Add, change and remove the balances of a draft. Each takes a declaration from `open_draft`."""

from dataclasses import replace

from sqlalchemy import bindparam, select

from app.domain.balance.balance import Balance
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.declarations.assessment import FindingRemark
from app.domain.declarations.editing import Conflict, Edit, Entry, SharedEntries, merge
from app.domain.declarations.entries import MASS_FIELDS, to_balance, to_entries
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.quantities import MassUnit
from app.domain.reference.plant_activities import PlantActivity, find_plant_activity
from app.records.database import Transaction
from app.records.declarations.drafts.draft import (
    draft_rows,
    give_reasons,
    note_change,
    read_draft,
    write_now,
)
from app.records.errors import ConflictError, NotFoundError, or_not_found
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, DraftBalance

MOST_BALANCES = 200
_ACTIVITY_FIELDS = ("snap", "ied_activity", "ied_variant", "installation")
_ROW = select(DraftBalance).filter_by(
    id=bindparam("id"), declaration_id=bindparam("declaration_id")
)


def new_row(
    declaration: Declaration, balance: Balance, *, worksheets: Worksheets | None = None
) -> DraftBalance:
    return DraftBalance(
        declaration_id=declaration.id,
        unit=MassUnit.KG,
        entries=SharedEntries(to_entries(balance)),
        worksheets=worksheets or Worksheets(),
    )


def get_row(db: Transaction, declaration: Declaration, balance_id: int) -> DraftBalance:
    return or_not_found(db.scalar(_ROW, {"id": balance_id, "declaration_id": declaration.id}))


def row_among(rows: list[DraftBalance], balance_id: int) -> DraftBalance:
    for row in rows:
        if row.id == balance_id:
            return row
    raise NotFoundError


def stored_unit(row: DraftBalance) -> MassUnit | None:
    """The unit in which a balance's figures are shown, if it has any."""
    is_blank = row.entries.values.keys().isdisjoint(MASS_FIELDS) and row.worksheets == Worksheets()
    return None if is_blank else row.unit


def require_room(balance_count: int) -> None:
    if balance_count > MOST_BALANCES:
        raise InputError(msg("A declaration holds at most {most} balances.", most=MOST_BALANCES))


def add_balance(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    *,
    activity: PlantActivity,
    installation: str = "",
) -> DraftBalance:
    others = draft_rows(db, declaration)
    require_room(len(others) + 1)
    row = new_row(declaration, _identity(activity, installation, others))
    db.add(row)
    declaration.nil_reason = None
    note_change(db, actor, declaration)
    db.flush()
    return row


def change_activity(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    balance_id: int,
    *,
    activity: PlantActivity,
    installation: str = "",
) -> None:
    """Every entry stays, and so does the reason for each warning that is still the same."""
    row = get_row(db, declaration, balance_id)
    others = [other for other in draft_rows(db, declaration) if other is not row]
    chosen = to_entries(_identity(activity, installation, others))
    explained = {_about(x): x.reason for x in _remarks(db, declaration, row) if x.reason}

    # A variant means nothing under another activity, so it waits there for a return to its own.
    old = to_balance(row.entries.values)
    former = find_plant_activity(old.snap, old.ied_activity, old.ied_variant)
    if former:
        row.variants_aside = row.variants_aside | {former.key: old.ied_variant or ""}
    if variant := row.variants_aside.get(activity.key):
        chosen["ied_variant"] = variant
    values = {k: x for k, x in row.entries.values.items() if k not in _ACTIVITY_FIELDS}
    values |= {name: chosen[name] for name in _ACTIVITY_FIELDS if name in chosen}
    if activity.ied_activity != old.ied_activity:
        _swap_bat_sector(row, values, left=old.ied_activity, entered=activity.ied_activity)
    writers = {k: x for k, x in row.entries.writers.items() if k not in _ACTIVITY_FIELDS}
    row.entries = replace(row.entries, values=values, writers=writers)

    if explained:
        same = (x for x in _remarks(db, declaration, row) if _about(x) in explained)
        give_reasons(declaration, {each.key: explained[_about(each)] for each in same})
    note_change(db, actor, declaration)


def _swap_bat_sector(
    row: DraftBalance, values: dict[str, Entry], *, left: int | None, entered: int | None
) -> None:
    """Each item has sectors of its own, so this answer waits as a variant does."""
    sector = values.pop("bat_sector", "")
    row.variants_aside = row.variants_aside | {
        f"bat_sector {left}": sector if isinstance(sector, str) else ""
    }
    if sector := row.variants_aside.get(f"bat_sector {entered}", ""):
        values["bat_sector"] = sector


def _remarks(db: Transaction, declaration: Declaration, row: DraftBalance) -> list[FindingRemark]:
    parts = read_draft(db, declaration).parts
    return [remark for part in parts if part.row is row for remark in part.assessed.remarks]


def _about(remark: FindingRemark) -> object:
    return remark.finding.code, remark.finding.field, remark.finding.basis


def save_balance(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    row: DraftBalance,
    *,
    edit: Edit,
    unit: MassUnit,
) -> dict[str, Conflict]:
    """Saves all that it can. The fields in conflict keep the value that they had."""
    merged, conflicts = merge(row.entries, edit)
    if unit is not row.unit:
        row.unit = unit
    if merged != row.entries:
        write_now(db, row, entries=merged)
        note_change(db, actor, declaration)
    return conflicts


def remove_balance(
    db: Transaction, actor: Actor, declaration: Declaration, balance_id: int, *, version: int | None
) -> None:
    """`version` is that of the draft that was shown, so that no unseen work is deleted."""
    row = get_row(db, declaration, balance_id)
    if version not in (None, declaration.version):
        raise ConflictError(
            msg("Someone has changed the draft since you opened this page. Look at it again.")
        )
    db.delete(row)
    note_change(db, actor, declaration)


def _identity(activity: PlantActivity, installation: str, others: list[DraftBalance]) -> Balance:
    balance = Balance(
        snap=activity.snap,
        ied_activity=activity.ied_activity,
        ied_variant=activity.ied_variant,
        installation=installation,
    )
    if any(to_balance(other.entries.values).key == balance.key for other in others):
        raise InputError(
            msg(
                "This declaration already has a balance for this kind of activity. "
                "To add a second, give it an installation name of its own."
            ),
            field="installation",
        )
    return balance
