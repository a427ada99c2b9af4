"""The public register by area.

An area's figure is the sum of its listed sites and nothing else, so a reader could add it up. A
share of the inventory's own total would give away the sites that are not listed.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import func, select

from app.domain.register import AreaRecord
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.tables.public_register import ListedSite, PublicYear


@dataclass(frozen=True, slots=True)
class ListedSum:
    """Some listed sites of one year, added up."""

    sites: int
    emissions_g: int


@dataclass(frozen=True, slots=True, kw_only=True)
class ListedPlace:
    area: AreaRecord
    """As the year that is shown has it, or else the latest year that does."""
    inside: tuple[str, ...]
    """Its own code, and those of the areas that lie in it."""
    by_year: dict[int, ListedSum | None]
    """For each published year. `None` where no site is listed, which is not zero."""

    @property
    def is_region(self) -> bool:
        return len(self.inside) > 1

    @property
    def emissions_g(self) -> dict[int, int | None]:
        return {year: x.emissions_g if x else None for year, x in self.by_year.items()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Places:
    year: int
    by_code: dict[str, ListedPlace]
    own_codes: frozenset[str]
    """The areas that the year was frozen with. Only these are in its lists."""
    unplaced: ListedSum | None
    """The year's listed sites that have no area."""

    def get(self, code: str) -> ListedPlace:
        if code not in self.by_code:
            raise NotFoundError
        return self.by_code[code]

    @property
    def of_year(self) -> dict[str, ListedPlace]:
        return {
            code: place
            for code, place in self.by_code.items()
            if code in self.own_codes or place.by_year[self.year]
        }

    def ranked(self, *, regions: bool = False) -> list[tuple[int | None, ListedPlace]]:
        """The largest first. Equal figures share a rank, and an area with none has no rank."""
        places = [each for each in self.of_year.values() if each.is_region == regions]
        grams = {each.area.code: each.emissions_g[self.year] or 0 for each in places}
        places.sort(key=lambda each: (-grams[each.area.code], each.area.name))
        ranks: dict[int, int] = {}
        for position, each in enumerate(places, 1):
            if grams[each.area.code]:
                ranks.setdefault(grams[each.area.code], position)
        return [(ranks.get(grams[each.area.code]), each) for each in places]

    def rank_of(self, place: ListedPlace) -> tuple[int | None, int]:
        """Among the areas of its level that have a listed site, and their number."""
        ranks = {x.area.code: rank for rank, x in self.ranked(regions=place.is_region) if rank}
        return ranks.get(place.area.code), len(ranks)


def listed_by_area(db: Transaction) -> dict[tuple[str | None, int], ListedSum]:
    """By area and year. A region's leaves out the areas that lie in it."""
    where = (ListedSite.area, ListedSite.year)
    query = select(*where, func.count(), func.sum(ListedSite.emissions_g)).group_by(*where)
    return {(area, year): ListedSum(n, int(grams)) for area, year, n, grams in db.execute(query)}


def public_places(db: Transaction, years: Sequence[PublicYear], shown: PublicYear) -> Places:
    """A region is made of the same areas in every year, so that its years can be compared."""
    areas = {area.code: area for published in (*years, shown) for area in published.areas}
    own = listed_by_area(db)
    inside = defaultdict(list)
    for area in areas.values():
        inside[area.parent_code].append(area.code)

    def place(area: AreaRecord) -> ListedPlace:
        codes = (area.code, *inside[area.code])
        by_year = {x.year: _added([own.get((code, x.year)) for code in codes]) for x in years}
        return ListedPlace(area=area, inside=codes, by_year=by_year)

    return Places(
        year=shown.year,
        by_code={code: place(area) for code, area in areas.items()},
        own_codes=frozenset(area.code for area in shown.areas),
        unplaced=own.get((None, shown.year)),
    )


def years_with_area(db: Transaction, code: str) -> list[int]:
    """The published years that list it, whatever has become of it since."""
    published = db.execute(select(PublicYear.year, PublicYear.areas).order_by(PublicYear.year))
    return [year for year, areas in published if any(area.code == code for area in areas)]


def _added(parts: Sequence[ListedSum | None]) -> ListedSum | None:
    if not (known := [part for part in parts if part]):
        return None
    return ListedSum(sum(x.sites for x in known), sum(x.emissions_g for x in known))
