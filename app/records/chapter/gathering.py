"""Read a submission one year at a time, and keep of each only what its chapter may tell."""

from collections import defaultdict

from app.domain.inventory.chapter.chapter import Chapter, Issued
from app.domain.inventory.chapter.comparisons import comparisons
from app.domain.inventory.chapter.recalculations import (
    FrozenYear,
    ToldRecalculation,
    may_differ,
    told_recalculations,
)
from app.domain.inventory.chapter.telling import told_year
from app.domain.inventory.disclosure.public import review_disclosure
from app.domain.inventory.plan import Plan
from app.domain.inventory.results import Inventory
from app.domain.messages import msg
from app.language.catalogue import Language
from app.records.chapter.paragraphs import own_words
from app.records.database import Transaction
from app.records.long_work import Tell, tell_nobody, told
from app.records.publication.cautions import cautioned
from app.records.publication.frozen import forget_texts, grounds_of, result_of
from app.records.publication.publishing import listing_threshold_g
from app.records.roles import Actor
from app.records.submissions.lookup import get_submission, previous_submission, years_of
from app.records.tables.publication import FrozenInventory, Submission


def gather_chapter(
    db: Transaction,
    actor: Actor | None,
    submission_id: int,
    *,
    language: Language,
    second_plan: Plan,
    before: int | None = None,
    inputs_only: bool = False,
    tell: Tell = tell_nobody,
) -> Chapter:
    """`second_plan` gives the estimates that the last year's are set beside."""
    submission = get_submission(db, actor, submission_id)
    previous = previous_submission(db, actor, submission, chosen=before)
    earlier = {each.year: each for each in years_of(db, previous)} if previous else {}
    years, revised = [], defaultdict[str, list[ToldRecalculation]](list)
    for frozen in told(tell, msg("Reading each year"), years_of(db, submission)):
        now = _version(db, frozen, result_of(frozen), inputs_only)
        years.append(now.told)
        if old := earlier.get(frozen.year):
            if may_differ(was := result_of(old), now.inventory):
                for nfr, each in told_recalculations(
                    _version(db, old, was, inputs_only), now
                ).items():
                    revised[nfr].append(each)
            forget_texts(db, old)
        forget_texts(db, frozen)
    return Chapter(
        submission=_issued(submission),
        previous=_issued(previous) if previous else None,
        years=years,
        recalculations=dict(revised),
        comparisons=comparisons(now.inventory, now.snapshot, now.told, second=second_plan),
        own_words=own_words(db, submission, language),
        inputs_only=inputs_only,
        corrected_years=[each.year for each in cautioned(db, years_of(db, submission))],
    )


def _version(
    db: Transaction, frozen: FrozenInventory, inventory: Inventory, inputs_only: bool
) -> FrozenYear:
    grounds = grounds_of(db, frozen)
    disclosure = review_disclosure(
        inventory,
        grounds.as_placed,
        operators=grounds.operators,
        threshold_g=listing_threshold_g(db, frozen),
        inputs_only=inputs_only,
    )
    shown = told_year(inventory, grounds.as_placed, disclosure)
    return FrozenYear(inventory, grounds.as_placed, grounds.operators, shown)


def _issued(submission: Submission) -> Issued:
    return Issued(
        name=submission.name,
        reference=f"{submission.reference} {submission.hash[:12]}",
        frozen_at=submission.frozen_at,
        years=submission.years,
    )
