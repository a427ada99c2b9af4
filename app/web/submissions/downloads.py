"""The files of a submission: Annex I, and tables that have every year."""

from functools import partial

from fastapi import APIRouter, Response

from app.domain.messages import msg
from app.exchange.frozen_exports import SubmissionTable, submission_download
from app.records.submissions.lookup import get_submission, years_of
from app.serving.table_downloads import TableFormat
from app.web.progress import in_background
from app.web.publication.layout import Publisher
from app.web.publication.workbook import WorkbookForm, filled_workbook
from app.web.submissions.overview import submission_page
from app.web.uploads import keep_upload

router = APIRouter(prefix="/submissions/{submission_id:int}")


@router.get("/annex-i")
def show_submission_annex_i(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(visit, "submissions/workbook.html", submission, kept=keep_upload(visit))


@router.post("/annex-i")
def fill_submission_workbook(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    again = partial(show_submission_annex_i, visit, submission_id)
    with visit.attempt():
        if (form := visit.read(WorkbookForm)).wanted != "choices":
            years = years_of(visit.db, submission)
            work = partial(filled_workbook, visit, form, years, again=again, submission=submission)
            return in_background(visit, msg("Filling the workbook"), work)
    return again()


@router.get("/downloads")
def show_submission_downloads(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(visit, "submissions/downloads.html", submission)


@router.get("/download")
def download_submission(
    visit: Publisher,
    submission_id: int,
    table: SubmissionTable = SubmissionTable.SECTORS,
    format: TableFormat = "csv",
) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    database = visit.request.app.state.database
    return submission_download(
        database, visit.db, submission, table=table, format=format, wording=visit.wording
    )
