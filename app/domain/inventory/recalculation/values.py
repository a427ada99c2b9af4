"""The statistics and library factors that differ, among those that the inventory uses."""

from collections.abc import Iterable
from contextlib import suppress
from typing import TypeVar

from app.domain.errors import InputError
from app.domain.inventory.methods.statistic_lookup import SeriesBook
from app.domain.inventory.options import Fill
from app.domain.inventory.recalculation.results import Amount, ValueChange
from app.domain.inventory.results import SectorResult
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.working import BasisKind, bases_of
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.abatement import AbatementTechnique
from app.domain.reference.library import FactorLibrary
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.rates import Rate

_Entry = TypeVar("_Entry", bound=Rate | AbatementTechnique)


def series_changes(
    before: Snapshot, after: Snapshot, users: Iterable[SectorResult]
) -> list[ValueChange]:
    books = [
        (SeriesBook(side.statistics, side.options.fill), side.year) for side in (before, after)
    ]
    changes = []
    for series, anchor in _series_read(users):
        readings = (book.read(series, anchor or year) for book, year in books)
        was, now = (Amount(float(r.amount), r.unit_text) if r else None for r in readings)
        if was != now:
            label = after.plan.series_label(series)
            if anchor:
                label = msg("{name} in {year}", name=label, year=anchor)
            changes.append(ValueChange(key=series, label=label, before=was, after=now))
    return changes


def factor_changes(
    before: Snapshot, after: Snapshot, users: Iterable[SectorResult], *, pinned: Iterable[str]
) -> list[ValueChange]:
    """`pinned` holds the plan's ids, of which `id@2010` keeps one year's value in any year."""
    names = {name.partition("@")[0]: name for name in pinned}
    others = {factor.id for factor in after.library.factors if factor.pollutant != NMVOC}
    changes = []
    for key in sorted({x.key for each in users for x in bases_of(each.steps, BasisKind.FACTOR)}):
        (_, was), (label, now) = (_look_up(side, names.get(key, key)) for side in (before, after))
        if was != now and key not in others:
            changes.append(ValueChange(key=key, label=label, before=was, after=now))
    return changes


def merged_library(before: FactorLibrary, after: FactorLibrary) -> FactorLibrary:
    """The later library, with what it dropped, which the earlier plan may still name."""
    return FactorLibrary(
        _merged(before.factors, after.factors),
        _merged(before.abatements, after.abatements),
        _merged(before.conversions, after.conversions),
    )


def _merged(before: tuple[_Entry, ...], after: tuple[_Entry, ...]) -> tuple[_Entry, ...]:
    kept = {entry.id for entry in after}
    return after + tuple(entry for entry in before if entry.id not in kept)


def _series_read(sectors: Iterable[SectorResult]) -> list[tuple[str, int]]:
    """Each with the anchor year that it is read for, or 0 for the inventory's own year."""
    read = {
        (basis.key, basis.year if each.splice and basis.year in each.splice.years else 0)
        for each in sectors
        for basis in bases_of(each.steps, BasisKind.STATISTIC)
    }
    return sorted((series, year or 0) for series, year in read)


def _look_up(snapshot: Snapshot, name: str) -> tuple[Message, Amount | None]:
    library, fill = snapshot.library, snapshot.options.fill is not Fill.NONE
    for find in (library.factor, library.conversion):
        with suppress(InputError):
            rate = find(name, year=snapshot.year, fill=fill)
            return rate.label, Amount(float(rate.value), str(rate.unit))
    with suppress(InputError):
        measure = library.abatement(name)
        return measure.label, Amount(float(measure.efficiency_pct), "%")
    return verbatim(name), None
