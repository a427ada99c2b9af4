"""The files of the public register, for the pages and the API alike."""

from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from urllib.parse import quote

from starlette.responses import Response

from app.domain.inventory.disclosure.listing import PublicSite
from app.domain.quantities import MassUnit, from_grams
from app.formats import open_data
from app.formats.irep_export import irep_emissions, irep_facilities
from app.formats.tables.writer import Cell, Sheet, write_xlsx
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.open_data.places import listed_by_area
from app.records.open_data.presentation import public_licence
from app.records.publication.cautions import cautioned_public_years
from app.records.publication.register import (
    all_entries,
    facility_record,
    latest_names,
    public_years,
    search_sites,
)
from app.records.tables.publication import SITE_FIELDS
from app.serving.downloads import download
from app.serving.table_downloads import TableFormat, table_download

_IN_BATCHES = {"yield_per": 1_000}


class PublicExport(StrEnum):
    """`emissions` and `sites` are in the columns of the French register."""

    TOTALS = "totals"
    EMISSIONS = "emissions"
    SITES = "sites"
    FACILITIES = "facilities"
    AREAS = "areas"
    ABOUT = "about"


COLUMNS = {
    PublicExport.TOTALS: open_data.TOTALS_COLUMNS,
    PublicExport.FACILITIES: open_data.SITE_COLUMNS,
    PublicExport.AREAS: open_data.AREA_COLUMNS,
}


def public_download(
    db: Transaction, *, export: PublicExport, format: TableFormat, wording: Wording
) -> Response:
    """Of every published year."""

    def sheet(own: Transaction) -> Sheet:
        match export:
            case PublicExport.TOTALS:
                years = public_years(own)
                inventories = [each.figures for each in years]
                return open_data.public_totals_table(
                    inventories, wording, cautioned=cautioned_public_years(own, years)
                )
            case PublicExport.FACILITIES:
                return open_data.named_table(export, COLUMNS[export], _site_rows(own, wording))
            case PublicExport.AREAS:
                return open_data.named_table(export, COLUMNS[export], _area_rows(own))
            case PublicExport.ABOUT:
                return _about(own, list(COLUMNS), wording)
            case PublicExport.SITES:
                return _irep_sites(own)
            case PublicExport.EMISSIONS:
                return _irep_emissions(own)

    name = f"nmvoc-{export}"
    if format == "xlsx" and export in COLUMNS:
        content = write_xlsx([sheet(db), _about(db, [export], wording)])
        response = download(content, name=f"{name}.xlsx")
    else:
        response = table_download(db, sheet, name=name, format=format)
    if (licence := public_licence(db)) and licence.url:
        response.headers["Link"] = f'<{quote(licence.url, safe=":/?&=#%+")}>; rel="license"'
    return response


def _about(db: Transaction, exports: list[PublicExport], wording: Wording) -> Sheet:
    files = {f"nmvoc-{export}": COLUMNS[export] for export in exports}
    publisher = db.installation.authority.name
    return open_data.about_table(files, wording, licence=public_licence(db), publisher=publisher)


def _kilograms(grams: int) -> Decimal:
    return from_grams(grams, MassUnit.KG)


def _site_rows(db: Transaction, wording: Wording) -> Iterator[dict[str, Cell]]:
    years = {each.year: each.figures for each in public_years(db)}
    labels = {(y, x.key): wording.text(x.label) for y in years for x in years[y].sectors}
    for site in db.scalars(all_entries(), execution_options=_IN_BATCHES):
        yield {name: getattr(site, name) for name in (*SITE_FIELDS, "area_name", "sector")} | {
            "year": site.year,
            "facility_id": site.facility_id,
            "company_number": site.siret,
            "sector_label": labels.get((site.year, site.sector or "")),
            "emissions_kg": _kilograms(site.emissions_g),
            "threshold_kg": _kilograms(years[site.year].threshold_g),
        }


def _area_rows(db: Transaction) -> Iterator[dict[str, Cell]]:
    """An area with no listed site has no row, as a zero would say that nothing is emitted."""
    sums = listed_by_area(db)
    for published in public_years(db):
        for area in (*published.areas, None):
            if listed := sums.get((area.code if area else None, published.year)):
                yield {
                    "year": published.year,
                    "area": area.code if area else None,
                    "area_name": area.name if area else None,
                    "parent": area.parent_code if area else None,
                    "population": area.population if area else None,
                    "listed_sites": listed.sites,
                    "listed_emissions_kg": _kilograms(listed.emissions_g),
                    "threshold_kg": _kilograms(published.figures.threshold_g),
                }


def _irep_sites(db: Transaction) -> Sheet:
    areas = [area for published in public_years(db) for area in published.areas]
    sites = db.scalars(search_sites(), execution_options=_IN_BATCHES)
    return irep_facilities(map(facility_record, sites), areas=areas)


def _irep_emissions(db: Transaction) -> Sheet:
    names = latest_names(db)
    entries = (
        (each.year, PublicSite(facility_id=each.facility_id, emissions_g=each.emissions_g))
        for each in db.scalars(all_entries(), execution_options=_IN_BATCHES)
    )
    return irep_emissions(entries, names=names)
