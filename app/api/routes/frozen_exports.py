"""The files of frozen inventories."""

from base64 import b64encode
from typing import Annotated, Self

from fastapi import Query, Response, UploadFile
from pydantic import Field

from app.api.access import Publisher
from app.api.routing import api_router, replies_with
from app.api.shapes.base import Reply, Sent
from app.domain.inventory.account import NOT_LOOKED_FOR
from app.exchange.annex_i import read_annex_years
from app.exchange.inventory_exports import (
    ExportFormat,
    FrozenExport,
    all_years_download,
    frozen_download,
)
from app.formats.annex_i.changes import FilledWorkbook
from app.language.wording import Wording
from app.records.publication.frozen import get_frozen
from app.serving.downloads import CSV, PDF, XLSX
from app.serving.table_downloads import TableFormat

router = api_router("/frozen", tag="Frozen inventories")


class WantedExport(Sent):
    export: FrozenExport = FrozenExport.SECTORS
    format: ExportFormat = "csv"
    """`methods` comes as PDF or XLSX, and the others as CSV or XLSX."""


class WantedAllYears(Sent):
    format: TableFormat = "csv"


class WantedAnnexI(Sent):
    allow_incomplete: bool = False
    """Write the figure of an incomplete category too."""
    activity: bool = False
    """Fill the activity columns too, where a category has one activity that may be told."""


class ChangedCell(Reply):
    sheet: str
    cell: str
    nfr: str
    pollutant: str
    unit: str
    old: bool | float | str | None
    new: float | str


class AnnexI(Reply):
    """The workbook comes with its report, so that a cell left alone cannot go unnoticed."""

    changes: list[ChangedCell]
    messages: list[str]
    """What was left alone and why, and what to check."""
    workbook: str = Field(json_schema_extra={"contentEncoding": "base64"})
    """The XLSX file, in base64."""

    @classmethod
    def of(cls, filled: FilledWorkbook, wording: Wording) -> Self:
        return cls(
            changes=[ChangedCell.model_validate(change) for change in filled.changes],
            messages=[wording.text(message) for message in filled.messages],
            workbook=b64encode(filled.content).decode(),
        )


@router.get("/download", summary="Export the latest of every year", **replies_with(CSV, XLSX))
def export_all_years(call: Publisher, wanted: Annotated[WantedAllYears, Query()]) -> Response:
    """One row for each year, sector and pollutant."""
    return all_years_download(call.db, call.actor, format=wanted.format, wording=call.wording)


@router.get(
    "/{frozen_id:int}/download", summary="Export a table or report", **replies_with(CSV, XLSX, PDF)
)
def export_frozen(
    call: Publisher, frozen_id: int, wanted: Annotated[WantedExport, Query()]
) -> Response:
    return frozen_download(
        call.db, call.actor, frozen_id, **wanted.model_dump(), wording=call.wording
    )


@router.post("/{frozen_id:int}/annex-i", summary="Fill the official workbook")
def fill_workbook(
    call: Publisher,
    frozen_id: int,
    wanted: Annotated[WantedAnnexI, Query()],
    template: UploadFile | None = None,
) -> AnnexI:
    """Fills your own Annex I workbook, or a new one if you send none. Nothing is stored."""
    frozen = get_frozen(call.db, call.actor, frozen_id)
    years = read_annex_years(call.db, [frozen], activity=wanted.activity)
    if years.inventories[0].doubts is None:
        years.cautions.append(NOT_LOOKED_FOR)
    filled = years.fill(
        template=template.file.read() if template else None,
        allow_incomplete=wanted.allow_incomplete,
    )
    return AnnexI.of(filled, call.wording)
