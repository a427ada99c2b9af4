"""The public register as files."""

from fastapi import APIRouter, Response

from app.exchange.public_exports import COLUMNS, PublicExport, public_download
from app.formats.open_data import NO_LICENCE
from app.records.open_data.presentation import public_licence
from app.serving.table_downloads import TableFormat
from app.web.access import Anyone
from app.web.public.view import View, unpublished

router = APIRouter(prefix="/public")


@router.get("/downloads")
def show_public_downloads(visit: Anyone) -> Response:
    if not (view := View.of(visit)):
        return unpublished(visit)
    licence = public_licence(visit.db)
    return view.page(
        "public/downloads.html", columns=COLUMNS, licence=licence, unlicensed=NO_LICENCE
    )


@router.get("/download")
def download_public(
    visit: Anyone, export: PublicExport = PublicExport.TOTALS, format: TableFormat = "csv"
) -> Response:
    return public_download(visit.db, export=export, format=format, wording=visit.wording)
