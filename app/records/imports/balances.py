"""Import past balances as approved revisions. They are checked, and no reasons are asked."""

from collections.abc import Callable, Sequence

from app.domain.balance.balance import SiteBalance
from app.domain.register import FacilityRecord
from app.records.campaigns.campaigns import list_campaigns
from app.records.database import Transaction
from app.records.declarations.revisions.writing import batch_hash
from app.records.imports.batches import in_batches, record_import
from app.records.imports.facilities import import_facilities
from app.records.imports.outcome import ImportTally
from app.records.imports.run import Run
from app.records.imports.stored import (
    Sites,
)
from app.records.imports.writing import write_revisions
from app.records.review.screening import refresh_screening
from app.records.roles import Actor

Progress = Callable[[int, int], object]
"""Is told how many declarations are done, and out of how many."""


def import_balances(
    db: Transaction,
    actor: Actor | None,
    rows: Sequence[SiteBalance],
    *,
    source: str,
    facilities: Sequence[FacilityRecord] | None = None,
    replace: bool = False,
    progress: Progress | None = None,
    may_fork: bool = False,
) -> list[ImportTally]:
    """Raises `DataError` with every error. `merge_year` says what is added, changed and kept.

    Unknown sites are made from `facilities`, or else from the rows. `source` names the files.
    With `may_fork`, a second process shares the checks of a large file.
    """
    tallies = import_sites_of(db, actor, rows, source=source, facilities=facilities)
    run = Run(db, rows, source=source, sites=Sites(db, {row.facility_id for row in rows}))
    run.merge(db, replace=replace)
    done, hashes = 0, []
    with run.outcomes(db.installation, may_fork=may_fork) as outcomes:
        for batch in in_batches(outcomes):
            ready = [each.ready for each in batch if each.ready]
            run.errors += [error for each in batch for error in each.errors]
            for each in ready:
                run.note_warnings(each.site_year, each.declaration)
            if not run.errors:
                hashes += write_revisions(db, actor, ready, run.stored)
            done += len(batch)
            if progress:
                progress(done, run.count)
    run.conclude()
    record_import(db, actor, run.tally, source=source, revisions_hash=batch_hash(hashes))
    # The background job sees to the earlier campaigns.
    if hashes and (campaigns := [x for x in list_campaigns(db) if x.year <= db.today.year]):
        refresh_screening(db, campaigns[0].year)
    return [*tallies, run.tally]


def import_sites_of(
    db: Transaction,
    actor: Actor | None,
    rows: Sequence[SiteBalance],
    *,
    source: str,
    facilities: Sequence[FacilityRecord] | None,
) -> list[ImportTally]:
    records = _named_sites(rows) if facilities is None else facilities
    return import_facilities(db, actor, records, source=source, overwrite=False)


def _named_sites(rows: Sequence[SiteBalance]) -> list[FacilityRecord]:
    """The latest year comes last, so that its details win."""
    by_year = sorted(rows, key=lambda row: row.year, reverse=True)
    named = dict.fromkeys((x.facility_id, x.facility_name, x.nace, x.area) for x in by_year)
    return [
        FacilityRecord(facility_id=facility_id, name=name, nace=nace, area=area)
        for facility_id, name, nace, area in reversed(named)
    ]
