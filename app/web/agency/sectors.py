"""One sector: its working, the sites behind it, and those that are missing."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.account import AbsenceState
from app.domain.inventory.trends import sector_series
from app.domain.messages import msg, plural
from app.records.inventories.compiling import (
    compile_year,
    compile_years,
    get_sector,
    inventory_years,
)
from app.records.inventories.options import carry_forward, mark_stopped, unmark_stopped
from app.records.inventories.plans import plan_in_use
from app.records.inventories.sites import absent_rows, sector_balances
from app.web.access import Compiler
from app.web.agency.inventory import YEARS_IN_A_TREND
from app.web.agency.layout import BalanceSort, inventory_page, known_year, listed_balances
from app.web.agency.links import LiveLinks
from app.web.forms import Line, Text, changes_saved
from app.web.paging import PageNumber, page_of_list

router = APIRouter(prefix="/inventory/{year:int}/sectors/{key:key}")


class CarryForm(BaseModel):
    carry: bool
    site: Text | None = None
    """None stands for all of the sector's."""
    in_review: bool = False


class StopForm(BaseModel):
    stop: bool = True
    activities: list[Line] = []
    """Each is a SNAP code, a space and a site."""
    reason: Text = ""


@router.get("")
def show_sector(visit: Compiler, year: int, key: str, page: PageNumber = 1) -> Response:
    earlier = [each for each in inventory_years(visit.db) if each < known_year(year)]
    years = [*earlier[1 - YEARS_IN_A_TREND :], year]
    inventories = compile_years(visit.db, visit.actor, years=years).inventories
    if year not in inventories:
        return visit.go_to("show_inventory")
    sector, kept = get_sector(inventories[year], key), plan_in_use(visit.db)
    by_need = sorted(
        sector.absences, key=lambda each: (each.state is AbsenceState.STOPPED, -each.emissions_t)
    )
    absent = page_of_list(by_need, page)
    return inventory_page(
        visit,
        "agency/sector.html",
        year=year,
        inventory=inventories[year],
        sector=sector,
        series=next(each for each in sector_series([*inventories.values()]) if each.key == key),
        page=absent,
        absent=absent_rows(visit.db, year=year, absences=absent.items),
        kept=kept,
        links=LiveLinks(visit.url, year, kept.key),
    )


@router.post("/carry")
def carry_sites(visit: Compiler, year: int, key: str) -> Response:
    with visit.attempt():
        form = visit.read(CarryForm)
        sector = get_sector(compile_year(visit.db, visit.actor, year=known_year(year)), key)
        open_to_it = sector.missing_facilities if form.carry else sector.carried_facilities
        sites = [site for site in open_to_it if form.site in (None, site)]
        carry_forward(visit.db, visit.actor, year=year, facility_ids=sites, carry=form.carry)
        carried = plural(
            "The figures of {count} site are now carried forward.",
            "The figures of {count} sites are now carried forward.",
            len(sites),
        )
        dropped = plural(
            "{count} site is no longer carried forward.",
            "{count} sites are no longer carried forward.",
            len(sites),
        )
        back = "show_inventory_review" if form.in_review else "show_sector"
        return visit.go_to(back, carried if form.carry else dropped)
    return show_sector(visit, year, key)


@router.post("/stop")
def stop_sites(visit: Compiler, year: int, key: str) -> Response:
    with visit.attempt():
        form = visit.read(StopForm)
        sector = get_sector(compile_year(visit.db, visit.actor, year=known_year(year)), key)
        chosen = [x for x in sector.absences if f"{x.snap} {x.facility_id}" in form.activities]
        if not chosen:
            raise InputError(msg("Tick at least one site that is absent."), field="activities")
        if form.stop:
            mark_stopped(visit.db, visit.actor, year=year, absences=chosen, reason=form.reason)
        else:
            unmark_stopped(visit.db, visit.actor, year=year, absences=chosen)
        return visit.go_to("show_sector", changes_saved(len(chosen)))
    return show_sector(visit, year, key)


@router.get("/sites")
def show_sector_sites(
    visit: Compiler,
    year: int,
    key: str,
    sort: BalanceSort,
    carried: bool = False,
    page: PageNumber = 1,
) -> Response:
    sector = get_sector(compile_year(visit.db, visit.actor, year=known_year(year)), key)
    query = sector_balances(
        visit.actor,
        plan=plan_in_use(visit.db).plan,
        year=year,
        key=key,
        carried=sector.carried_rows(year) if carried else None,
    )
    return inventory_page(
        visit,
        "agency/sector_sites.html",
        year=year,
        sector=sector,
        carried=carried,
        **listed_balances(visit.db, query, sort, page),
    )
