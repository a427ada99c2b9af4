"""The list of submissions, and the tabs of one: its years, its publication and its files."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from fastapi import APIRouter, Response

from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.exchange.inventory_exports import SubmissionTable, submission_download
from app.formats.inventory.figures import HALF_WIDTH, totals_by_year
from app.records.publication.cautions import cautioned, rules_cautions
from app.records.publication.publishing import caution_if_older, published_before, published_ids
from app.records.publication.register import public_years
from app.records.submissions.lookup import get_submission, last_years, submissions, years_of
from app.records.submissions.publishing import (
    publish_submission,
    unpublished_years,
    withdraw_submission,
)
from app.records.submissions.review import usual_years
from app.records.tables.publication import FrozenInventory, Submission
from app.serving.table_downloads import TableFormat
from app.web.access import Publisher
from app.web.kept import drawn_once
from app.web.paging import PageNumber, page_of
from app.web.progress import Task, in_background
from app.web.publication.layout import require_yes
from app.web.publication.publishing import PublishForm
from app.web.publication.reading import frozen_overview
from app.web.publication.workbook import WorkbookForm, filled_workbook
from app.web.uploads import keep_upload
from app.web.visit import Visit

router = APIRouter(prefix="/submissions")


@router.get("")
def show_submissions(visit: Publisher, page: PageNumber = 1) -> Response:
    listed = page_of(visit.db, submissions(visit.actor), page)
    return visit.page(
        "submissions/list.html",
        page=listed,
        years={each.id: years_of(visit.db, each) for each in listed.items},
        published=published_ids(visit.db),
        usual=usual_years(visit.db),
    )


@router.get("/{submission_id:int}")
def show_submission(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(
        visit,
        "submissions/years.html",
        submission,
        view=frozen_overview(visit.wording, *last_years(visit.db, submission, 2)),
        drawn_once=drawn_once,
        points_of=lambda years: tuple((x.year, x.emissions_t, x.complete, x.tally) for x in years),
        draw=lambda years: totals_by_year(
            [(msg("NMVOC emissions"), years)], visit.wording, width=HALF_WIDTH
        ),
    )


def submission_page(
    visit: Visit,
    template: str,
    submission: Submission,
    /,
    *,
    beside: Sequence[FrozenInventory] = (),
    **values: Any,
) -> Response:
    """For a template that extends `submissions/base.html`. It also shows the years `beside`."""
    years = years_of(visit.db, submission)
    return visit.page(
        template,
        submission=submission,
        years=years,
        points=open_years(years),
        rules_cautions=rules_cautions(visit.db, *years, *beside),
        cautioned=cautioned(visit.db, years),
        published=published_ids(visit.db),
        **values,
    )


@router.get("/{submission_id:int}/publication")
def show_submission_publication(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    waiting = unpublished_years(visit.db, submission)
    return submission_page(
        visit,
        "submissions/publishing.html",
        submission,
        seen=published_before(visit.db, waiting),
        older=caution_if_older(visit.db, waiting),
        inputs_only=any(each.figures.inputs_only for each in public_years(visit.db)[-1:]),
    )


@router.post("/{submission_id:int}/publication")
def publish_years(visit: Publisher, submission_id: int) -> Response:
    def work(task: Task) -> Response:
        with visit.attempt():
            publish_submission(
                task, visit.actor, submission_id, **form.model_dump(), tell=task.tell
            )
            return visit.go_to(
                "show_submission_publication",
                msg("Every year of the submission is now in the public register."),
            )
        with task.reading():
            return show_submission_publication(visit, submission_id)

    submission = get_submission(visit.db, visit.actor, submission_id)
    with visit.attempt():
        form = visit.read(PublishForm)
        require_yes(years_of(visit.db, submission), accepted=form.accept_open)
        return in_background(visit, msg("Publishing the submission"), work)
    return show_submission_publication(visit, submission_id)


@router.post("/{submission_id:int}/withdrawal")
def withdraw_years(visit: Publisher, submission_id: int) -> Response:
    with visit.attempt():
        withdraw_submission(visit.db, visit.actor, submission_id)
        return visit.go_to(
            "show_submission_publication",
            msg("The submission is no longer in the public register."),
        )
    return show_submission_publication(visit, submission_id)


@router.get("/{submission_id:int}/annex-i")
def show_submission_annex_i(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(visit, "submissions/workbook.html", submission, kept=keep_upload(visit))


@router.post("/{submission_id:int}/annex-i")
def fill_submission_workbook(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    again = partial(show_submission_annex_i, visit, submission_id)
    with visit.attempt():
        if (form := visit.read(WorkbookForm)).wanted != "choices":
            years = years_of(visit.db, submission)
            work = partial(filled_workbook, visit, form, years, submission=submission)
            return in_background(visit, msg("Filling the workbook"), work, again=again)
    return again()


@router.get("/{submission_id:int}/downloads")
def show_submission_downloads(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(visit, "submissions/downloads.html", submission)


@router.get("/{submission_id:int}/download")
def download_submission(
    visit: Publisher,
    submission_id: int,
    table: SubmissionTable = SubmissionTable.SECTORS,
    format: TableFormat = "csv",
) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_download(
        visit.db, submission, table=table, format=format, wording=visit.wording
    )
