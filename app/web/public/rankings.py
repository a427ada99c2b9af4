"""The listed sites in order: the largest, and those that changed most."""

from fastapi import APIRouter, Response

from app.domain.messages import msg, plural
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.names import fold
from app.formats.figures.figure import Figure
from app.formats.figures.palette import Colour, category_colour
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.language.estimates import share
from app.records.open_data.rankings import (
    Field,
    largest_sites,
    listed_total,
    movers,
    ranked_sites,
    sectors_listed,
)
from app.web.access import Anyone
from app.web.forms import Words
from app.web.paging import PageNumber, page_of
from app.web.public.view import View, YearOrAny, unpublished

router = APIRouter(prefix="/public/rankings")

_BARS = 10
_MOVERS = 5


@router.get("")
def show_public_rankings(
    visit: Anyone,
    year: YearOrAny = None,
    sector: Words = "",
    area: Words = "",
    nace: Words = "",
    page: PageNumber = 1,
) -> Response:
    if not (view := View.of(visit, year)):
        return unpublished(visit)
    db, areas = visit.db, view.places.get(area).inside if area else None

    field = Field(year=view.year, sector=sector or None, nace=nace or None, areas=areas)
    since = max((each for each in view.year_numbers if each < view.year), default=None)
    listed = sectors_listed(db)
    return view.page(
        "public/rankings.html",
        field=field,
        area=area,
        sectors=_by_name({key: visit.wording.text(view.sector_labels[key]) for key in listed}),
        areas=_by_name(_area_names(view, chosen=area)),
        bars=_largest(view, field),
        page=page_of(db, ranked_sites(field), page),
        since=since,
        falls=movers(db, field, since=since, fell=True, most=_MOVERS) if since else [],
        rises=movers(db, field, since=since, fell=False, most=_MOVERS) if since else [],
    )


def _area_names(view: View, *, chosen: str | None) -> dict[str, str]:
    """Guadeloupe is a region and the one department in it, and is offered once."""
    places, of_year = view.places.by_code, view.places.of_year
    return {
        code: place.area.name
        for code, place in places.items()
        if code == chosen
        or (
            code in of_year and [places[x].area.name for x in place.inside] != [place.area.name] * 2
        )
    }


def _by_name(names: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(names.items(), key=lambda option: fold(option[1]))


def _largest(view: View, field: Field) -> Figure | None:
    db, wording = view.visit.db, view.visit.wording
    if len(sites := db.scalars(largest_sites(field).limit(_BARS)).all()) < 2:
        return None
    listed = listed_total(db, field)
    title = plural("{count} listed site", "{count} listed sites", listed.sites)
    if listed.sites > len(sites) and not view.exceeds_total(sites[0].emissions_g):
        title = msg(
            "The {shown} largest of {all} listed sites emitted {share} of their total",
            shown=len(sites),
            all=wording.number(listed.sites),
            share=share(wording, sum(site.emissions_g for site in sites), listed.emissions_g),
        )
    categories = {each.key: each.nfr for each in view.shown.figures.sectors}
    nfr = categories.get(field.sector or "")
    colour = category_colour(nfr) if nfr else Colour.SLATE
    return ranked_bars(
        [Ranked(site.name, site.emissions_g / GRAMS_PER_TONNE, colour=colour) for site in sites],
        wording,
        title=title,
        label_header=msg("Site"),
        unit="t",
        decimals=1,
        width=560,
    )
