"""Put inventories into the agency's own Annex I workbook, or into a new one."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from app.domain.errors import InputError
from app.domain.inventory.disclosure.categories import CategoryDisclosure, exposed_categories
from app.domain.inventory.results import Inventory
from app.domain.messages import Listing, Message, msg, plural
from app.formats.annex_i.blank import blank_workbook
from app.formats.annex_i.changes import Caution, FilledWorkbook
from app.formats.annex_i.layout import CODE_LABEL, find_layout
from app.formats.annex_i.package import Package, refusing_damage
from app.formats.annex_i.totals import Address, refresh_totals
from app.formats.annex_i.words import ACTIVITY_LABEL
from app.formats.annex_i.year_sheet import YearSheet
from app.formats.annex_i.years import find_year_sheets


def fill_annex_i(
    inventories: Sequence[Inventory],
    *,
    template: bytes | None = None,
    allow_incomplete: bool = False,
    disclosures: Mapping[int, CategoryDisclosure] | None = None,
    country: str | None = None,
) -> FilledWorkbook:
    """Raises `InputError` for a template that is not such a workbook, or has none of the years.

    `disclosures` tells, for each year, what is confidential, and its activities if they are wanted.
    `country` is the code for a new workbook's heading.
    """
    years = [inventory.year for inventory in inventories]
    if not years or len(set(years)) < len(years):
        raise InputError(msg("Choose one inventory for each year of the workbook."))
    if template is None:
        template = blank_workbook(inventories, country=country)
    with refusing_damage():
        package = Package(template)
        names = find_year_sheets(package, years)
        cautions = list(map(Caution, _absent_years(years, names.keys())))
        sheets = [
            YearSheet(
                find_layout(names[each.year], package.sheet(names[each.year])),
                each,
                (disclosures or {}).get(each.year) or CategoryDisclosure(exposed_categories(each)),
            )
            for each in inventories
            if each.year in names
        ]
    _require_a_place(sheets)
    for sheet in sheets:
        sheet.fill(allow_incomplete=allow_incomplete)
    with refusing_damage():
        pending = _follow_changes(package, sheets)
        changes = [change for sheet in sheets for change in sheet.changes]
        cautions += [caution for sheet in sheets for caution in sheet.cautions]
        for sheet in sheets:
            cautions += _confidentiality(sheet)
        if pending:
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


def _confidentiality(sheet: YearSheet) -> Iterator[Caution]:
    filled = {
        change.nfr
        for change in sheet.changes
        if isinstance(change.new, float) and change.pollutant != ACTIVITY_LABEL
    }
    for nfr, why in sheet.disclosure.exposed.items():
        if nfr in filled:
            text = msg(
                "{nfr} in {year} may reveal one operator's emissions. {why} If they are "
                "confidential, count them in another row, and mark this one C.",
                nfr=nfr,
                year=sheet.inventory.year,
                why=why.label,
            )
            of_any_year = msg(
                "It may reveal one operator's emissions. {why} If they are confidential, count "
                "them in another row, and mark this one C.",
                why=why.label,
            )
            yield Caution(text, about=(sheet.inventory.year, nfr, of_any_year))


def _follow_changes(package: Package, sheets: Sequence[YearSheet]) -> list[Address]:
    """A typed total may add up formulas, and formulas may rest on it."""
    if not any(sheet.changes for sheet in sheets):
        return []
    linked = package.linked_sheets()
    refresh_totals(linked)
    for sheet in sheets:
        sheet.keep_totals()
    return refresh_totals(linked)


def _require_a_place(sheets: Sequence[YearSheet]) -> None:
    if any(sheet.has_a_place() or not sheet.inventory.categories for sheet in sheets):
        return
    raise InputError(
        msg(
            "Nothing was filled. Sheet {sheet} needs a column headed NMVOC above its row of units, "
            "and a row for {nfr} under “{label}”. Choose the workbook that you report with.",
            sheet=sheets[0].layout.name,
            nfr=Listing(tuple(each.nfr for each in sheets[0].inventory.categories), "or"),
            label=CODE_LABEL,
        )
    )


def _absent_years(years: list[int], found: Collection[int]) -> list[Message]:
    absent = tuple(year for year in years if year not in found)
    message = msg(
        "The workbook has no sheet named {years}, and none whose year cell says so. Annex I has "
        "one sheet for each year: add one from the official template, and fill in its year.",
        years=Listing(absent, "or"),
    )
    if len(absent) == len(years):
        raise InputError(message)
    return [message] if absent else []
