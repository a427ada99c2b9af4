"""What the agency has asked for, year by year, where figures are missing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sqlalchemy import delete, select

from app.domain.inventory.account import Absence
from app.domain.inventory.options import Fill, Options, Stop
from app.domain.inventory.statistics import check_year
from app.domain.inventory.thresholds import (
    DEFAULT_DOUBT_THRESHOLDS,
    DOUBT_SETTINGS,
    DoubtThresholds,
)
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import required_text
from app.records.facilities.lookup import present_ids
from app.records.inventories.changes import begin_change
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.inventories import StoppedActivity, StoredThresholds, YearOptions


def options_for(db: Transaction, year: int) -> Options:
    """The year's own choices, with the stops and the thresholds that hold from an earlier year."""
    stopped = select(StoppedActivity).where(StoppedActivity.year <= year)
    stopped = stopped.order_by(
        StoppedActivity.facility_id, StoppedActivity.snap, StoppedActivity.year
    )
    stops = tuple(
        Stop(facility_id=row.facility_id, snap=row.snap, year=row.year, reason=row.reason)
        for row in db.scalars(stopped)
    )
    return replace(_chosen(db, year), stops=stops, thresholds=thresholds_for(db, year))


def thresholds_for(db: Transaction, year: int) -> DoubtThresholds:
    query = select(StoredThresholds.thresholds).where(StoredThresholds.first_year <= year)
    latest = query.order_by(StoredThresholds.first_year.desc()).limit(1)
    return db.scalar(latest) or DEFAULT_DOUBT_THRESHOLDS


def set_thresholds(
    db: Transaction, actor: Actor | None, *, year: int, thresholds: DoubtThresholds
) -> None:
    """They hold until a later year that has its own."""
    begin_change(db, actor)
    check_year(year)
    before = thresholds_for(db, year)
    changes = {
        name: f"{getattr(before, name)} → {getattr(thresholds, name)}"
        for name in DOUBT_SETTINGS
        if getattr(before, name) != getattr(thresholds, name)
    }
    if changes:
        db.merge(StoredThresholds(first_year=year, thresholds=thresholds))
        _record(db, actor, year, **changes)


def mark_stopped(
    db: Transaction, actor: Actor | None, *, year: int, absences: Sequence[Absence], reason: str
) -> None:
    """From this year on, until the site files the activity again."""
    begin_change(db, actor)
    reason = required_text(reason, msg("Say how you know that it has stopped."))
    for each in absences:
        db.merge(
            StoppedActivity(facility_id=each.facility_id, snap=each.snap, year=year, reason=reason)
        )
    if absences:
        _record(db, actor, year, stopped=_listed(absences), reason=reason)


def unmark_stopped(
    db: Transaction, actor: Actor | None, *, year: int, absences: Sequence[Absence]
) -> None:
    """For the earlier years of the same absence too."""
    begin_change(db, actor)
    for each in absences:
        marks = delete(StoppedActivity).filter_by(facility_id=each.facility_id, snap=each.snap)
        db.execute(marks.where(StoppedActivity.year.between(each.last_year + 1, year)))
    if absences:
        _record(db, actor, year, no_longer_stopped=_listed(absences))


def _listed(absences: Sequence[Absence]) -> str:
    return ", ".join(f"{each.facility_id} ({each.snap})" for each in absences)


def _chosen(db: Transaction, year: int) -> Options:
    row = db.get(YearOptions, year)
    if row is None or not row.options.carried_sites:
        return row.options if row else Options()
    # A site may have been merged into another since it was chosen.
    present = present_ids(db)
    carried = sorted({present.get(site, site) for site in row.options.carried_sites})
    return replace(row.options, carried_sites=tuple(carried))


def set_fill(db: Transaction, actor: Actor | None, *, year: int, fill: Fill) -> None:
    begin_change(db, actor)
    _save(db, actor, year, replace(_chosen(db, year), fill=fill), fill=fill.value)


def carry_forward(
    db: Transaction,
    actor: Actor | None,
    *,
    year: int,
    facility_ids: Iterable[str],
    carry: bool = True,
) -> None:
    """Start or stop carrying these sites. The choice made for any other stays as it is."""
    begin_change(db, actor)
    options, sites = _chosen(db, year), set(facility_ids)
    carried = {*options.carried_sites} | sites if carry else {*options.carried_sites} - sites
    details = {"carried" if carry else "no_longer_carried": ", ".join(sorted(sites))}
    _save(db, actor, year, replace(options, carried_sites=tuple(sorted(carried))), **details)


def _save(
    db: Transaction, actor: Actor | None, year: int, options: Options, **details: str
) -> None:
    check_year(year)
    if options != _chosen(db, year):
        db.merge(YearOptions(year=year, options=options))
        _record(db, actor, year, **details)


def _record(db: Transaction, actor: Actor | None, year: int, **details: str) -> None:
    db.flush()
    record(db, Event.INVENTORY_OPTIONS_CHANGED, actor, facility_id=None, year=year, **details)
