"""Import files in two steps: a dry run to read, and then the same import for good."""

from functools import partial
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.exchange.file_imports import FileImport, FileKind, Imported, import_files
from app.web.access import Importer
from app.web.progress import Task, in_background
from app.web.uploads import finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/register/import")


class ImportForm(BaseModel):
    kind: Literal["facilities", "areas", "balances", "irep"]
    replace: bool = False


@router.get("")
def show_import(visit: Importer) -> Response:
    return visit.page("imports/choose.html", kept=keep_upload(visit))


@router.post("")
def preview_import(visit: Importer) -> Response:
    def work(task: Task) -> Response:
        imported = _import(visit, task, dry_run=True)
        with task.writing():
            return visit.page("imports/preview.html", imported=imported, kept=keep_upload(visit))

    return in_background(visit, msg("Checking the files"), work, again=partial(show_import, visit))


@router.post("/confirm")
def confirm_import(visit: Importer) -> Response:
    """The answer is a page of its own, as what was kept may have changed since the preview."""

    def work(task: Task) -> Response:
        imported = _import(visit, task, dry_run=False)
        with task.writing():
            finish_upload(visit)
            return visit.page("imports/done.html", imported=imported)

    return in_background(visit, msg("Importing the files"), work, again=partial(show_import, visit))


def _import(visit: Visit, task: Task, *, dry_run: bool) -> Imported:
    with task.reading():
        task.stage(msg("Checking the files"))
        form, upload = visit.read(ImportForm), read_upload(visit)
    job = FileImport(
        kind=FileKind(form.kind),
        files=upload.files,
        choices=upload.choices,
        replace=form.replace,
        dry_run=dry_run,
        others_save=True,
        progress=task.advance,
    )
    storing = partial(
        task.stage, msg("Writing the preview") if dry_run else msg("Importing the files")
    )
    return import_files(task, visit.actor, job, before_storing=storing)
