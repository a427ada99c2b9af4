"""One review of a range of years, from which they are frozen as a submission."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.domain.errors import InputError
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import Message, msg
from app.formats.inventory.figures import totals_by_year
from app.records.inventories.plans import plan_in_use
from app.records.inventories.review import accept_gaps
from app.records.publication.live import population_notice
from app.records.submissions.freezing import freeze_submission
from app.records.submissions.lookup import year_range
from app.records.submissions.review import (
    JointAnswer,
    answer_together,
    carry_together,
    review_years,
    usual_years,
)
from app.web.access import Publisher
from app.web.agency.inventory import ChosenYear
from app.web.agency.layout import naming_sites
from app.web.agency.links import LiveLinks
from app.web.agency.review import AnswerForm, GapsForm, changed_answers, read_answer
from app.web.forms import Line, Text, Year, changes_saved
from app.web.progress import Task, in_background
from app.web.submissions.overview import show_submissions
from app.web.visit import Visit

router = APIRouter(prefix="/submissions")


class YearsForm(BaseModel):
    first_year: Year
    last_year: Year


class FreezeForm(YearsForm):
    name: Line
    note: Text | None = None


class CarryForm(BaseModel):
    sector: Line


class JointAnswerForm(AnswerForm):
    figures: Annotated[str, Field(pattern=r"^([12][0-9]{3}:[0-9a-f]{16} ?){1,100}$")]
    """For each year, those that the page showed."""
    apart: list[Year] = Field(default_factory=list)


@router.get("/review")
def show_submission_review(
    visit: Publisher, first_year: ChosenYear = None, last_year: ChosenYear = None
) -> Response:
    with visit.attempt():
        first, last = usual_years(visit.db)
        years = year_range(first_year or min(first, last_year or last), last_year or last)
        return in_background(visit, msg("Reviewing the years"), partial(_review, visit, years))
    return show_submissions(visit)


def _review(visit: Visit, years: range, task: Task) -> Response:
    with task.snapshot() as db:
        review, kept = review_years(db, visit.actor, years, tell=task.tell), plan_in_use(db)
        names = {each.name for each in review.doubts}
        return visit.page(
            "submissions/review.html",
            span={"first_year": years[0], "last_year": years[-1]},
            review=review,
            points=open_years(review.years),
            drawing=totals_by_year([(msg("NMVOC emissions"), review.years)], visit.wording),
            unplaced=[visit.form[f"reason-{x}"] for x in changed_answers(visit) if x not in names],
            read_at=db.now,
            no_population=population_notice(db),
            kept=kept,
            links_of=partial(LiveLinks, visit.url, plan_key=kept.key),
            display=naming_sites(
                db, visit.wording, (x for y in review.shortfalls for x in y.reasons)
            ),
        )


def _changing(visit: Visit, change: Callable[[Visit, range, Task], Response]) -> Response:
    """After a refusal, the review shows again with all that was typed."""

    def work(task: Task) -> Response:
        with visit.attempt():
            return change(visit, years, task)
        return _review(visit, years, task)

    with visit.attempt():
        years = year_range(**visit.read(YearsForm).model_dump())
        title = msg("Submission of {years}", years=year_spans(years))
        return in_background(visit, title, work)
    return show_submissions(visit)


@router.post("/review/answers")
def save_joint_answers(visit: Publisher) -> Response:
    return _changing(visit, _save_answers)


def _save_answers(visit: Visit, years: range, task: Task) -> Response:
    answers = [_answer(visit, name) for name in changed_answers(visit)]
    answer_together(task, visit.actor, answers, tell=task.tell)
    return _back(visit, years, changes_saved(sum(len(each.figures) for each in answers)))


def _answer(visit: Visit, name: str) -> JointAnswer:
    form = read_answer(visit, JointAnswerForm, name)
    shown = {int(each[:4]): each[5:] for each in form.figures.split()}
    if not (figures := {year: each for year, each in shown.items() if year not in form.apart}):
        raise InputError(
            msg("Every year is left out of this answer. Keep at least one."), field=f"reason-{name}"
        )
    return JointAnswer(
        key=name.partition("-")[0], figures=figures, reason=form.reason, was=form.was
    )


@router.post("/review/gaps")
def accept_submission_gaps(visit: Publisher) -> Response:
    return _changing(visit, _accept_gaps)


def _accept_gaps(visit: Visit, years: range, task: Task) -> Response:
    with task.writing() as db:
        key = accept_gaps(db, visit.actor, years=years, **visit.read(GapsForm).model_dump())
    said = msg("The plan “{plan}” now accepts the gap.", plan=key)
    return _back(visit, years, said)


@router.post("/review/carry")
def carry_submission_sites(visit: Publisher) -> Response:
    return _changing(visit, _carry)


def _carry(visit: Visit, years: range, task: Task) -> Response:
    carried = carry_together(task, visit.actor, years, visit.read(CarryForm).sector, tell=task.tell)
    said = (
        msg("The missing sites are now carried forward for {years}.", years=year_spans(carried))
        if carried
        else msg("Nothing has changed.")
    )
    return _back(visit, years, said)


@router.post("")
def freeze_years(visit: Publisher) -> Response:
    return _changing(visit, _freeze)


def _freeze(visit: Visit, _years: range, task: Task) -> Response:
    choices = visit.read(FreezeForm).model_dump()
    submission = freeze_submission(task, visit.actor, **choices, tell=task.tell)
    return visit.go_to(
        "show_submission",
        msg("The submission is frozen. It stays private until you publish it."),
        submission_id=submission.id,
    )


def _back(visit: Visit, years: range, done: Message) -> Response:
    return visit.go_to("show_submission_review", done, first_year=years[0], last_year=years[-1])
