"""The agency adds and removes factors of its own."""

from collections.abc import Iterable

from app.domain.errors import RefusalError
from app.domain.inventory.planning.checks import require_runnable
from app.domain.messages import msg
from app.domain.reference.own_factors import FactorEntry, entry_of
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.inventories.changes import begin_change
from app.records.inventories.library import factor_library, list_own_factors
from app.records.inventories.plans import plan_in_use
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.inventories import OwnFactor


def add_factors(db: Transaction, actor: Actor | None, entries: Iterable[FactorEntry]) -> int:
    """Returns how many were new: one that is stored already, exactly as given, is passed over."""
    begin_change(db, actor)
    stored = {entry_of(row.entry.factor()) for row in list_own_factors(db)}
    new = [entry for entry in entries if entry_of(entry.factor()) not in stored]
    factor_library(db).extended_with(entry.factor() for entry in new)
    for entry in new:
        db.add(OwnFactor(entry=entry))
        _record(db, actor, "added", entry)
    db.flush()
    return len(new)


def find_factor(db: Transaction, row_id: int) -> OwnFactor | None:
    return db.get(OwnFactor, row_id)


def replace_factor(db: Transaction, actor: Actor | None, row_id: int, entry: FactorEntry) -> None:
    """The factor gets a new row, so that a page which shows the old one can change nothing."""
    _remove(db, actor, row_id)
    add_factors(db, actor, [entry])
    _require_plan_still_sound(db)


def remove_factor(db: Transaction, actor: Actor | None, row_id: int) -> None:
    _remove(db, actor, row_id)
    _require_plan_still_sound(db)


def _remove(db: Transaction, actor: Actor | None, row_id: int) -> None:
    begin_change(db, actor)
    if (row := find_factor(db, row_id)) is None:
        raise ConflictError(
            msg("Someone has changed or removed this factor. Look at your factors again.")
        )
    db.delete(row)
    db.flush()
    _record(db, actor, "removed", row.entry)


def _require_plan_still_sound(db: Transaction) -> None:
    try:
        require_runnable(plan_in_use(db).plan, factor_library(db))
    except RefusalError as error:
        raise ConflictError(
            msg(
                "The plan in use needs this factor. Change the plan first. {problem}",
                problem=error.message,
            )
        ) from error


def _record(db: Transaction, actor: Actor | None, change: str, entry: FactorEntry) -> None:
    record(
        db,
        Event.FACTORS_CHANGED,
        actor,
        change=change,
        factor=entry.factor().row_id,
        value=f"{entry.value:f} {entry.unit}",
        source=entry.source,
    )
