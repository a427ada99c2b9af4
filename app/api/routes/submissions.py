"""Review a range of years, freeze them as one, and compare, export and publish them."""

from http import HTTPStatus
from typing import Annotated

from fastapi import Query, Response, UploadFile
from pydantic import Field

from app.api.access import Publisher
from app.api.long_calls import MAY_BE_UNDER_WAY, LongCall, Prefer, json_reply
from app.api.paging import Page, WantedPage
from app.api.routes.frozen import SentPublication
from app.api.routes.frozen_exports import AnnexI, WantedAnnexI
from app.api.routing import api_router, replies_with
from app.api.shapes.base import Code, Line, Sent, SentYear, Text, Year
from app.api.shapes.submissions import Comparison, Review, Submission
from app.domain.messages import msg
from app.exchange.annex_i import read_annex_years
from app.exchange.inventory_exports import SubmissionTable, submission_download
from app.formats.annex_i.changes import folded
from app.records.publication.publishing import caution_if_older
from app.records.submissions import freezing, publishing
from app.records.submissions.comparing import compare_submissions, compared_pair
from app.records.submissions.lookup import (
    MOST_YEARS,
    get_submission,
    submissions,
    year_range,
    years_of,
)
from app.records.submissions.review import JointAnswer, answer_together, review_years
from app.serving.downloads import CSV, XLSX
from app.serving.long_requests import Work
from app.serving.table_downloads import TableFormat

router = api_router("/submissions", tag="Submissions")


class SubmissionPage(Page[Submission]):
    pass


class SentSubmission(Sent):
    first_year: SentYear
    last_year: SentYear
    name: Line = Field(examples=["February submission"])
    """Unique, so that a repeated call cannot freeze twice."""
    note: Text | None = None


class WantedYears(Sent):
    first_year: Year = Field(examples=[2019])
    last_year: Year = Field(examples=[2019])


class SentFigures(Sent):
    year: SentYear
    figures: Code = Field(examples=["9a1d3c0b7e5f2468"])
    """As the review has them, so that nobody answers for figures that came later."""


class SentJointAnswer(Sent):
    key: Code = Field(examples=["5f0c6f1f0a3b9d21"])
    years: list[SentFigures] = Field(min_length=1, max_length=MOST_YEARS)
    reason: Text = Field(examples=["Three sites make up the whole sector."])
    """A blank one withdraws the answer."""
    was: Text | None = None
    """The answer that you read, or "" for none. If a colleague has changed it, you get 409.
    Without it, you can change only an answer of your own."""


class SentJointAnswers(Sent):
    answers: list[SentJointAnswer] = Field(max_length=500)


class WantedEarlier(Sent):
    before: int | None = Field(default=None, ge=1, le=999_999_999)
    """A submission's id. By default, the latest earlier one that shares a year with this one."""


class WantedSubmissionTable(Sent):
    table: SubmissionTable = SubmissionTable.SECTORS
    format: TableFormat = "csv"


class WantedWholeAnnexI(WantedAnnexI):
    activity: bool = True
    """Fill the activity columns, where a category has one activity that may be told."""


@router.get("", summary="List the submissions, the latest first")
def list_submissions(call: Publisher, wanted: WantedPage) -> SubmissionPage:
    rows = wanted.fetch(call.db, submissions(call.actor))
    return SubmissionPage.of(wanted, rows, lambda row: Submission.of(call.db, row, call.wording))


@router.get(
    "/review",
    summary="Review a range of years as they stand",
    response_model=Review,
    responses=MAY_BE_UNDER_WAY,
)
def review_submission(
    call: Publisher, wanted: Annotated[WantedYears, Query()], prefer: Prefer = None
) -> Response:
    """What is missing and in doubt, the largest first, with like doubts together."""
    years = year_range(**wanted.model_dump())

    def review(work: Work) -> Response:
        with work.snapshot() as db:
            found = review_years(db, call.actor, years, tell=work.tell)
        return json_reply(Review.of(found, call.wording))

    return LongCall(call, prefer, msg("Reviewing the years"), review)


@router.put(
    "/review/answers",
    summary="Answer doubts, each for many years",
    status_code=204,
    responses=MAY_BE_UNDER_WAY,
)
def answer_joint_doubts(call: Publisher, sent: SentJointAnswers, prefer: Prefer = None) -> Response:
    """All or none."""
    answers = [
        JointAnswer(
            key=x.key, figures={y.year: y.figures for y in x.years}, reason=x.reason, was=x.was
        )
        for x in sent.answers
    ]

    def answer(work: Work) -> Response:
        answer_together(work, call.actor, answers, tell=work.tell)
        return Response(status_code=HTTPStatus.NO_CONTENT)

    return LongCall(call, prefer, msg("Saving the answers"), answer)


