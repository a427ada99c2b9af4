"""The nation's and each sector's emissions, as they were published."""

from collections.abc import Mapping

from fastapi import APIRouter, Response

from app.domain.inventory.disclosure.public import PublicCategory
from app.formats.inventory import public_figures
from app.records.errors import NotFoundError
from app.records.open_data.rankings import Field, ranked_sites
from app.web.access import Anyone
from app.web.public.view import View, YearOrAny, published, unpublished

router = APIRouter(prefix="/public")

_SITES_SHOWN = 10


@router.get("")
def show_public(visit: Anyone, year: YearOrAny = None) -> Response:
    if not (view := View.of(visit, year)):
        return unpublished(visit)
    so_far = [each.figures for each in view.years if each.year <= view.year]
    return view.page(
        "public/overview.html",
        finding=public_figures.national_finding(so_far),
        largest=public_figures.largest_category(view.shown.figures),
        series=public_figures.national_series(so_far, visit.wording) if so_far[1:] else None,
        ranking=public_figures.category_ranking(view.shown.figures, visit.wording),
        map=view.map(),
    )


@router.get("/categories/{nfr:key}")
def show_public_category(visit: Anyone, nfr: str) -> Response:
    view = published(visit)
    by_year = {
        each.year: next((x for x in each.figures.categories if x.nfr == nfr), None)
        for each in view.years
    }
    sectors = [x for x in view.shown.figures.sectors if x.nfr == nfr]
    ranking = public_figures.sector_ranking(sectors, by_year[view.year], view.year, visit.wording)
    return _trend_page(
        view,
        nfr,
        by_year,
        category=None,
        sectors=sectors,
        ranking=ranking if sectors[1:] else None,
        ranked=(),
    )


@router.get("/sectors/{key:key}")
def show_public_sector(visit: Anyone, key: str) -> Response:
    view = published(visit)
    by_year = {
        each.year: next((x for x in each.figures.sectors if x.key == key), None)
        for each in view.years
    }
    ranked = visit.db.execute(ranked_sites(Field(year=view.year, sector=key)).limit(_SITES_SHOWN))
    its_codes = {each.nfr for each in by_year.values() if each}
    return _trend_page(
        view,
        key.partition("/")[0],
        by_year,
        category=next((x for x in view.shown.figures.categories if x.nfr in its_codes), None),
        sectors=(),
        ranking=None,
        ranked=ranked.all(),
    )


def _trend_page(
    view: View, code: str, by_year: Mapping[int, PublicCategory | None], **values: object
) -> Response:
    if not (known := {year: each for year, each in by_year.items() if each}):
        raise NotFoundError
    return view.page(
        "public/trend.html",
        code=code,
        latest_year=max(known),
        latest=known[max(known)],
        by_year=by_year,
        trend=public_figures.public_trend(by_year, view.visit.wording),
        **values,
    )
