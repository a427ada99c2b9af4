"""Why two inventories differ."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.domain.inventory.recalculation.results import Recalculation
from app.exchange.cautioned_tables import with_cautions
from app.formats.recalculation import (
    details_table,
    largest_first,
    method_label,
    recalculation_table,
    recalculation_waterfall,
)
from app.formats.tables.writer import write_csv, write_xlsx
from app.records.publication.comparing import compare_inventories, version_choices
from app.serving.downloads import download
from app.serving.table_downloads import TableFormat
from app.web.access import Publisher
from app.web.forms import LONGEST_LINE

router = APIRouter(prefix="/frozen/compare")

Key = Annotated[str, Query(max_length=LONGEST_LINE)]


@router.get("")
def show_recalculation(
    visit: Publisher, before: Key = "", after: Key = "", of: Key = ""
) -> Response:
    """`of` is the code of the category or sector to draw, instead of the national total."""
    values: dict[str, object] = {"comparison": None}
    if before or after:
        with visit.attempt():
            comparison = compare_inventories(visit.db, visit.actor, before=before, after=after)
            values = {"comparison": comparison, **_drawn(visit, comparison.explained, of)}
    return visit.page(
        "publication/recalculation.html",
        versions=version_choices(visit.db, visit.actor),
        before=before,
        after=after,
        largest_first=largest_first,
        method_label=method_label,
        **values,
    )


@router.get("/download")
def download_recalculation(
    visit: Publisher, before: Key = "", after: Key = "", format: TableFormat = "xlsx"
) -> Response:
    comparison = compare_inventories(visit.db, visit.actor, before=before, after=after)
    table = recalculation_table(comparison.explained, visit.wording)
    table = with_cautions(table, comparison.cautions, visit.wording)
    name = f"recalculation-{before}-to-{after}.{format}"
    if format == "csv":
        return download(write_csv(table), name=name)
    details = details_table(comparison.explained, visit.wording, site_names=comparison.site_names)
    return download(write_xlsx([table, details], issuer=visit.installation.authority), name=name)


def _drawn(visit: Publisher, explained: Recalculation, code: str) -> dict[str, object]:
    lines = (*explained.categories, *explained.sectors)
    line = next((each for each in lines if each.code == code), explained.total)
    return {"line": line, "waterfall": recalculation_waterfall(explained, line, visit.wording)}