@router.post(
    "",
    summary="Freeze a range of years",
    status_code=201,
    response_model=Submission,
    responses=MAY_BE_UNDER_WAY,
)
def freeze_submission(call: Publisher, sent: SentSubmission, prefer: Prefer = None) -> Response:
    """Every year from one moment, or none. Each is then a frozen inventory too."""

    def freeze(work: Work) -> Response:
        frozen = freezing.freeze_submission(work, call.actor, **sent.model_dump(), tell=work.tell)
        with work.reading() as db:
            reply = Submission.of(db, frozen, call.wording)
        return json_reply(reply, HTTPStatus.CREATED, Location=f"{router.prefix}/{frozen.id}")

    return LongCall(call, prefer, msg("Freezing the submission"), freeze)


@router.get("/{submission_id:int}", summary="Read a submission")
def read_submission(call: Publisher, submission_id: int) -> Submission:
    return Submission.of(call.db, get_submission(call.db, call.actor, submission_id), call.wording)


@router.get(
    "/{submission_id:int}/comparison",
    summary="Explain how it differs from another, by year and cause",
    response_model=Comparison,
    responses=MAY_BE_UNDER_WAY,
)
def compare_submission(
    call: Publisher,
    submission_id: int,
    wanted: Annotated[WantedEarlier, Query()],
    prefer: Prefer = None,
) -> Response:
    before, after = compared_pair(call.db, call.actor, before=wanted.before, after=submission_id)

    def compare(work: Work) -> Response:
        with work.snapshot() as db:
            compared = compare_submissions(db, before, after, tell=work.tell)
        return json_reply(Comparison.of(compared, call.wording, before=before.id, after=after.id))

    return LongCall(call, prefer, msg("Comparing the submissions"), compare)


@router.get(
    "/{submission_id:int}/download",
    summary="Export a table of all its years",
    **replies_with(CSV, XLSX),
)
def export_submission(
    call: Publisher, submission_id: int, wanted: Annotated[WantedSubmissionTable, Query()]
) -> Response:
    submission = get_submission(call.db, call.actor, submission_id)
    return submission_download(call.db, submission, **wanted.model_dump(), wording=call.wording)


@router.post(
    "/{submission_id:int}/annex-i",
    summary="Fill the official workbook with every year",
    response_model=AnnexI,
    responses=MAY_BE_UNDER_WAY,
)
def fill_submission_workbook(
    call: Publisher,
    submission_id: int,
    wanted: Annotated[WantedWholeAnnexI, Query()],
    template: UploadFile | None = None,
    prefer: Prefer = None,
) -> Response:
    """Fills your own Annex I workbook, or a new one if you send none."""
    submission = get_submission(call.db, call.actor, submission_id)
    content = template.file.read() if template else None

    def fill(work: Work) -> Response:
        with work.snapshot() as db:
            chosen = years_of(db, submission)
            years = read_annex_years(db, chosen, activity=wanted.activity, tell=work.tell)
        filled = years.fill(template=content, allow_incomplete=wanted.allow_incomplete)
        return json_reply(AnnexI.of(folded(filled, call.wording), call.wording))

    return LongCall(call, prefer, msg("Filling the workbook"), fill)


@router.put(
    "/{submission_id:int}/publication",
    summary="Put every year in the public register",
    response_model=Submission,
    responses=MAY_BE_UNDER_WAY,
)
def publish_submission(
    call: Publisher, submission_id: int, sent: SentPublication, prefer: Prefer = None
) -> Response:
    """All at one moment, or none. Each takes the place of its year's publication."""
    submission = get_submission(call.db, call.actor, submission_id)
    older = caution_if_older(call.db, years_of(call.db, submission))

    def publish(work: Work) -> Response:
        published = publishing.publish_submission(
            work, call.actor, submission_id, **sent.model_dump(), tell=work.tell
        )
        with work.reading() as db:
            return json_reply(Submission.of(db, published, call.wording, older=older))

    return LongCall(call, prefer, msg("Publishing the submission"), publish)


@router.delete("/{submission_id:int}/publication", summary="Take its years out of the register")
def withdraw_submission(call: Publisher, submission_id: int) -> Submission:
    withdrawn = publishing.withdraw_submission(call.db, call.actor, submission_id)
    return Submission.of(call.db, withdrawn, call.wording)
