"""The files of a live or frozen inventory, or of a submission, for pages and the API alike."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import partial
from itertools import chain
from typing import Literal

from starlette.responses import Response

from app.domain.errors import InputError
from app.domain.inventory.disclosure.listing import listed_sites
from app.domain.messages import msg
from app.exchange.cautioned_tables import cautions_by_year, with_yearly_cautions
from app.formats.area_totals import area_table
from app.formats.filings.balances import balances_sheet
from app.formats.inventory.sheets import InventoryTable, inventory_sheets, inventory_table
from app.formats.irep_export import irep_emissions, irep_facilities
from app.formats.methods_report.document import methods_pdf
from app.formats.methods_report.workbook import methods_xlsx
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.installation import letterhead
from app.records.inventories.compiling import compile_year
from app.records.publication.cautions import rules_cautions
from app.records.publication.frozen import (
    forget_texts,
    frozen_area_totals,
    get_frozen,
    grounds_of,
    held_in,
    latest_of_each_year,
    result_of,
)
from app.records.publication.live import live_holdings
from app.records.publication.publishing import listing_threshold_g
from app.records.publication.register import facility_record
from app.records.publication.tracing import frozen_site_balances
from app.records.roles import Actor
from app.records.submissions.lookup import years_of
from app.records.tables.publication import FrozenInventory, Submission
from app.serving.downloads import download
from app.serving.table_downloads import TableFormat, sheet_download, table_download

ExportFormat = Literal["csv", "xlsx", "pdf"]


def live_download(
    db: Transaction,
    actor: Actor,
    year: int,
    *,
    table: InventoryTable,
    format: TableFormat,
    wording: Wording,
) -> Response:
    inventory = compile_year(db, actor, year=year)
    sheet = inventory_table(
        [inventory], table, wording, holdings=lambda: live_holdings(db, inventory)
    )
    name = f"inventory-{year}-{table}"
    return sheet_download(sheet, name=name, format=format, issuer=db.installation.authority)


class FrozenExport(StrEnum):
    METHODS = "methods"
    SECTORS = "sectors"
    CATEGORIES = "categories"
    STEPS = "steps"
    TIDY = "tidy"
    DOUBTS = "doubts"
    SPECIATION = "speciation"
    MONTHS = "months"
    INPUT_SHARE = "input-share"
    BALANCES = "balances"
    AREAS = "areas"
    REGISTER_EMISSIONS = "register-emissions"
    REGISTER_SITES = "register-sites"


_AS_SITES_DECLARED = {
    FrozenExport.BALANCES,
    FrozenExport.REGISTER_EMISSIONS,
    FrozenExport.REGISTER_SITES,
}
"""No rule of the inventory is behind these, so they need no caution."""


def frozen_download(
    db: Transaction,
    actor: Actor,
    frozen_id: int,
    *,
    export: FrozenExport,
    format: ExportFormat,
    wording: Wording,
) -> Response:
    """The methods report is a PDF or an XLSX. Every other is a CSV or an XLSX."""
    frozen = get_frozen(db, actor, frozen_id)
    name = f"inventory-{frozen.reference}-{export}"
    if export is FrozenExport.METHODS and format != "csv":
        report = _methods_report(db, frozen, wording, as_pdf=format == "pdf")
        return download(report, name=f"{name}.{format}")
    if export is FrozenExport.METHODS or format == "pdf":
        raise InputError(
            msg("The methods report comes as PDF or XLSX, and the tables as CSV or XLSX."),
            field="format",
        )

    def sheet(own: Transaction) -> Sheet:
        return _joined_sheet(own, [get_frozen(own, actor, frozen_id)], export, wording)

    return table_download(db, sheet, name=name, format=format)


def all_years_download(
    db: Transaction, actor: Actor, *, format: TableFormat, wording: Wording
) -> Response:
    """The latest frozen inventory of each year. Each row names its own."""
    frozen = latest_of_each_year(db, actor)
    references: dict[Cell, str] = {each.year: each.reference for each in frozen}
    tidy = inventory_sheets([result_of(each) for each in frozen], wording)[InventoryTable.TIDY]
    rows = ([*row, references[row[0]]] for row in tidy.rows)
    sheet = Sheet(tidy.name, [*tidy.headers, "frozen_inventory"], rows)
    sheet = with_yearly_cautions(sheet, cautions_by_year(db, frozen), wording)
    return table_download(db, lambda _: sheet, name="frozen-all-years", format=format)


def _methods_report(
    db: Transaction, frozen: FrozenInventory, wording: Wording, *, as_pdf: bool
) -> bytes:
    inventory, synthetic = result_of(frozen), db.settings.synthetic
    reference = f"{frozen.reference} {frozen.hash}"
    cautions = rules_cautions(db, frozen)
    if not as_pdf:
        return methods_xlsx(
            inventory,
            wording,
            reference=reference,
            synthetic=synthetic,
            issuer=db.installation.authority,
            cautions=cautions,
        )
    return methods_pdf(
        inventory,
        wording,
        created_at=frozen.frozen_at,
        reference=reference,
        synthetic=synthetic,
        letterhead=letterhead(db),
        cautions=cautions,
    )


def _year_sheet(
    db: Transaction, frozen: FrozenInventory, export: FrozenExport, wording: Wording
) -> Sheet:
    match export:
        case FrozenExport.BALANCES:
            return balances_sheet(frozen_site_balances(db, frozen), with_results=True)
        case FrozenExport.AREAS:
            totals, names = frozen_area_totals(db, frozen)
            return area_table(totals, wording, area_names=names)
        case FrozenExport.REGISTER_EMISSIONS | FrozenExport.REGISTER_SITES:
            grounds = grounds_of(db, frozen)
            listed = listed_sites(grounds.snapshot, listing_threshold_g(db, frozen))
            if export is FrozenExport.REGISTER_SITES:
                records = (facility_record(grounds.sites[each.facility_id]) for each in listed)
                return irep_facilities(records, areas=grounds.terms.areas)
            names = {facility_id: site.name for facility_id, site in grounds.sites.items()}
            return irep_emissions(((frozen.year, each) for each in listed), names=names)
        case _:
            return inventory_table(
                [result_of(frozen)],
                InventoryTable(export),
                wording,
                holdings=lambda: held_in(db, [frozen]),
            )


class SubmissionTable(StrEnum):
    SECTORS = "sectors"
    CATEGORIES = "categories"
    TIDY = "tidy"
    STEPS = "steps"
    DOUBTS = "doubts"
    BALANCES = "balances"
    AREAS = "areas"
    SPECIATION = "speciation"
    MONTHS = "months"
    INPUT_SHARE = "input-share"
    REGISTER_EMISSIONS = "register-emissions"


def submission_download(
    db: Transaction,
    submission: Submission,
    *,
    table: SubmissionTable,
    format: TableFormat,
    wording: Wording,
) -> Response:
    sheet = partial(submission_sheet, submission=submission, table=table, wording=wording)
    return table_download(
        db, sheet, name=f"submission-{submission.reference}-{table}", format=format
    )


def submission_sheet(
    db: Transaction, submission: Submission, table: SubmissionTable, wording: Wording
) -> Sheet:
    return _joined_sheet(db, years_of(db, submission), FrozenExport(table), wording)


def _joined_sheet(
    db: Transaction, chosen: Sequence[FrozenInventory], export: FrozenExport, wording: Wording
) -> Sheet:
    """Its rows are read a year at a time, as they are written."""

    def each_sheet() -> Iterator[Sheet]:
        for frozen in chosen:
            yield _year_sheet(db, frozen, export, wording)
            forget_texts(db, frozen)

    cautions = {} if export in _AS_SITES_DECLARED else cautions_by_year(db, chosen)
    sheets = each_sheet()
    first = next(sheets)
    later = (row for sheet in sheets for row in sheet.rows)
    whole = Sheet(first.name, first.headers, chain(first.rows, later))
    return with_yearly_cautions(whole, cautions, wording)
