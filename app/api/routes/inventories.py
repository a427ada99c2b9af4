"""Live inventories, compiled from what is stored now."""

from typing import Annotated

from fastapi import Query, Response
from pydantic import Field

from app.api.access import Compiler
from app.api.paging import Page, WantedPage
from app.api.routing import api_router, replies_with
from app.api.shapes.base import Code, PathYear, Reply, Sent, Text
from app.api.shapes.inventories import Inventory
from app.exchange.inventory_exports import live_download
from app.formats.inventory.document import inventory_document
from app.formats.inventory.sheets import InventoryTable
from app.records.inventories.compiling import compile_year, inventory_years
from app.records.inventories.review import GivenAnswer, answer_doubts
from app.serving.downloads import CSV, XLSX
from app.serving.table_downloads import TableFormat

router = api_router("/inventories", tag="Inventories")


class InventoryYear(Reply):
    year: int


class InventoryYearPage(Page[InventoryYear]):
    pass


class WantedTable(Sent):
    table: InventoryTable = InventoryTable.SECTORS
    format: TableFormat = "csv"


class SentAnswer(Sent):
    key: Code = Field(examples=["5f0c6f1f0a3b9d21"])
    figures: Code = Field(examples=["9a1d3c0b7e5f2468"])
    """Both as the doubt has them, so that nobody answers for figures that came later."""
    reason: Text = Field(examples=["A second paint line opened."])
    """A blank one withdraws the answer."""
    was: Text | None = None
    """The answer that you read, or "" for none. If a colleague has changed it, you get 409.
    Without it, you can change only an answer of your own."""


@router.get("", summary="List the years that have something to compile")
def list_inventory_years(call: Compiler, wanted: WantedPage) -> InventoryYearPage:
    years = wanted.cut(inventory_years(call.db))
    return InventoryYearPage.of(wanted, years, lambda year: InventoryYear(year=year))


@router.get("/{year:int}", summary="Compile a year")
def read_inventory(call: Compiler, year: PathYear) -> Inventory:
    """From the approved balances, the statistics and the plan as they are now."""
    inventory = compile_year(call.db, call.actor, year=year)
    return Inventory.model_validate(inventory_document(inventory, call.wording))


@router.get(
    "/{year:int}/download", summary="Export one of a year's tables", **replies_with(CSV, XLSX)
)
def export_inventory(
    call: Compiler, year: PathYear, wanted: Annotated[WantedTable, Query()]
) -> Response:
    return live_download(call.db, call.actor, year, **wanted.model_dump(), wording=call.wording)


@router.put("/{year:int}/answers", summary="Answer one of a year's doubts")
def answer_inventory_doubt(call: Compiler, year: PathYear, sent: SentAnswer) -> Inventory:
    answer_doubts(call.db, call.actor, year=year, answers=[GivenAnswer(**sent.model_dump())])
    return read_inventory(call, year)
