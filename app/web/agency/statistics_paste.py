"""Paste a block of statistics from a spreadsheet, see how it was read, and save it."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.inventory.doubts.series_moves import by_series
from app.domain.inventory.planning.needed_series import unread_series
from app.domain.inventory.statistics_grid import GridRow, grid_rows
from app.domain.messages import msg, plural
from app.formats.inventory.pasted_block import Direction, Start
from app.formats.inventory.pasted_statistics import Known, Paste, Pasted, read_pasted
from app.formats.numbers import DecimalMark
from app.formats.tables.faults import Fault, TableError
from app.language.catalogue import Language
from app.records.inventories.changes import begin_change
from app.records.inventories.library import factor_library
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import (
    compare_statistics,
    fingerprint,
    list_statistics,
    misfits,
    save_statistics,
    statistic_moves,
)
from app.web.access import Compiler
from app.web.agency.layout import inventory_page
from app.web.forms import Line, Year
from app.web.visit import Visit

router = APIRouter(prefix="/inventory/statistics")


class PasteForm(BaseModel):
    first_series: Line = ""
    first_year: Year | None = None
    direction: Direction | None = None
    has_years: bool | None = None
    unit: Line = ""
    source: Line = ""
    decimal_mark: DecimalMark | None = None


@router.post("/paste")
def paste_statistics(visit: Compiler) -> Response:
    """The preview comes first, and again if saving would no longer do what it showed."""
    db = visit.db
    begin_change(db, visit.actor)
    plan, library = plan_in_use(db).plan, factor_library(db)
    rows = grid_rows(plan, library, list_statistics(db), fills={})
    shown: dict[str, object] = {"change": None}
    with visit.attempt():
        pasted = _read(visit, rows)
        figures = list(pasted.places)
        change = compare_statistics(db, figures)
        seen = fingerprint(*figures, *(each.before for each in change.changed))
        if seen and visit.typed("seen") == seen:
            save_statistics(db, visit.actor, figures)
            saved = plural(
                "{count} figure is saved.", "{count} figures are saved.", len(change.saved)
            )
            return visit.go_to("show_statistics_grid", saved)
        shown = {
            "change": change,
            "seen": seen,
            "notes": pasted.notes,
            "book": by_series(figures),
            "shown": sorted({each.year for each in figures}),
            "replaced": {each.after: each.before for each in change.changed},
            "moves": statistic_moves(db, change.saved),
            "unread": unread_series(plan, library, figures),
            "label": plan.series_label,
        }
    return inventory_page(
        visit,
        "agency/statistics_paste.html",
        year=None,
        series_options=[(row.series, row.label) for row in rows],
        carried=("pasted", "rows", *PasteForm.model_fields),
        **shown,
    )


def _read(visit: Visit, rows: list[GridRow]) -> Pasted:
    form, names = visit.read(PasteForm), [row.series for row in rows]
    # The script names the rows that it sees, which a search may have thinned out.
    below = [each for each in str(visit.typed("rows", "")).split() if each in names]
    order = below if form.first_series in below else names
    paste = Paste(
        # As it came: the tabs and line breaks before the first figure decide its place.
        text=str(visit.typed("pasted", "")),
        name=visit.wording.text(msg("Pasted cells")),
        start=Start(
            series=order[order.index(form.first_series) :] if form.first_series in order else (),
            year=form.first_year,
            direction=form.direction,
            has_years=form.has_years,
        ),
        unit=form.unit,
        source=form.source,
        decimal_mark=form.decimal_mark,
    )
    wordings = [replace(visit.wording, language=each) for each in Language]
    known = Known(
        stored=by_series(list_statistics(visit.db)),
        units={row.series: row.unit for row in rows},
        labels=[(each.text(row.label), row.series) for row in rows for each in wordings],
    )
    pasted = read_pasted(paste, known)
    if unfit := misfits(visit.db, list(pasted.places)):
        raise TableError(Fault(paste.name, pasted.places[x], text) for x, text in unfit.items())
    return pasted
