"""Find a site, and see its published emissions."""

from typing import Annotated

from fastapi import APIRouter, Response

from app.formats.inventory.public_figures import declared_trend
from app.records.open_data.rankings import Field, peers_of, rank_of
from app.records.publication.register import get_public_site, search_sites
from app.records.tables.public_register import ListedSite
from app.web.access import Anyone
from app.web.forms import Words
from app.web.paging import PageNumber, page_of
from app.web.public.view import View, YearOrAny, published, unpublished
from app.web.sorting import Sort, Sortable

router = APIRouter(prefix="/public/sites")

_COLUMNS = Sortable(
    words={"name": ListedSite.name, "area": ListedSite.area_name},
    figures={"year": ListedSite.year, "emissions": ListedSite.emissions_g},
    default="-emissions",
)


@router.get("")
def show_public_sites(
    visit: Anyone,
    sort: Annotated[Sort, _COLUMNS.asked()],
    search: Words = "",
    year: YearOrAny = None,
    page: PageNumber = 1,
) -> Response:
    if not (view := View.of(visit)):
        return unpublished(visit)

    found = page_of(
        visit.db, sort.rows(search_sites(words=search, year=year), ListedSite.facility_id), page
    )
    return view.page("public/sites.html", page=found, words=search, year=year, sort=sort)


@router.get("/{facility_id:key}")
def show_public_site(visit: Anyone, facility_id: str) -> Response:
    record = get_public_site(visit.db, facility_id)
    site = record.site
    view, peers = published(visit, site.year), peers_of(site)
    here = (site.area,) if site.area else ()
    return view.page(
        "public/site.html",
        site=site,
        record=record,
        trend=declared_trend(record.emissions_g, visit.wording),
        national_rank=rank_of(visit.db, site, Field(year=site.year)),
        peer_rank=peers and rank_of(visit.db, site, peers),
        area_rank=here and rank_of(visit.db, site, Field(year=site.year, areas=here)),
        map=view.map([site], of=view.places.get(site.area)) if site.area else None,
    )
