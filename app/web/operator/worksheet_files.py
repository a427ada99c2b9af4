"""A worksheet's rows many at a time: pasted, uploaded, downloaded or removed."""

from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.balance.worksheets.sheets import SheetDefinition
from app.domain.declarations.draft_sheets import DraftSheet
from app.domain.declarations.incoming_rows import Arrival, Arrived
from app.domain.errors import InputError
from app.domain.messages import msg, plural
from app.formats.filings.worksheets import ReadRows, read_worksheet, worksheet_table
from app.records.declarations.drafts.balances import get_row
from app.records.declarations.drafts.draft import open_draft, read_draft
from app.records.declarations.drafts.worksheets import (
    read_sheet,
    require_unchanged,
    store_sheet,
    with_incoming_rows,
)
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Preparer
from app.web.forms import Line
from app.web.operator.journey import draft_to_show
from app.web.operator.worksheet import SHEET_PATH
from app.web.operator.worksheet_view import get_sheet, shown_rows
from app.web.settling import reading_choices
from app.web.uploads import finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix=SHEET_PATH)

Removal = Literal["all", "unfilled"]


class RowsForm(BaseModel):
    arrival: Arrival = Arrival.ADD
    seen: Line = ""
    """The digest of the sheet in the preview. With it, the form confirms."""


@router.get("/rows")
def show_incoming_rows(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str
) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part = draft.part(balance_id)
    return visit.page(
        "operator/worksheet_rows.html",
        declaration=draft.declaration,
        part=part,
        stored=read_sheet(visit.db, part.row, get_sheet(sheet_name)),
        kept=keep_upload(visit),
    )


@router.post("/rows")
def bring_in_rows(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str
) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    row, sheet = get_row(visit.db, declaration, balance_id), get_sheet(sheet_name)
    with visit.attempt():
        form, read = visit.read(RowsForm), _read_rows(visit, sheet, declaration.year)
        stored = read_sheet(visit.db, row, sheet)
        arrived = with_incoming_rows(stored, read.rows, form.arrival)
        if form.seen:
            with visit.attempt():
                require_unchanged(stored, form.seen)
                store_sheet(visit.db, visit.actor, declaration, row, arrived.sheet)
                finish_upload(visit)
                done = plural("{count} row is saved.", "{count} rows are saved.", len(read.rows))
                return visit.go_to("show_worksheet", done)
        return _preview(visit, declaration_id, balance_id, stored, arrived, read)
    return show_incoming_rows(visit, declaration_id, balance_id, sheet_name)


@router.get("/download")
def download_worksheet(
    visit: Preparer,
    declaration_id: int,
    balance_id: int,
    sheet_name: str,
    format: TableFormat = "xlsx",
    blank: bool = False,
) -> Response:
    draft = draft_to_show(visit, declaration_id)
    sheet, declaration = get_sheet(sheet_name), draft.declaration
    rows = [] if blank else read_sheet(visit.db, draft.part(balance_id).row, sheet).rows_as_typed()
    stem = f"{sheet.name}-{declaration.facility_id}-{declaration.year}"
    return sheet_download(worksheet_table(sheet, rows, visit.wording), name=stem, format=format)


@router.get("/remove")
def show_rows_removal(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str, which: Removal = "all"
) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part = draft.part(balance_id)
    stored = read_sheet(visit.db, part.row, get_sheet(sheet_name))
    return visit.page(
        "operator/worksheet_removal.html",
        declaration=draft.declaration,
        part=part,
        stored=stored,
        rows=[stored.rows[row_id] for row_id in _to_remove(stored, which)],
        which=which,
    )


@router.post("/remove")
def remove_rows(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str, which: Removal = "all"
) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    row = get_row(visit.db, declaration, balance_id)
    stored = read_sheet(visit.db, row, get_sheet(sheet_name))
    with visit.attempt():
        require_unchanged(stored, visit.read(RowsForm).seen)
        gone = _to_remove(stored, which)
        store_sheet(visit.db, visit.actor, declaration, row, stored.without(gone))
        done = plural("{count} row is removed.", "{count} rows are removed.", count=len(gone))
        if which == "unfilled" and len(gone) == len(stored.rows):
            # Nothing is left to fill in here: the total is typed on the balance.
            return visit.go_to("show_balance", done)
        return visit.go_to("show_worksheet", done)
    return show_rows_removal(visit, declaration_id, balance_id, sheet_name, which)


def _to_remove(stored: DraftSheet, which: Removal) -> list[str]:
    return list(stored.rows) if which == "all" else stored.unfilled()


def _read_rows(visit: Visit, sheet: SheetDefinition, year: int) -> ReadRows:
    if "pasted" in visit.form:
        field, name, content = "pasted", visit.wording.text(msg("Pasted text")), _pasted(visit)
        read = read_worksheet(sheet, content, name, year=year, choices=reading_choices(visit))
    else:
        field, upload = "file", read_upload(visit)
        read = read_worksheet(sheet, upload.content, upload.name, year=year, choices=upload.choices)
    if not read.rows:
        raise InputError(msg("There is no row under the headers. Add some first."), field=field)
    return read


def _pasted(visit: Visit) -> str:
    text = str(visit.form["pasted"])
    if not text.strip():
        raise InputError(msg("Copy the rows in your spreadsheet, and paste them."), field="pasted")
    return text


def _preview(
    visit: Visit,
    declaration_id: int,
    balance_id: int,
    stored: DraftSheet,
    arrived: Arrived,
    read: ReadRows,
) -> Response:
    draft = read_draft(visit.db, open_draft(visit.db, visit.actor, declaration_id))
    part = draft.part(balance_id)
    after = read_draft(visit.db, draft.declaration, supposing=(balance_id, arrived.sheet)).part(
        balance_id
    )
    concerned = {*arrived.added, *arrived.completed}
    rows = shown_rows(
        stored.sheet, arrived.sheet.rows.items(), after.worked, after.assessed.remarks
    )
    return visit.page(
        "operator/worksheet_preview.html",
        declaration=draft.declaration,
        part=part,
        after=after,
        stored=stored,
        arrived=arrived,
        rows=[each for each in rows if each.id in concerned],
        notes=read.notes,
        kept=keep_upload(visit),
    )
