"""One file for many sites: a template, a preview of what will change, and the confirmation."""

from functools import partial
from http import HTTPStatus

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.balance.balance import SiteBalance
from app.domain.errors import InputError
from app.domain.messages import Number, msg, plural
from app.domain.quantities import MassUnit
from app.formats.filings.balance_asides import cautions
from app.formats.filings.balances import balances_sheet, read_balances
from app.formats.tables.reader import Table
from app.records.declarations.uploads.batch import (
    SiteYear,
    UploadPlan,
    preview_years,
    read_batch,
    require_as_previewed,
    save_years,
)
from app.records.declarations.uploads.filling import FileRow
from app.records.declarations.uploads.template import open_years, own_site_ids, template_rows
from app.serving.table_downloads import TableFormat
from app.web.access import Preparer
from app.web.forms import Line, Year
from app.web.operator.activities import activity_groups
from app.web.operator.entry_words import entry_label, entry_words
from app.web.progress import Task, in_background
from app.web.uploads import Upload, finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/uploads")

# The preview shows every one of them.
MOST_ROWS = 2_000


class ConfirmationForm(BaseModel):
    seen: Line = ""
    """The digest of the preview. With it, the form confirms."""


@router.get("")
def show_upload(visit: Preparer) -> Response:
    return visit.page(
        "operator/upload.html",
        years=open_years(visit.db),
        groups=activity_groups(),
        kept=keep_upload(visit),
    )


@router.get("/template")
def download_balances_template(
    visit: Preparer,
    year: Year,
    unit: MassUnit = MassUnit.KG,
    format: TableFormat = "xlsx",
) -> Response:
    table = balances_sheet(
        template_rows(visit.db, visit.actor, year), unit=unit, with_quality=False
    )
    return visit.issue(table, name=f"balances-{year}", format=format)


@router.post("")
def upload_balances(visit: Preparer) -> Response:
    seen = visit.read(ConfirmationForm).seen
    title = msg("Saving the drafts") if seen else msg("Checking the file")
    return in_background(
        visit, title, partial(_upload, visit, seen), again=partial(show_upload, visit)
    )


def _upload(visit: Visit, seen: str, task: Task) -> Response:
    task.stage(msg("Reading the file"))
    with task.reading():
        upload = read_upload(visit)
        table = _read_table(visit, upload)
    rows = [
        FileRow(row, at.layout.names) for row, at in zip(table.rows, table.origins, strict=True)
    ]
    if seen:
        with visit.attempt():
            return _save(visit, task, rows, file_name=upload.name, seen=seen)
    return _preview(visit, task, rows, table)


def _read_table(visit: Visit, upload: Upload) -> Table[SiteBalance]:
    table = read_balances(
        upload.content,
        upload.name,
        choices=upload.choices,
        known_ids=own_site_ids(visit.db, visit.actor),
    )
    if len(table.rows) > MOST_ROWS:
        problem = msg("A file holds at most {limit} balances. Split it.", limit=Number(MOST_ROWS))
        raise InputError(problem, field="file")
    return table


def _save(visit: Visit, task: Task, rows: list[FileRow], *, file_name: str, seen: str) -> Response:
    with task.reading():
        batch = read_batch(visit.db, visit.actor, rows)
    require_as_previewed(batch, seen)
    task.stage(msg("Drafts saved"))
    saved: list[SiteYear] = []
    task.write_in_slices(
        batch.groups,
        lambda keys: save_years(visit.db, visit.actor, batch, keys, saved, file_name=file_name),
    )
    with task.writing():
        finish_upload(visit)
    confirmation = plural(
        "{count} draft is saved. It is not filed until it is signed.",
        "{count} drafts are saved. They are not filed until each is signed.",
        count=len(saved),
    )
    return visit.go_to("show_my_sites", confirmation)


def _preview(visit: Visit, task: Task, rows: list[FileRow], table: Table[SiteBalance]) -> Response:
    with task.reading():
        batch = read_batch(visit.db, visit.actor, rows)
    task.stage(msg("Declarations checked"))
    plan = UploadPlan()
    task.write_in_slices(
        batch.groups, lambda keys: preview_years(visit.db, visit.actor, batch, keys, plan)
    )
    if plan.refused:
        visit.status = HTTPStatus.UNPROCESSABLE_ENTITY
    task.stage(msg("Writing the preview"))
    with task.writing():
        kept = keep_upload(visit)
    with task.reading():
        return visit.page(
            "operator/upload_preview.html",
            batch=batch,
            plan=plan,
            refused=[
                table.origins[position].fault(error.message, error.field)
                for position, error in sorted(plan.refused.items())
            ],
            notes=table.notes,
            cautions=cautions(table),
            kept=kept,
            entry_label=entry_label,
            entry_words=entry_words,
        )
