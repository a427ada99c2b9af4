"""A year's inventory, what it does not count, its splits, and the trends over the years."""

from collections.abc import Mapping
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel

from app.domain.inventory.compilation import EXCLUSION_REASONS
from app.domain.inventory.options import Fill
from app.domain.inventory.plan import prose
from app.domain.inventory.planning.checks import PlanError
from app.domain.inventory.split_profiles import NOT_SPECIATED
from app.domain.inventory.splits import by_compound, by_month, national_t
from app.domain.inventory.statistics import YEARS
from app.domain.inventory.trends import sector_series
from app.domain.messages import msg
from app.formats.figures.figure import Figure
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.language.wording import Wording
from app.records.inventories.compiling import (
    compile_year,
    compile_years,
    current_year,
    inventory_years,
)
from app.records.inventories.options import options_for, set_fill
from app.records.inventories.plans import plan_in_use
from app.records.inventories.sites import filing_progress, sector_balances, uncounted_declarations
from app.records.publication.live import live_holdings
from app.records.tables.declarations import Declaration
from app.web.access import Compiler
from app.web.agency.layout import BalanceSort, inventory_page, known_year, listed_balances
from app.web.agency.links import LiveLinks
from app.web.paging import PageNumber, page_of
from app.web.sorting import Sort, Sortable

router = APIRouter(prefix="/inventory")

YEARS_IN_A_TREND = 10
ChosenYear = Annotated[int | None, Query(ge=YEARS.start, lt=YEARS.stop)]
_UNCOUNTED = Sortable(
    words={"name": "name"}, figures={"emissions": Declaration.emissions_g}, default="-emissions"
)


class FillForm(BaseModel):
    fill: Fill


@router.get("")
def choose_inventory(
    visit: Compiler,
    year: ChosenYear = None,
    tab: Literal["totals", "statistics", "review", "checks"] = "totals",
) -> Response:
    routes = {
        "statistics": "show_statistics",
        "review": "show_inventory_review",
        "checks": "show_reviewer_checks",
    }
    return visit.go_to(routes.get(tab, "show_inventory"), year=year or current_year(visit.db))


@router.get("/{year:int}")
def show_inventory(visit: Compiler, year: int) -> Response:
    compiled = compile_years(visit.db, visit.actor, years=[known_year(year) - 1, year])
    kept, problem = plan_in_use(visit.db), compiled.problems.get(year)
    return inventory_page(
        visit,
        "agency/inventory.html",
        year=year,
        inventory=compiled.inventories.get(year),
        problem=problem and problem.message,
        plan_is_wrong=isinstance(problem, PlanError),
        before=compiled.inventories.get(year - 1),
        progress=filing_progress(visit.db, visit.actor, year=year),
        options=options_for(visit.db, year),
        kept=kept,
        links=LiveLinks(visit.url, year, kept.key),
    )


@router.post("/{year:int}/fill")
def choose_fill(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        set_fill(visit.db, visit.actor, year=known_year(year), fill=visit.read(FillForm).fill)
        return visit.go_to("show_inventory", msg("Your choice is saved and applied below."))
    return show_inventory(visit, year)


@router.get("/{year:int}/not-counted")
def show_uncounted(
    visit: Compiler, year: int, sort: Annotated[Sort, _UNCOUNTED.asked()], page: PageNumber = 1
) -> Response:
    query = sort.rows(uncounted_declarations(visit.actor, year=year), Declaration.id)
    rows = page_of(visit.db, query, page)
    return inventory_page(visit, "agency/uncounted.html", year=year, page=rows, sort=sort)


@router.get("/{year:int}/left-out")
def show_left_out(visit: Compiler, year: int, sort: BalanceSort, page: PageNumber = 1) -> Response:
    query = sector_balances(visit.actor, plan=plan_in_use(visit.db).plan, year=year, key=None)
    return inventory_page(
        visit,
        "agency/left_out.html",
        year=year,
        reasons=EXCLUSION_REASONS,
        **listed_balances(visit.db, query, sort, page),
    )


@router.get("/trends")
def show_trends(visit: Compiler, first: ChosenYear = None, last: ChosenYear = None) -> Response:
    last = last or current_year(visit.db)
    start, end = sorted((first or last - YEARS_IN_A_TREND + 1, last))
    known = inventory_years(visit.db)
    years = [year for year in known if start <= year <= end]
    compiled = compile_years(visit.db, visit.actor, years=years)
    inventories = list(compiled.inventories.values())
    return inventory_page(
        visit,
        "agency/trends.html",
        shown=years,
        year_options=[(year, year) for year in known],
        inventories=inventories,
        problems={year: problem.message for year, problem in compiled.problems.items()},
        sectors=sector_series(inventories),
    )


@router.get("/{year:int}/splits")
def show_splits(visit: Compiler, year: int) -> Response:
    inventory = compile_year(visit.db, visit.actor, year=known_year(year))
    held = live_holdings(visit.db, inventory)[year]
    compounds, months = by_compound(inventory, held), by_month(inventory, held)
    compounds_t = national_t(compounds)
    unknown_t = compounds_t.pop(NOT_SPECIATED.text, 0)
    return inventory_page(
        visit,
        "agency/splits.html",
        year=year,
        total=inventory.total,
        known_t=sum(compounds_t.values()),
        unknown_t=unknown_t,
        drawing=_drawing(compounds_t, visit.wording),
        months_t=national_t(months),
        categories=[
            (each, next(split for split in months if split.category is each.category))
            for each in compounds
        ],
        kept=plan_in_use(visit.db),
    )


def _drawing(compounds_t: Mapping[str, float], wording: Wording) -> Figure | None:
    if not compounds_t:
        return None
    largest = max(compounds_t, key=lambda name: compounds_t[name])
    return ranked_bars(
        [Ranked(prose(name), amount_t) for name, amount_t in compounds_t.items()],
        wording,
        title=msg("The largest known group: {name}", name=prose(largest)),
        label_header=msg("Compound"),
        unit="t",
    )
