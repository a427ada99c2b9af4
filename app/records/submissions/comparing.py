"""Explain, year by year and by cause, how one submission differs from another."""

from collections.abc import Iterator

from app.domain.errors import InputError
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import SeriesChange, YearChange, shows_a_change
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.long_work import Tell, tell_nobody, told
from app.records.publication.cautions import rules_cautions
from app.records.publication.frozen import forget_texts, grounds_of, result_of
from app.records.roles import Actor
from app.records.submissions.lookup import get_submission, previous_submission, years_of
from app.records.tables.publication import FrozenInventory, Submission


def compared_pair(
    db: Transaction, actor: Actor | None, *, before: int | None, after: int
) -> tuple[Submission, Submission]:
    """With no `before`, it is the submission that came before."""
    later = get_submission(db, actor, after)
    if before is not None:
        return get_submission(db, actor, before), later
    if (earlier := previous_submission(db, actor, later)) is None:
        raise InputError(
            msg("No earlier submission has these years. Name one to compare with."), field="before"
        )
    return earlier, later


def compare_submissions(
    db: Transaction, before: Submission, after: Submission, *, tell: Tell = tell_nobody
) -> SeriesChange:
    return SeriesChange(
        years=tuple(year_changes(db, before, after, tell=tell)),
        added_years=tuple(year for year in after.years if year not in before.years),
        dropped_years=tuple(year for year in before.years if year not in after.years),
    )


def year_changes(
    db: Transaction, before: Submission, after: Submission, *, tell: Tell = tell_nobody
) -> Iterator[YearChange]:
    """For each year that both have, the earliest first."""
    earlier = {each.year: each for each in years_of(db, before)}
    shared = [each for each in years_of(db, after) if each.year in earlier]
    for later in told(tell, msg("Comparing each year"), shared):
        yield _change(db, earlier[later.year], later)
        for each in (earlier[later.year], later):
            forget_texts(db, each)


def _change(db: Transaction, before: FrozenInventory, after: FrozenInventory) -> YearChange:
    was, now = result_of(before), result_of(after)
    explained, names = None, {}
    if shows_a_change(was, now):
        first, last = grounds_of(db, before), grounds_of(db, after)
        explained = explain_recalculation(
            first.snapshot, last.snapshot, before_result=was, after_result=now
        )
        sites = first.sites | last.sites
        named = (site.facility_id for part in explained.parts for site in part.sites)
        names = {key: sites[key].name for key in named if key in sites}
    return YearChange(
        year=after.year,
        before_id=before.id,
        after_id=after.id,
        before=was.total,
        after=now.total,
        explained=explained,
        site_names=names,
        cautions=tuple(rules_cautions(db, *dict.fromkeys((before, after)))),
    )
