"""Put inventories into the agency's own Annex I workbook, or into a new one."""

from collections.abc import Sequence

from app.domain.errors import InputError
from app.domain.inventory.results import Inventory
from app.domain.messages import Listing, Message, msg, plural
from app.formats.annex_i.blank import blank_workbook
from app.formats.annex_i.changes import Caution, CellChange, FilledWorkbook
from app.formats.annex_i.layout import find_layout
from app.formats.annex_i.package import Package, refusing_damage
from app.formats.annex_i.totals import refresh_totals
from app.formats.annex_i.year_sheet import YearSheet


def fill_annex_i(
    inventories: Sequence[Inventory],
    *,
    template: bytes | None = None,
    allow_incomplete: bool = False,
) -> FilledWorkbook:
    """Raises `InputError` for a template that is not such a workbook, or has none of the years."""
    years = [inventory.year for inventory in inventories]
    if not years or len(set(years)) < len(years):
        raise InputError(msg("Choose one inventory for each year of the workbook."))
    if template is None:
        template = blank_workbook(inventories, allow_incomplete=allow_incomplete)
    with refusing_damage():
        package = Package(template)
        names = {name.strip(): name for name in package.sheet_names}
        cautions = list(map(Caution, _absent_years(years, set(names))))
        sheets = {year: package.sheet(names[str(year)]) for year in years if str(year) in names}
    changes: list[CellChange] = []
    for inventory in inventories:
        if (year := inventory.year) in sheets:
            filled = YearSheet(find_layout(names[str(year)], sheets[year], year=year), inventory)
            filled.fill(allow_incomplete=allow_incomplete)
            changes += filled.changes
            cautions += filled.cautions
    with refusing_damage():
        if changes and (pending := refresh_totals(package.linked_sheets())):
            advice = plural(
                "{count} formula, in sheet {sheet}, cell {cell}, has no result yet. "
                "Open the workbook and save it before you send it.",
                "{count} formulas have no result yet, the first in sheet {sheet}, cell {cell}. "
                "Open the workbook and save it before you send it.",
                len(pending),
                sheet=pending[0].sheet,
                cell=str(pending[0].place),
            )
            cautions.append(Caution(advice))
        content = package.save()
    return FilledWorkbook(content=content, changes=tuple(changes), cautions=tuple(cautions))


def _absent_years(years: list[int], sheet_names: set[str]) -> list[Message]:
    absent = tuple(year for year in years if str(year) not in sheet_names)
    message = msg(
        "The workbook has no sheet named {years}. Annex I has one sheet for each year: "
        "add one from the official template, and name it by its year.",
        years=Listing(absent, "or"),
    )
    if len(absent) == len(years):
        raise InputError(message)
    return [message] if absent else []
