"""The map, and a page for each area."""

from fastapi import APIRouter, Response

from app.domain.messages import Message, Number, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.formats.inventory.public_figures import declared_trend
from app.records.open_data.places import ListedPlace
from app.records.open_data.rankings import Field, largest_sites, ranked_sites
from app.records.tables.public_register import ListedSite
from app.web.access import Anyone
from app.web.paging import PageNumber, page_of
from app.web.public.view import MOST_SPOTS, View, YearOrAny, published, unpublished

router = APIRouter(prefix="/public/areas")


@router.get("")
def show_public_areas(visit: Anyone, year: YearOrAny = None) -> Response:
    if not (view := View.of(visit, year)):
        return unpublished(visit)
    return view.page("public/areas.html", map=view.map(_to_mark(view, Field(year=view.year))))


@router.get("/{code:key}")
def show_public_area(
    visit: Anyone, code: str, year: YearOrAny = None, page: PageNumber = 1
) -> Response:
    view = published(visit, year)
    place = view.places.get(code)
    field = Field(year=view.year, areas=place.inside)
    return view.page(
        "public/area.html",
        place=place,
        page=page_of(visit.db, ranked_sites(field), page),
        trend=declared_trend(place.emissions_g, visit.wording, title=_then_and_now(place)),
        map=view.map(_to_mark(view, field), of=place),
    )


def _to_mark(view: View, field: Field) -> list[ListedSite]:
    located = largest_sites(field).where(ListedSite.longitude.is_not(None))
    return list(view.visit.db.scalars(located.limit(MOST_SPOTS)))


def _then_and_now(place: ListedPlace) -> Message | None:
    """Not a fall or a rise: a site that drops below the threshold leaves the sum whole."""
    if not (known := {year: grams for year, grams in place.emissions_g.items() if grams}):
        return None
    first, last = min(known), max(known)
    return msg(
        "Listed sites emitted {now} t in {last}, against {then} t in {first}",
        now=Number(known[last] / GRAMS_PER_TONNE, 1),
        then=Number(known[first] / GRAMS_PER_TONNE, 1),
        first=first,
        last=last,
    )
