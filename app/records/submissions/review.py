"""Review a range of years as they stand, and answer like doubts together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import func, select

from app.domain.campaigns.years import BASE_YEAR
from app.domain.errors import InputError
from app.domain.inventory.results import Inventory
from app.domain.inventory.series_review import SeriesReview
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.inventories.changes import begin_change
from app.records.inventories.compiling import (
    compile_in_turn,
    current_year,
    inventory_years,
)
from app.records.inventories.options import carry_forward
from app.records.inventories.review import seen_doubt, store_answer
from app.records.long_work import Store, Tell, tell_nobody, told
from app.records.roles import Actor
from app.records.tables.publication import Submission


@dataclass(frozen=True, slots=True, kw_only=True)
class JointAnswer:
    key: str
    figures: Mapping[int, str]
    """For each year that it answers, those that the person saw."""
    reason: str
    """A blank one withdraws the answer."""
    was: str | None = None
    """The answer that the person saw, where that is known, so that no colleague's is lost."""


def usual_years(db: Transaction) -> tuple[int, int]:
    """From where the last submission began, or else from the first year that has anything."""
    latest = select(func.max(Submission.id)).scalar_subquery()
    first = db.scalar(select(Submission.first_year).where(Submission.id == latest))
    last = current_year(db)
    known = (year for year in inventory_years(db) if year >= BASE_YEAR)
    return min(first or next(known, last), last), last


def review_years(
    db: Transaction, actor: Actor | None, years: Sequence[int], *, tell: Tell = tell_nobody
) -> SeriesReview:
    review = SeriesReview()
    for year, compiled in _compiled(db, actor, years, tell):
        if isinstance(compiled, Inventory):
            review.add(compiled)
        else:
            review.problems[year] = compiled.message
    return review


def answer_together(
    store: Store, actor: Actor | None, answers: Sequence[JointAnswer], *, tell: Tell = tell_nobody
) -> None:
    """All or none. Compiling holds up nobody: an answer lapses if its figures change meanwhile."""
    years = sorted({year for each in answers for year in each.figures})
    found = []
    with store.snapshot() as db:
        for year, compiled in _compiled(db, actor, years, tell):
            doubts = compiled.doubts if isinstance(compiled, Inventory) else None
            found += [
                (year, seen_doubt(doubts, key=each.key, figures=each.figures[year]), each)
                for each in answers
                if year in each.figures
            ]
    with store.writing() as db:
        begin_change(db, actor)
        for year, doubt, given in found:
            store_answer(db, actor, year, doubt, given.reason, was=given.was)


def carry_together(
    store: Store, actor: Actor | None, years: Sequence[int], code: str, *, tell: Tell = tell_nobody
) -> list[int]:
    """Carry a sector's missing sites in each year that lacks them, and return those years."""
    with store.snapshot() as db:
        lacking = review_years(db, actor, years, tell=tell).shortfalls
    missing = next((each.missing_sites for each in lacking if each.code == code), {})
    with store.writing() as db:
        for year, sites in missing.items():
            carry_forward(db, actor, year=year, facility_ids=sites)
    return list(missing)


def _compiled(
    db: Transaction, actor: Actor | None, years: Sequence[int], tell: Tell
) -> Iterator[tuple[int, Inventory | InputError]]:
    compiled = compile_in_turn(db, actor, years)
    return (next(compiled) for _ in told(tell, msg("Compiling each year"), years))
