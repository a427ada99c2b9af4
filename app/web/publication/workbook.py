"""Fill the official workbook, Annex I, from frozen inventories."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.domain.reference.nomenclature import nfr_categories
from app.exchange.annex_i import read_annex_years, workbook_name
from app.formats.annex_i.changes import changes_table, folded
from app.formats.tables.writer import write_csv
from app.records.publication.frozen import frozen_inventories, get_frozen
from app.records.tables.publication import FrozenInventory, Submission
from app.serving.downloads import download
from app.web.access import Publisher
from app.web.forms import Serial
from app.web.progress import Task, in_background
from app.web.publication.layout import require_yes
from app.web.uploads import keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/frozen/annex-i")


class WorkbookForm(BaseModel):
    allow_incomplete: bool = False
    activity: bool = False
    accept_open: bool = False
    wanted: Literal["preview", "workbook", "changes", "choices"] = "preview"


class ChosenWorkbookForm(WorkbookForm):
    inventories: list[Serial] = []


@router.get("")
def show_annex_i(visit: Publisher, frozen: Serial | None = None) -> Response:
    every = visit.db.scalars(frozen_inventories(visit.actor)).all()
    by_year = [(year, list(own)) for year, own in groupby(every, key=lambda each: each.year)]
    asked = [each.id for each in every if each.id == frozen]
    usual = asked or [own[0].id for _, own in by_year]
    return visit.page(
        "publication/workbook.html",
        by_year=by_year,
        chosen=visit.form.getlist("inventories") if visit.form else list(map(str, usual)),
        kept=keep_upload(visit),
    )


@router.post("")
def fill_workbook(visit: Publisher) -> Response:
    with visit.attempt():
        form = visit.read(ChosenWorkbookForm)
        if form.wanted == "choices":
            return show_annex_i(visit)
        if not form.inventories:
            raise InputError(msg("Choose an inventory for at least one year."), field="inventories")
        chosen = [get_frozen(visit.db, visit.actor, each) for each in form.inventories]
        chosen.sort(key=lambda each: each.year)
        work = partial(filled_workbook, visit, form, chosen)
        again = partial(show_annex_i, visit)
        return in_background(visit, msg("Filling the workbook"), work, again=again)
    return show_annex_i(visit)


def filled_workbook(
    visit: Visit,
    form: WorkbookForm,
    chosen: Sequence[FrozenInventory],
    task: Task,
    *,
    submission: Submission | None = None,
) -> Response:
    """The file, its changes or their preview."""
    with task.snapshot() as db:
        upload = read_upload(visit) if visit.has_file or visit.typed("kept") else None
        own = [get_frozen(db, visit.actor, each.id) for each in chosen]
        years = read_annex_years(db, own, activity=form.activity, tell=task.tell)
    task.stage(msg("Filling the workbook"))
    filled = years.fill(
        template=upload.content if upload else None, allow_incomplete=form.allow_incomplete
    )
    if form.wanted == "workbook":
        with visit.attempt():
            require_yes(years.inventories, accepted=form.accept_open)
            usual = f"annex-i-{submission.reference}" if submission else "annex-i"
            name = workbook_name(upload.name if upload else None, otherwise=usual)
            return download(filled.content, name=name)
    if form.wanted == "changes":
        changes = b"".join(write_csv(changes_table(filled, visit.wording)))
        return download(changes, name="annex-i-changes.csv")
    with task.writing():
        kept = keep_upload(visit)
    with task.reading():
        return visit.page(
            "publication/workbook_preview.html",
            filled=folded(filled, visit.wording),
            chosen=chosen,
            submission=submission,
            inventories=years.inventories,
            open_years=open_years(chosen),
            wishes=form,
            categories=nfr_categories(),
            kept=kept,
        )
