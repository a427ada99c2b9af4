"""Totals by area, as a table."""

from collections.abc import Mapping

from app.domain.inventory.account import FigureTally
from app.domain.inventory.areas import AreaTotals
from app.domain.messages import msg
from app.domain.quantities import known_tonnes
from app.domain.reference.nomenclature import nfr_categories
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording

_HEADERS = ("year", "area", "area_name", "population", "sites_t", "remainder_t", "emissions_t")


def area_table(totals: AreaTotals, wording: Wording, *, area_names: Mapping[str, str]) -> Sheet:
    """A blank is an unknown. A category's column holds what is placed in the area."""
    rows: list[list[Cell]] = []
    doubts, gaps, _ = totals.tally or FigureTally(None)
    notes = [wording.text(totals.notice)] if totals.notice else []
    for area in totals.areas:
        name = area_names.get(area.area) if area.area else wording.text(msg("Not placed"))
        masses_g = (
            area.sites_g,
            area.remainder_g,
            area.emissions_g,
            *map(area.categories_g.get, nfr_categories()),
        )
        masses_t = map(known_tonnes, masses_g)
        complete = totals.complete and area.emissions_g is not None
        marks = (complete, doubts, gaps, *notes)
        rows.append([totals.year, area.area, name, area.population, *masses_t, *marks])
    headers = (
        *_HEADERS,
        *(f"{nfr}_t" for nfr in nfr_categories()),
        "complete",
        "open_doubts",
        "accepted_gaps",
        *(["note"] if notes else []),
    )
    return Sheet(wording.text(msg("Areas")), headers, rows)
