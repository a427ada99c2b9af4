"""An empty workbook with the 2D3 and 2G rows where the official template has them.

Its labels are those of the template, and so are English whatever the reader's language.
"""

import io
from collections.abc import Sequence
from typing import Any

from app.domain.inventory.results import Inventory, Notation
from app.domain.reference.pollutants import NMVOC, pollutants
from app.formats.annex_i.layout import CODE_LABEL, PAH_TOTAL_LABEL, PAHS
from app.formats.annex_i.words import ACTIVITY_LABEL, ACTIVITY_UNIT_LABEL

_HEADER_ROW, _UNIT_ROW, _FIRST_ROW = 12, 13, 82
_ROWS = (
    ("E_Solvents", "2D3a", "Domestic solvent use including fungicides"),
    ("B_Industry", "2D3b", "Road paving with asphalt"),
    ("B_Industry", "2D3c", "Asphalt roofing"),
    ("E_Solvents", "2D3d", "Coating applications"),
    ("E_Solvents", "2D3e", "Degreasing"),
    ("E_Solvents", "2D3f", "Dry cleaning"),
    ("E_Solvents", "2D3g", "Chemical products"),
    ("E_Solvents", "2D3h", "Printing"),
    ("E_Solvents", "2D3i", "Other solvent use"),
    ("E_Solvents", "2G", "Other product use"),
)
_ROW_LABELS = ("NFR Aggregation for Gridding and LPS (GNFR)", CODE_LABEL, "Long name", "Notes")
_FUELS = ("Liquid Fuels", "Solid Fuels", "Gaseous Fuels", "Biomass", "Other Fuels")


def blank_workbook(inventories: Sequence[Inventory], *, country: str | None = None) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        grid = {"border": 1, "border_color": "#B8C2C8", "valign": "vcenter"}
        heading = {"bold": True, "text_wrap": True, "align": "center", "bg_color": "#EEF1F4"}
        formats = {
            "title": workbook.add_format({"bold": True, "font_size": 14}),
            "heading": workbook.add_format(grid | heading),
            "label": workbook.add_format(grid),
            "figure": workbook.add_format(grid | {"align": "right"}),
        }
        for inventory in sorted(inventories, key=lambda inventory: inventory.year):
            sheet = workbook.add_worksheet(str(inventory.year))
            _write_heading(sheet, formats, inventory.year, country)
            _write_rows(sheet, formats)
    return output.getvalue()


def _columns() -> list[tuple[str, str]]:
    """Each heading and unit, from column E on."""
    columns = []
    for pollutant in pollutants().values():
        if pollutant.annex_header:
            columns.append((pollutant.annex_header, pollutant.unit.symbol))
        if pollutant.name == PAHS[-1]:
            columns.append((PAH_TOTAL_LABEL, pollutant.unit.symbol))
    activity = [(ACTIVITY_LABEL, ""), (ACTIVITY_UNIT_LABEL, "")]
    return [*columns, ("", ""), *((fuel, "TJ NCV") for fuel in _FUELS), *activity]


def _write_heading(sheet: Any, formats: dict[str, Any], year: int, country: str | None) -> None:
    sheet.write("A1", "ANNEX 1: National sector emissions, rows 2D3 and 2G", formats["title"])
    sheet.write("A2", "NFR 2019-1")
    sheet.write_column("A4", ("COUNTRY:", "DATE:", "YEAR:", "Version:"))
    sheet.write("B4", country)
    sheet.write("B6", year)
    headers, units = zip(*_columns(), strict=True)
    sheet.write_row(f"E{_HEADER_ROW}", headers, formats["heading"])
    sheet.write_row(f"A{_UNIT_ROW}", (*_ROW_LABELS, *units), formats["heading"])
    sheet.set_row(_HEADER_ROW - 1, 48)
    sheet.set_row(_UNIT_ROW - 1, 32)
    for columns, width in (("A:A", 26), ("B:B", 10), ("C:C", 40), ("D:AK", 13), ("AL:AL", 26)):
        sheet.set_column(columns, width)
    # The other sectors' rows are hidden, so that ours keep their numbers and can be pasted across.
    for row in range(_UNIT_ROW, _FIRST_ROW - 1):
        sheet.set_row(row, options={"hidden": True})


def _write_rows(sheet: Any, formats: dict[str, Any]) -> None:
    figures = [Notation.NOT_ESTIMATED.value if header == NMVOC else "" for header, _ in _columns()]
    for row, (group, nfr, name) in enumerate(_ROWS, _FIRST_ROW):
        sheet.write_row(f"A{row}", (group, nfr, name, ""), formats["label"])
        sheet.write_row(f"E{row}", figures, formats["figure"])
