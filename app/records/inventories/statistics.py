"""The national statistics that the agency has entered."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from sqlalchemy import Select, Text, delete, select, type_coerce

from app.domain.errors import InputError
from app.domain.inventory.doubts.series_moves import SeriesMove, by_series, series_move
from app.domain.inventory.phrases import shortlist, years_not_begun
from app.domain.inventory.planning.needed_series import unread_series
from app.domain.inventory.statistics import Statistic, check_statistic, given_twice, series_name
from app.domain.inventory.statistics_grid import misfit
from app.domain.messages import Message, msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.inventories.changes import begin_change
from app.records.inventories.library import factor_library
from app.records.inventories.options import thresholds_for
from app.records.inventories.plans import plan_in_use
from app.records.roles import Actor
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.inventories import StoredStatistic


@dataclass(frozen=True, slots=True)
class Replacement:
    before: Statistic
    after: Statistic


@dataclass(frozen=True, slots=True)
class StatisticsChange:
    added: tuple[Statistic, ...]
    changed: tuple[Replacement, ...]
    unchanged: tuple[Statistic, ...]

    @property
    def saved(self) -> list[Statistic]:
        return [*self.added, *(each.after for each in self.changed)]


@dataclass(frozen=True, slots=True, kw_only=True)
class StatisticEdit:
    series: str
    year: int
    seen: str
    """The `fingerprint` of the figure that the person had before them."""
    statistic: Statistic | None
    """None removes the figure."""


class StaleStatisticsError(ConflictError):
    def __init__(self, cells: Sequence[tuple[str, int]]) -> None:
        series = list(dict.fromkeys(name for name, _ in cells))
        super().__init__(
            msg(
                "Nothing was saved, as {series} now has a figure that you had not seen. "
                "It is shown in its row. Save again to replace it with yours.",
                series=shortlist(series),
            )
        )
        self.series, self.cells = series, cells


def list_statistics(db: Transaction, *, year: int | None = None) -> list[Statistic]:
    query = select(StoredStatistic).order_by(StoredStatistic.series, StoredStatistic.year)
    if year is not None:
        query = query.filter_by(year=year)
    return [row.statistic for row in db.scalars(query)]


def statistic_moves(db: Transaction, statistics: Sequence[Statistic]) -> list[SeriesMove]:
    """Those of these figures that are unlike their series, as it would be with them saved."""
    book = by_series([*list_statistics(db), *statistics])
    thresholds = cache(partial(thresholds_for, db))
    moves = (series_move(each, book[each.series], thresholds(each.year)) for each in statistics)
    return list(filter(None, moves))


def misfits(db: Transaction, statistics: list[Statistic]) -> dict[Statistic, Message]:
    """Of each series and unit, the first and the last figure: a plan may read only one."""
    plan, library = plan_in_use(db).plan, factor_library(db)
    unread = set(unread_series(plan, library, statistics))
    tried = {
        (each.series, each.unit, is_first): each
        for is_first in (False, True)
        for each in sorted(statistics, key=lambda each: each.year, reverse=is_first)
        if each.series not in unread
    }
    found = {
        each: misfit(each, plan=plan, library=library) for each in dict.fromkeys(tried.values())
    }
    return {each: problem for each, problem in found.items() if problem}


def plan_objections(db: Transaction, statistics: list[Statistic]) -> list[Message]:
    """For a script, whose figures are saved even where the plan in use cannot read them."""
    found = list(misfits(db, statistics).values())
    if unread := unread_series(plan_in_use(db).plan, factor_library(db), statistics):
        found.append(msg("The plan does not use the series {names}.", names=shortlist(unread)))
    return found + years_not_begun(statistics, db.today.year)


def compare_statistics(db: Transaction, statistics: Iterable[Statistic]) -> StatisticsChange:
    """What saving these would do."""
    stored = {(each.series, each.year): each for each in list_statistics(db)}
    seen: set[tuple[str, int]] = set()
    added, changed, unchanged = [], [], []
    for statistic in statistics:
        _check(statistic)
        key = statistic.series, statistic.year
        if key in seen:
            raise InputError(given_twice(statistic), field="series")
        seen.add(key)
        if key not in stored:
            added.append(statistic)
        elif stored[key] == statistic:
            unchanged.append(statistic)
        else:
            changed.append(Replacement(stored[key], statistic))
    return StatisticsChange(tuple(added), tuple(changed), tuple(unchanged))


def save_statistics(
    db: Transaction, actor: Actor | None, statistics: Iterable[Statistic]
) -> StatisticsChange:
    """Add or replace these figures, and leave the others. A second call changes nothing."""
    begin_change(db, actor)
    change = compare_statistics(db, statistics)
    for statistic in change.added:
        db.add(_row(statistic))
        _record(db, actor, statistic, now=_written(statistic))
    for each in change.changed:
        db.merge(_row(each.after))
        _record(db, actor, each.after, was=_written(each.before), now=_written(each.after))
    db.flush()
    return change


def edit_statistics(
    db: Transaction, actor: Actor | None, *, edits: Sequence[StatisticEdit]
) -> None:
    """All or none. Raises `StaleStatisticsError` rather than undo a change that nobody saw."""
    begin_change(db, actor)
    stored = {(each.series, each.year): each for each in list_statistics(db)}
    cells = [((edit.series, edit.year), edit) for edit in edits]
    stale = [
        cell
        for cell, edit in cells
        if fingerprint(stored.get(cell)) not in (edit.seen, fingerprint(edit.statistic))
    ]
    if stale:
        raise StaleStatisticsError(stale)
    save_statistics(db, actor, [edit.statistic for edit in edits if edit.statistic])
    for cell, edit in cells:
        if edit.statistic is None and (removed := stored.get(cell)):
            db.execute(delete(StoredStatistic).filter_by(series=edit.series, year=removed.year))
            _record(db, actor, removed, was=_written(removed))


def series_history(series: str) -> Select[AuditEntry]:
    """Who changed which of its figures, the latest first. `details` has `was` and `now`."""
    names_it = type_coerce(AuditEntry.details, Text).contains(
        f'"series":"{series}"', autoescape=True
    )
    return (
        select(AuditEntry)
        .where(AuditEntry.facility_id.is_(None), AuditEntry.event == Event.STATISTICS_CHANGED)
        .where(names_it)
        .order_by(AuditEntry.position.desc())
    )


def fingerprint(*statistics: Statistic | None) -> str:
    """Goes out with a form, to tell later whether what it showed has changed. Empty for nothing."""
    # A form field drops trailing zeros and line breaks, which must not pass for a change.
    shown = [
        (
            each.series,
            each.year,
            each.value.as_integer_ratio(),
            None if each.uncertainty_pct is None else each.uncertainty_pct.as_integer_ratio(),
            ["".join(text.split()) for text in (each.unit, each.source)],
        )
        for each in filter(None, statistics)
    ]
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16] if shown else ""


def _check(statistic: Statistic) -> None:
    if series_name(statistic.series) != statistic.series:
        raise ValueError("A series is stored under the name that `series_name` gives.")
    check_statistic(statistic)


def _row(statistic: Statistic) -> StoredStatistic:
    return StoredStatistic(
        series=statistic.series,
        year=statistic.year,
        value=statistic.value,
        unit=statistic.unit,
        source=statistic.source,
        uncertainty_pct=statistic.uncertainty_pct,
    )


def _written(statistic: Statistic) -> str:
    margin = "" if statistic.uncertainty_pct is None else f" ± {statistic.uncertainty_pct:f} %"
    source = f" ({statistic.source})" if statistic.source else ""
    return f"{statistic.value:f} {statistic.unit}{margin}{source}"


def _record(db: Transaction, actor: Actor | None, statistic: Statistic, **figures: str) -> None:
    details = {"series": statistic.series, **figures}
    record(db, Event.STATISTICS_CHANGED, actor, facility_id=None, year=statistic.year, **details)
