"""Search and export the register."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy import Select, select

from app.domain.facility import DETAILS
from app.formats.tables.writer import Cell, Sheet
from app.records.facilities.areas import area_choices
from app.records.facilities.search import Condition, register_sites
from app.records.policy import Permission
from app.records.tables.facilities import Area, Facility
from app.serving.table_downloads import TableFormat
from app.web.access import Follower
from app.web.forms import Line
from app.web.history_lines import ROWS_WITH_LINES, YEARS, Ending, history_lines
from app.web.paging import PageNumber, page_of
from app.web.register.fields import Code
from app.web.remembered_lists import remembered
from app.web.sorting import Sort, Sortable
from app.web.visit import Visit

router = APIRouter(prefix="/register")


_EXPORTED = ("id", *DETAILS, "closed_on")
# The headers that the import reads, so that an export can come back.
_HEADERS = {"id": "facility_id", "area_code": "area"}
_COLUMNS = Sortable(
    words={
        "name": Facility.name,
        "town": Facility.town,
        "area": select(Area.name).where(Area.code == Facility.area_code).scalar_subquery(),
        "nace": Facility.nace,
    },
    default="name",
)
Sorted = Annotated[Sort, _COLUMNS.asked()]


class Filters(BaseModel):
    search: Line = ""
    area: Code = ""
    show: Condition | None = None
    format: TableFormat = "csv"


@router.get("")
def show_register(visit: Follower, sort: Sorted, page: PageNumber = 1) -> Response:
    filters = visit.filters(Filters)
    listed = page_of(visit.db, _sites(visit, filters, sort), page, at_most=ROWS_WITH_LINES)
    last_year = visit.db.today.year - 1
    shown = visit.page(
        "register/list.html",
        filters=filters,
        sort=sort,
        page=listed,
        lines=history_lines(visit, [Ending(site.id, last_year) for site, _ in listed.items]),
        span=(last_year - YEARS + 1, last_year),
        areas=area_choices(visit.db, (visit.actor, Permission.FOLLOW_CAMPAIGN)),
        conditions=list(Condition),
    )
    return remembered(visit.request, shown)


@router.get("/download")
def download_register(visit: Follower, sort: Sorted) -> Response:
    filters = visit.filters(Filters)
    names = _HEADERS | {"siret": visit.installation.profile.company_number.column}
    headers = [names.get(name, name) for name in _EXPORTED]
    sheet = Sheet("facilities", headers, _rows(visit, filters, sort))
    return visit.issue(sheet, name="register", format=filters.format)


def _sites(visit: Visit, filters: Filters, sort: Sort) -> Select[Facility, bool]:
    sites = register_sites(
        visit.db, visit.actor, words=filters.search, area_code=filters.area, condition=filters.show
    )
    return sort.rows(sites, Facility.name, Facility.id)


def _rows(visit: Visit, filters: Filters, sort: Sort) -> Iterator[tuple[Cell, ...]]:
    query = _sites(visit, filters, sort).with_only_columns(
        *(getattr(Facility, x) for x in _EXPORTED)
    )
    return map(tuple, visit.db.execute(query))
