"""Open data: what the agency has published, and nothing else."""

from datetime import datetime
from typing import Annotated

from fastapi import Query, Response

from app.api.access import Anyone
from app.api.paging import Page, Paging, WantedPage
from app.api.routing import api_router, replies_with
from app.api.shapes.base import Line, Reply, Sent, Year, kilograms
from app.domain.inventory.rules import public_caution
from app.exchange.public_exports import PublicExport, public_download
from app.language.wording import Wording
from app.records.publication import register
from app.records.publication.cautions import cautioned_public_years
from app.records.tables import public_register as public_tables
from app.serving.downloads import CSV, XLSX
from app.serving.table_downloads import TableFormat

router = api_router("/public", tag="Open data")


class PublicTotal(Reply):
    emissions_t: float | None
    """NMVOC. Where it is `null`, `notation` says why."""
    notation: str | None
    """NE, NO, NA or IE, or C for confidential."""
    complete: bool
    margin_t: float | None
    """Set where the figure is rounded to protect an operator: the true one is within this of it."""
    open_doubts: int | None
    """Questions about it that the agency has not answered. `null` where none were looked for."""
    accepted_gaps: int
    """Sources that the agency knows it leaves out."""


class PublicCategory(PublicTotal):
    nfr: str
    label: str


class PublicSector(PublicCategory):
    key: str
    method: str | None
    activity: float | None
    activity_margin: float | None
    activity_unit: str | None
    activity_hidden: bool
    factor_g: float | None
    """For each `activity_unit`."""


class PublicYear(Reply):
    year: int
    published_at: datetime
    listed_sites: int
    threshold_kg: float
    """A site is listed when it emits more than this."""
    total: PublicTotal
    caution: str | None
    """Set where it was compiled under rules that have since been corrected."""


class PublicYearPage(Page[PublicYear]):
    pass


class PublicInventory(PublicYear):
    categories: list[PublicCategory]
    sectors: list[PublicSector]


class PublicFacility(Reply):
    facility_id: str
    name: str
    company_number: str | None
    siret: str | None
    """The same as `company_number`."""
    nace: str | None
    address: str | None
    postcode: str | None
    town: str | None
    area_code: str | None
    area_name: str | None
    longitude: float | None
    latitude: float | None
    sector: str | None
    """The key of the one that it emits most in, where that was published."""
    year: int
    emissions_kg: float


class PublicFacilityPage(Page[PublicFacility]):
    pass


class YearEmissions(Reply):
    year: int
    emissions_kg: float | None
    """`null` is below the threshold or not reported, and never zero."""


class PublicHistory(PublicFacility):
    years: list[YearEmissions]


class PublicFacilityFilter(Paging):
    search: Line = ""
    """Words of the id, name, company number, postcode, town or area."""
    year: Year | None = None
    """Without it, each site's latest year."""


class WantedOpenData(Sent):
    export: PublicExport = PublicExport.TOTALS
    format: TableFormat = "csv"


@router.get("/inventories", summary="List the published years")
def list_public_years(call: Anyone, wanted: WantedPage) -> PublicYearPage:
    years = register.public_years(call.db)
    corrected = cautioned_public_years(call.db, years)
    return PublicYearPage.of(
        wanted, wanted.cut(years), lambda each: _year(each, corrected, call.wording)
    )


@router.get("/inventories/{year:int}", summary="Read a published year")
def read_public_year(call: Anyone, year: int) -> PublicInventory:
    published, text = register.get_public_year(call.db, year), call.wording.text
    return PublicInventory(
        **dict(_year(published, cautioned_public_years(call.db, [published]), call.wording)),
        categories=[
            PublicCategory.read(x, label=text(x.label)) for x in published.figures.categories
        ],
        sectors=[PublicSector.read(x, label=text(x.label)) for x in published.figures.sectors],
    )


@router.get("/facilities", summary="Search the listed sites, the largest first")
def list_public_facilities(
    call: Anyone, wanted: Annotated[PublicFacilityFilter, Query()]
) -> PublicFacilityPage:
    rows = wanted.fetch(call.db, register.search_sites(words=wanted.search, year=wanted.year))
    return PublicFacilityPage.of(wanted, rows, _facility)


@router.get("/facilities/{facility_id:key}", summary="Read a site's emissions over the years")
def read_public_facility(call: Anyone, facility_id: str) -> PublicHistory:
    record = register.get_public_site(call.db, facility_id)
    years = [
        YearEmissions(year=y, emissions_kg=kilograms(g)) for y, g in record.emissions_g.items()
    ]
    return PublicHistory(**dict(_facility(record.site)), years=years)


@router.get("/download", summary="Download every published year", **replies_with(CSV, XLSX))
def export_open_data(call: Anyone, wanted: Annotated[WantedOpenData, Query()]) -> Response:
    return public_download(call.db, **wanted.model_dump(), wording=call.wording)


def _year(
    published: public_tables.PublicYear, corrected: list[int], wording: Wording
) -> PublicYear:
    figures, caution = published.figures, public_caution({published.year} & {*corrected})
    return PublicYear.read(
        published,
        threshold_kg=kilograms(figures.threshold_g),
        total=figures.total,
        caution=wording.text(caution) if caution else None,
    )


def _facility(site: public_tables.ListedSite) -> PublicFacility:
    return PublicFacility.read(
        site,
        company_number=site.siret,
        area_code=site.area,
        emissions_kg=kilograms(site.emissions_g),
    )
