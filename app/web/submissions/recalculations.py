"""How a submission differs from an earlier one, year by year and by cause."""

from fastapi import APIRouter, Response

from app.domain.messages import msg, verbatim
from app.exchange.cautioned_tables import series_change_sheet
from app.formats.inventory.figures import totals_by_year
from app.records.submissions.comparing import compare_submissions, compared_pair
from app.records.submissions.lookup import (
    get_submission,
    previous_submission,
    submissions,
    years_of,
)
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Publisher
from app.web.forms import Serial
from app.web.progress import Task, in_background
from app.web.submissions.overview import submission_page

router = APIRouter(prefix="/submissions/{submission_id:int}/recalculations")

_TITLE = msg("Comparing the submissions")
_TEMPLATE = "submissions/recalculations.html"


@router.get("")
def show_submission_recalculations(
    visit: Publisher, submission_id: int, before: Serial | None = None
) -> Response:
    later = get_submission(visit.db, visit.actor, submission_id)
    every = visit.db.scalars(submissions(visit.actor))
    others = [(each.id, each.name) for each in every if each.id != later.id]
    if before is None and not previous_submission(visit.db, visit.actor, later):
        return submission_page(visit, _TEMPLATE, later, others=others, earlier=None)
    earlier, _ = compared_pair(visit.db, visit.actor, before=before, after=later.id)

    def work(task: Task) -> Response:
        with task.snapshot() as db:
            lines = [(verbatim(each.name), years_of(db, each)) for each in (later, earlier)]
            return submission_page(
                visit,
                _TEMPLATE,
                later,
                beside=years_of(db, earlier) if earlier.id != later.id else (),
                others=others,
                earlier=earlier,
                compared=compare_submissions(db, earlier, later, tell=task.tell),
                drawing=totals_by_year(lines, visit.wording),
            )

    return in_background(visit, _TITLE, work)


@router.get("/download")
def download_submission_recalculations(
    visit: Publisher, submission_id: int, before: Serial | None = None, format: TableFormat = "xlsx"
) -> Response:
    earlier, later = compared_pair(visit.db, visit.actor, before=before, after=submission_id)

    def work(task: Task) -> Response:
        with task.snapshot() as db:
            compared = compare_submissions(db, earlier, later, tell=task.tell)
            issuer = db.installation.authority
        name = f"recalculation-{earlier.reference}-to-{later.reference}"
        table = series_change_sheet(compared, visit.wording)
        return sheet_download(table, name=name, format=format, issuer=issuer)

    return in_background(visit, _TITLE, work)
