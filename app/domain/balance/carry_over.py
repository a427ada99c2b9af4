"""Start a year from the one before. What describes the plant carries over; quantities do not."""

from collections.abc import Iterator
from dataclasses import replace

from app.domain.balance.balance import Balance
from app.domain.balance.worksheets.rows import Product, Row, Worksheets
from app.domain.balance.worksheets.sheets import SheetDefinition, sheets


def carry_over_balance(last_year: Balance) -> Balance:
    """Marks and uncertainties go with the figures that they qualified."""
    return Balance(
        snap=last_year.snap,
        installation=last_year.installation,
        method=last_year.method,
        ied_activity=last_year.ied_activity,
        ied_variant=last_year.ied_variant,
        route=last_year.route,
        existing=last_year.existing,
        production_unit=last_year.production_unit,
        large_plant=last_year.large_plant,
        permitted_after_2020=last_year.permitted_after_2020,
        bat_sector=last_year.bat_sector,
    )


def carry_over(last_year: Worksheets) -> Worksheets:
    """Each closing stock becomes an opening stock. A shipment happens once, so none is kept."""
    carried = Worksheets()
    for sheet in sheets().values():
        if sheet.column("name").carries_over:
            rows: Iterator[Row] = (_carried(sheet, row) for row in sheet.rows(last_year))
            if sheet.name == "stacks":
                # The runs of a stack become one row.
                rows = iter(dict.fromkeys(rows))
            carried = sheet.with_rows(carried, (row for row in rows if not sheet.is_blank(row)))
    return carried


def _carried(sheet: SheetDefinition, row: Row) -> Row:
    kept = sheet.row({c.name: getattr(row, c.name) for c in sheet.columns if c.carries_over})
    if isinstance(row, Product) and isinstance(kept, Product):
        return replace(kept, opening_stock=row.closing_stock)
    return kept
