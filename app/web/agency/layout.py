"""What the agency's pages share."""

from collections.abc import Iterable
from functools import cache
from typing import Annotated, Any

from fastapi import Response

from app.domain.inventory.statistics import YEARS
from app.domain.messages import Message, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.domain.reference.pollutants import pollutants
from app.formats.inventory.stored_messages import first_listed
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.facilities.lookup import site_names
from app.records.inventories.compiling import current_year, inventory_years
from app.records.inventories.counted import Query
from app.web.display import Display
from app.web.paging import page_of
from app.web.sorting import Sort, Sortable
from app.web.visit import Visit

_BALANCES = Sortable(
    words={"name": "name"},
    figures={"input": "purchased_g", "collected": "collected_g", "emissions": "emissions_g"},
    default="-emissions",
)
BalanceSort = Annotated[Sort, _BALANCES.asked()]


def known_year(year: int) -> int:
    if year not in YEARS:
        raise NotFoundError
    return year


def inventory_page(
    visit: Visit, template: str, /, *, year: int | None = None, **values: Any
) -> Response:
    """A page under the inventory's tabs. One that is about no year leads to the current one."""
    year = known_year(year) if year is not None else current_year(visit.db)
    years = sorted({*inventory_years(visit.db), year}, reverse=True)
    lacking = inventory.sectors if (inventory := values.get("inventory")) else ()
    display = naming_sites(visit.db, visit.wording, (x for each in lacking for x in each.missing))
    return visit.page(template, year=year, years=years, display=display, **values)


def naming_sites(db: Transaction, wording: Wording, reasons: Iterable[Message]) -> Display:
    """One that can name the largest of the sites that these reasons list."""
    return Display(wording, site_names(db, {x for each in reasons for x in first_listed(each)}))


def coded(code: str, name: Message) -> tuple[str, Message]:
    return code, msg("{code} {name}", code=code, name=name)


@cache
def code_choices() -> dict[str, list[tuple[str, Message | str]]]:
    return {
        "nfr": [coded(nfr, label) for nfr, label in nfr_categories().items()],
        "snap": [coded(snap, each.label) for snap, each in snap_activities().items()],
        "pollutant": [(name, name) for name in pollutants()],
    }


def listed_balances(db: Transaction, query: Query, sort: Sort, page: int) -> dict[str, Any]:
    """What a page that calls `site_balances` of macros/sector.html is given."""
    columns = query.selected_columns
    ordered = sort.rows(query, columns["declaration_id"], columns["position"])
    return {"page": page_of(db, ordered, page), "sort": sort}
