"""Find submissions, and read their years one at a time."""

from collections.abc import Iterator, Sequence

from sqlalchemy import Select, select
from sqlalchemy.orm import undefer

from app.domain.errors import InputError
from app.domain.inventory.statistics import check_year
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.publication.frozen import forget_texts, require_publisher
from app.records.roles import Actor
from app.records.tables.publication import FrozenInventory, Submission

MOST_YEARS = 100


def year_range(first_year: int, last_year: int) -> range:
    check_year(first_year, field="first_year")
    check_year(last_year, field="last_year")
    if last_year < first_year:
        raise InputError(msg("The last year cannot come before the first."), field="last_year")
    if last_year - first_year >= MOST_YEARS:
        raise InputError(
            msg("A submission has at most {most} years.", most=MOST_YEARS), field="first_year"
        )
    return range(first_year, last_year + 1)


def submissions(actor: Actor | None) -> Select[Submission]:
    """The latest first."""
    require_publisher(actor)
    return select(Submission).order_by(Submission.id.desc())


def get_submission(db: Transaction, actor: Actor | None, submission_id: int) -> Submission:
    return or_not_found(db.scalar(submissions(actor).filter_by(id=submission_id)))


def earlier_submissions(actor: Actor | None, submission: Submission) -> Select[Submission]:
    """Those before it that share a year with it, the latest first."""
    return submissions(actor).where(
        Submission.id < submission.id,
        Submission.first_year <= submission.last_year,
        Submission.last_year >= submission.first_year,
    )


def previous_submission(
    db: Transaction, actor: Actor | None, submission: Submission, *, chosen: int | None = None
) -> Submission | None:
    """The latest by default, though that may be a draft which was never sent."""
    earlier = earlier_submissions(actor, submission)
    if chosen is None:
        return db.scalar(earlier.limit(1))
    if (found := db.scalar(earlier.filter_by(id=chosen))) is None:
        raise InputError(
            msg(
                "Compare with a submission that was frozen before “{name}”, and shares a year "
                "with it.",
                name=submission.name,
            ),
            field="before",
        )
    return found


def years_of(db: Transaction, submission: Submission) -> Sequence[FrozenInventory]:
    """The earliest first. For lists: a year's stored texts are read only when asked for."""
    query = select(FrozenInventory).filter_by(submission_id=submission.id)
    return db.scalars(query.order_by(FrozenInventory.year)).all()


def last_years(db: Transaction, submission: Submission, count: int) -> Sequence[FrozenInventory]:
    """The latest first, with their results."""
    query = select(FrozenInventory).filter_by(submission_id=submission.id)
    query = query.options(undefer(FrozenInventory.result_json))
    return db.scalars(query.order_by(FrozenInventory.year.desc()).limit(count)).all()


def each_year(db: Transaction, submission: Submission) -> Iterator[FrozenInventory]:
    """For `result_of` and `grounds_of`. A year's stored texts are dropped when the next comes."""
    for frozen in years_of(db, submission):
        yield frozen
        forget_texts(db, frozen)
