"""The sites behind each figure of the dashboard, and one site's deadline and duty to file."""

from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy import case

from app.domain.campaigns.progress import Standing
from app.domain.campaigns.slips import doubt_about_deadline
from app.domain.declarations.workflow import State
from app.domain.messages import msg
from app.formats.sites.campaign_sites import sites_sheet
from app.records.campaigns.campaigns import get_campaign
from app.records.campaigns.site_terms import extend_deadline, rule_on_site
from app.records.campaigns.standings import (
    NO_AREA,
    followed_areas,
    get_site,
    list_sites,
    sees_figures,
)
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.serving.table_downloads import TableFormat
from app.web.access import Extender, Follower
from app.web.forms import Text, TypedDay, Words
from app.web.history_lines import ROWS_WITH_LINES, YEARS, Ending, history_lines
from app.web.paging import PageNumber, page_of
from app.web.remembered_lists import remembered
from app.web.sorting import Sort, Sortable

router = APIRouter(prefix="/campaigns/{year:int}")


_STEPS = (State.DRAFT, State.RETURNED, State.SUBMITTED, State.APPROVED)
_COLUMNS = Sortable(
    words={
        "name": "name",
        "state": case(*((Declaration.state == x, n) for n, x in enumerate(_STEPS, 1)), else_=0),
    },
    # The column as selected, which is empty for whoever may not read the figure.
    figures={"emissions": "emissions_before_g"},
    default="name",
)
Sorted = Annotated[Sort, _COLUMNS.asked()]


class ExtensionForm(BaseModel):
    deadline: TypedDay
    reason: Text


class RulingForm(BaseModel):
    must_file: Literal["yes", "no"]
    ruling_reason: Text


@router.get("/sites")
def show_campaign_sites(
    visit: Follower,
    year: int,
    sort: Sorted,
    *,
    standing: Standing = Standing.EXPECTED,
    area: Words = "",
    search: Words = "",
    page: PageNumber = 1,
) -> Response:
    campaign = get_campaign(visit.db, year)
    sites = list_sites(visit.db, visit.actor, year, standing=standing, area_code=area, words=search)
    sites = sort.rows(sites, Facility.name, Facility.id)
    listed = page_of(visit.db, sites, page, at_most=ROWS_WITH_LINES)
    shown = visit.page(
        "campaigns/sites.html",
        campaign=campaign,
        page=listed,
        lines=history_lines(visit, [Ending(site.id, year) for site in listed.items]),
        span=(year - YEARS + 1, year),
        sort=sort,
        filters={"standing": standing, "area": area, "search": search},
        areas=[*followed_areas(visit.db, visit.actor), (NO_AREA, msg("No area"))],
        sees_figures=sees_figures(visit.actor),
        Standing=Standing,
    )
    return remembered(visit.request, shown)


@router.get("/download")
def download_campaign_sites(
    visit: Follower,
    year: int,
    sort: Sorted,
    *,
    standing: Standing = Standing.EXPECTED,
    area: Words = "",
    search: Words = "",
    format: TableFormat = "csv",
) -> Response:
    get_campaign(visit.db, year)
    sites = list_sites(visit.db, visit.actor, year, standing=standing, area_code=area, words=search)
    sites = sort.rows(sites, Facility.name, Facility.id)
    sheet = sites_sheet(
        visit.db.execute(sites.execution_options(yield_per=1_000)),
        year=year,
        wording=visit.wording,
        with_figures=sees_figures(visit.actor),
    )
    return visit.issue(sheet, name=f"campaign-{year}-{standing}", format=format)


@router.get("/sites/{facility_id:key}")
def show_site_terms(visit: Extender, year: int, facility_id: str) -> Response:
    return visit.page(
        "campaigns/site_terms.html",
        campaign=get_campaign(visit.db, year),
        site=get_site(visit.db, visit.actor, facility_id=facility_id, year=year),
    )


@router.post("/sites/{facility_id:key}/deadline")
def extend_site_deadline(visit: Extender, year: int, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(ExtensionForm)
        extend_deadline(
            visit.db, visit.actor, facility_id=facility_id, year=year, **form.model_dump()
        )
        visit.require_meant(doubt_about_deadline(year, form.deadline, visit.db.today))
        return visit.go_to(
            "show_site_terms", msg("The deadline is extended, and the site's team has a notice.")
        )
    return show_site_terms(visit, year, facility_id)


@router.post("/sites/{facility_id:key}/duty")
def rule_on_site_duty(visit: Extender, year: int, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(RulingForm)
        rule_on_site(
            visit.db,
            visit.actor,
            facility_id=facility_id,
            year=year,
            must_file=form.must_file == "yes",
            reason=form.ruling_reason,
        )
        return visit.go_to(
            "show_site_terms", msg("The decision is recorded, and the site's team has a notice.")
        )
    return show_site_terms(visit, year, facility_id)
