"""What the agency's pages share."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any, TypeVar

from fastapi import Response

from app.domain.inventory.statistics import YEARS
from app.formats.tables.writer import Sheet, write_csv, write_xlsx
from app.records.errors import NotFoundError
from app.records.inventories.compiling import current_year, inventory_years
from app.serving.downloads import download
from app.web.agency.display import Display
from app.web.paging import PAGE_SIZE, Page
from app.web.visit import Visit

Item = TypeVar("Item")


class FileType(StrEnum):
    CSV = "csv"
    XLSX = "xlsx"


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


def page_of_list(items: Sequence[Item], number: int) -> Page[Item]:
    end = number * PAGE_SIZE
    return Page(list(items[end - PAGE_SIZE : end]), number, len(items) > end)


def sheet_download(sheet: Sheet, *, name: str, file_type: FileType) -> Response:
    content = b"".join(write_csv(sheet)) if file_type is FileType.CSV else write_xlsx([sheet])
    return download(content, name=f"{name}.{file_type}")
