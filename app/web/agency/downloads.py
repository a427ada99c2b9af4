"""An inventory's tables, and the balances behind them, as CSV and XLSX."""

from fastapi import APIRouter, Response

from app.domain.errors import InputError
from app.domain.messages import msg
from app.exchange.inventory_exports import live_download
from app.formats.filings.balances import balances_sheet
from app.formats.inventory.sheets import InventoryTable, inventory_sheets
from app.formats.tables.writer import Sheet
from app.records.database import Transaction
from app.records.inventories.compiling import compile_years, inventory_years
from app.records.inventories.plans import plan_in_use
from app.records.inventories.sites import site_balances
from app.serving.table_downloads import TableFormat, table_download
from app.web.access import Compiler
from app.web.agency.layout import known_year
from app.web.forms import Words

router = APIRouter(prefix="/inventory")


@router.get("/{year:int}/tables")
def download_inventory_table(
    visit: Compiler,
    year: int,
    table: InventoryTable = InventoryTable.SECTORS,
    format: TableFormat = "csv",
) -> Response:
    return live_download(
        visit.db, visit.actor, known_year(year), table=table, format=format, wording=visit.wording
    )


@router.get("/all-years")
def download_all_years(visit: Compiler, format: TableFormat = "csv") -> Response:
    compiled = compile_years(visit.db, visit.actor, years=inventory_years(visit.db))
    # A year left out of the file would pass for a year with nothing in it.
    for year, problem in compiled.problems.items():
        raise InputError(
            msg("{year} cannot be compiled. {problem}", year=year, problem=problem.message)
        )
    sheet = inventory_sheets([*compiled.inventories.values()], visit.wording)[InventoryTable.TIDY]
    return visit.issue(sheet, name="inventory-all-years", format=format)


@router.get("/{year:int}/balances")
def download_counted_balances(
    visit: Compiler,
    year: int,
    sector: Words = "",
    format: TableFormat = "csv",
) -> Response:
    plan, key = plan_in_use(visit.db).plan, sector or None
    name = "-".join(filter(None, ("balances", str(known_year(year)), key)))

    def sheet(db: Transaction) -> Sheet:
        rows = site_balances(db, visit.actor, plan=plan, year=year, key=key)
        return balances_sheet(rows, with_results=True)

    return table_download(visit.db, sheet, name=name, format=format)
