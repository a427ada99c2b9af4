"""The admin's list of areas."""

from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.area_slips import doubts_about_areas
from app.domain.messages import msg
from app.domain.register import AreaRecord
from app.formats.sites.register import read_population
from app.records.facilities.areas import (
    add_area,
    area_overview,
    change_area,
    get_area,
    possible_parents,
    stored_areas,
)
from app.records.publication.live import population_notice
from app.web.access import Administrator
from app.web.forms import TypedNumber
from app.web.register.fields import Code, Name
from app.web.sorting import Sort, Sortable

router = APIRouter(prefix="/admin/areas")

_COLUMNS = Sortable(
    words={"name": "area.name"}, figures={"population": "area.population", "sites": "sites"}
)


class AreaForm(BaseModel):
    name: Name
    parent_code: Code | None = None
    population: TypedNumber | None = None

    def area(self, code: str) -> AreaRecord:
        population = read_population(self.population)
        return AreaRecord(
            code=code, name=self.name, parent_code=self.parent_code, population=population
        )


class NewAreaForm(AreaForm):
    code: Code


@router.get("")
def show_areas(visit: Administrator, sort: Annotated[Sort, _COLUMNS.asked()]) -> Response:
    overview = area_overview(visit.db, visit.actor)
    return visit.page(
        "register/areas.html",
        overview=overview,
        sort=sort,
        parents=possible_parents(visit.db),
        no_population=population_notice(visit.db),
    )


@router.post("")
def create_area(visit: Administrator) -> Response:
    with visit.attempt():
        form = visit.read(NewAreaForm)
        area, stored = form.area(form.code), stored_areas(visit.db)
        add_area(visit.db, visit.actor, area)
        visit.require_meant(*doubts_about_areas([area], stored))
        return visit.go_to("show_areas", msg("The area is added."))
    return show_areas(visit, _COLUMNS.by())


@router.get("/{code:key}")
def show_area(visit: Administrator, code: str) -> Response:
    area = get_area(visit.db, visit.actor, code)
    return visit.page("register/area.html", area=area, parents=possible_parents(visit.db, code))


@router.post("/{code:key}")
def save_area(visit: Administrator, code: str) -> Response:
    with visit.attempt():
        area, stored = visit.read(AreaForm).area(code), stored_areas(visit.db)
        change_area(visit.db, visit.actor, area)
        visit.require_meant(*doubts_about_areas([area], stored))
        return visit.go_to("show_areas", msg("The area is saved."))
    return show_area(visit, code)
