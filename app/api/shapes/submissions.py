"""A submission, the review before it, and its comparison with another."""

from datetime import datetime
from typing import Self

from app.api.shapes.base import Reply, tonnes
from app.api.shapes.inventories import DoubtAnswer
from app.api.shapes.recalculations import Recalculation
from app.domain.inventory.account import FigureTally
from app.domain.inventory.recalculation.results import Cause, SeriesChange, YearChange
from app.domain.inventory.series_review import LikeDoubts, SeriesReview
from app.domain.inventory.shortfalls import JudgedYear
from app.domain.messages import Message
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.publication.cautions import rules_cautions
from app.records.publication.publishing import published_ids
from app.records.submissions.lookup import years_of
from app.records.tables import publication as tables


class ReviewedYear(Reply):
    year: int
    emissions_t: float | None
    complete: bool
    missing_pollutants: list[str]
    open_doubts: int | None
    accepted_gaps: int

    @classmethod
    def of(cls, year: JudgedYear, **more: object) -> Self:
        doubts, gaps, lacking = year.tally or FigureTally(None)
        return cls.read(
            year, open_doubts=doubts, accepted_gaps=gaps, missing_pollutants=lacking, **more
        )


class SubmittedYear(ReviewedYear):
    frozen_id: int
    """For `/frozen/{frozen_id}`."""
    published: bool


class Submission(Reply):
    """A range of years, frozen as one. It never changes."""

    id: int
    reference: str
    name: str
    note: str | None
    first_year: int
    last_year: int
    frozen_at: datetime
    frozen_by: str
    hash: str
    published: bool
    """Whether the public register shows every one of its years now."""
    years: list[SubmittedYear]
    cautions: list[str]
    """Where today's rules correct a year, or publishing it has just replaced later figures."""

    @classmethod
    def of(
        cls,
        db: Transaction,
        submission: tables.Submission,
        wording: Wording,
        *,
        older: Message | None = None,
    ) -> Self:
        shown, own = published_ids(db), years_of(db, submission)
        years = [
            SubmittedYear.of(each, frozen_id=each.id, published=each.id in shown) for each in own
        ]
        cautions = [wording.text(x) for x in (*rules_cautions(db, *own), older) if x]
        return cls.read(
            submission,
            years=years,
            published=all(each.published for each in years),
            cautions=cautions,
        )


class YearInDoubt(Reply):
    year: int
    figures: str
    effect_t: float
    message: str


class JointDoubt(Reply):
    """The doubts of one code, place and subject that are all open, or all have one answer."""

    key: str
    code: str
    nfr: str
    sector: str | None
    facility_id: str | None
    effect_t: float
    """That of its largest year."""
    years: list[YearInDoubt]
    answer: DoubtAnswer | None


class JointShortfall(Reply):
    code: str
    label: str
    years: list[int]
    most_missing_t: float | None
    reasons: list[str]
    """Those of its first year."""


class YearProblem(Reply):
    year: int
    message: str


class Review(Reply):
    can_be_frozen: bool
    """`false` while a year has no figure, or cannot be compiled."""
    years: list[ReviewedYear]
    problems: list[YearProblem]
    missing: list[JointShortfall]
    doubts: list[JointDoubt]

    @classmethod
    def of(cls, review: SeriesReview, wording: Wording) -> Self:
        text = wording.text
        return cls(
            can_be_frozen=review.can_be_frozen,
            years=[ReviewedYear.of(each) for each in review.years],
            problems=[YearProblem(year=y, message=text(x)) for y, x in review.problems.items()],
            missing=[
                JointShortfall.read(x, label=text(x.label), reasons=list(map(text, x.reasons)))
                for x in review.shortfalls
            ],
            doubts=[_joint(each, wording) for each in review.doubts],
        )


def _joint(alike: LikeDoubts, wording: Wording) -> JointDoubt:
    years = [
        YearInDoubt.read(doubt, year=year, message=wording.text(doubt.message))
        for year, doubt in alike.years.items()
    ]
    return JointDoubt.read(alike.largest, years=years)


class ComparedYear(Reply):
    year: int
    before_t: float | None
    after_t: float | None
    difference_t: float
    parts_t: dict[Cause, float]
    """They add up to `difference_t`."""
    comparable: bool
    """`false` where a side is incomplete: the difference is then in what was counted."""
    other_pollutants: list[str]
    """Those whose total differs. Only NMVOC is split by cause."""
    recalculation: Recalculation | None
    """`null` where no sector's NMVOC or verdict differs."""
    cautions: list[str]
    """Of a side that was frozen under rules which have since been corrected."""


class Comparison(Reply):
    before: int
    after: int
    """The ids of the two submissions."""
    years: list[ComparedYear]
    """Those that both have."""
    added_years: list[int]
    dropped_years: list[int]

    @classmethod
    def of(cls, compared: SeriesChange, wording: Wording, *, before: int, after: int) -> Self:
        years = [_compared(each, wording) for each in compared.years]
        return cls.read(compared, before=before, after=after, years=years)


def _compared(change: YearChange, wording: Wording) -> ComparedYear:
    return ComparedYear.read(
        change,
        before_t=change.before.emissions_t,
        after_t=change.after.emissions_t,
        difference_t=tonnes(change.difference_g),
        parts_t={cause: tonnes(grams) for cause, grams in change.parts_g.items()},
        cautions=[wording.text(each) for each in change.cautions],
        recalculation=change.explained and Recalculation.of(change.explained, wording),
    )
