"""A site's own page, and its whole timeline."""

from fastapi import APIRouter, Response

from app.domain.balance.flows import Flow
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit, from_grams
from app.formats.figures.figure import Figure
from app.formats.figures.findings import trend_finding
from app.formats.figures.palette import Colour, flow_colour
from app.formats.figures.time_series import Point, Series, time_series
from app.formats.tables.writer import Cell
from app.language.wording import Wording
from app.records.facilities.history import Filed, site_history
from app.records.facilities.lookup import former_ids
from app.records.facilities.standing import standing_on
from app.records.tables.facilities import Area
from app.records.timelines.timeline import read_timeline
from app.serving.table_downloads import TableFormat
from app.web.access import SiteReader
from app.web.kept import kept
from app.web.paging import PAGE_SIZE, Page, PageNumber
from app.web.visit import Visit

router = APIRouter(prefix="/sites/{facility_id:key}")

_RECENT_HAPPENINGS = 8
_HEADERS = ("facility_id", "year", "revision", "i1_kg", "emissions_kg")

Accepted = tuple[tuple[int, Filed], ...]
"""Each year that has a revision which counts, the oldest first."""


@router.get("")
def show_site(visit: SiteReader, facility_id: str, format: TableFormat | None = None) -> Response:
    standing = standing_on(visit.db, visit.actor, facility_id)
    years = site_history(visit.db, standing)
    accepted = tuple((x.year, x.filed) for x in reversed(years) if x.filed and x.filed.counts)
    if format:
        return _download(visit, standing.facility.id, accepted, format)
    area_code = standing.details.area_code
    return visit.page(
        "register/site.html",
        standing=standing,
        area=visit.db.get(Area, area_code) if area_code else None,
        former_ids=former_ids(visit.db, standing.facility.id),
        years=years,
        drawing=kept(_history_chart, accepted, visit.wording),
        happenings=read_timeline(visit.db, standing, most=_RECENT_HAPPENINGS),
    )


@router.get("/timeline")
def show_site_timeline(visit: SiteReader, facility_id: str, page: PageNumber = 1) -> Response:
    standing = standing_on(visit.db, visit.actor, facility_id)
    found = read_timeline(visit.db, standing, skip=(page - 1) * PAGE_SIZE, most=PAGE_SIZE + 1)
    return visit.page(
        "register/timeline.html",
        standing=standing,
        page=Page(found[:PAGE_SIZE], page, len(found) > PAGE_SIZE),
    )


def _download(visit: Visit, site_id: str, accepted: Accepted, format: TableFormat) -> Response:
    def kg(grams: int | None) -> Cell:
        return None if grams is None else from_grams(grams, MassUnit.KG)

    rows: list[list[Cell]] = [
        [site_id, year, each.number, kg(each.purchased_g), kg(each.emissions_g)]
        for year, each in accepted
    ]
    return visit.issue_rows("accepted-years", _HEADERS, rows, format)


def _history_chart(years: Accepted, wording: Wording) -> Figure | None:
    """Every year between the accepted ones is given, so that a missing one is a gap."""
    accepted = dict(years)
    if not accepted:
        return None

    def series(label: Message, grams: dict[int, int | None], colour: Colour) -> Series:
        kg = {year: from_grams(g, MassUnit.KG) for year, g in grams.items() if g is not None}
        span = range(min(accepted), max(accepted) + 1)
        return Series(label, [Point(year, kg.get(year)) for year in span], colour=colour)

    emitted_g = {year: each.emissions_g for year, each in accepted.items()}
    bought_g = {year: each.purchased_g for year, each in accepted.items()}
    emitted = series(msg("Emissions"), emitted_g, Colour.EMITTED)
    lines = (emitted, series(msg("Solvent input I1"), bought_g, flow_colour(Flow.I1)))
    return time_series(
        [line for line in lines if any(point.value is not None for point in line.points)],
        wording,
        title=trend_finding(emitted.points) or msg("Accepted figures by year"),
        unit=MassUnit.KG,
    )
