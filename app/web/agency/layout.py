"""What the agency's pages share."""

from typing import Any

from fastapi import Response

from app.domain.inventory.statistics import YEARS
from app.records.errors import NotFoundError
from app.records.inventories.compiling import current_year, inventory_years
from app.web.agency.display import Display
from app.web.visit import Visit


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
    return visit.page(template, year=year, years=years, display=Display(visit.wording), **values)
