"""What the public pages share: the year that is shown, its areas, and its map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from fastapi import Response
from pydantic import BeforeValidator

from app.domain.inventory.rules import public_caution
from app.domain.maps.area_map import AreaMap
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.formats.figures.maps import Patch, Spot, draw_map
from app.records.errors import NotFoundError, or_not_found
from app.records.open_data.places import ListedPlace, Places, public_places
from app.records.open_data.presentation import public_map
from app.records.open_data.rankings import histories
from app.records.publication.cautions import cautioned_public_years
from app.records.publication.register import public_years
from app.records.tables.public_register import ListedSite, PublicYear
from app.web.forms import Year
from app.web.history_lines import emissions_line
from app.web.kept import drawn_once
from app.web.visit import OpenVisit

YearOrAny = Annotated[Year | None, BeforeValidator(lambda text: text or None)]
MOST_SPOTS = 400


@dataclass(frozen=True, slots=True)
class ShownMap:
    svg: str
    credit: str | None
    spots: int
    """The number of sites that it marks."""


@dataclass(frozen=True)
class View:
    visit: OpenVisit
    years: Sequence[PublicYear]
    shown: PublicYear

    @classmethod
    def of(cls, visit: OpenVisit, year: int | None = None) -> "View | None":
        """Of the latest year, unless one is asked for. `None` while nothing is published."""
        if not (years := public_years(visit.db)):
            return None
        shown = next((each for each in reversed(years) if year in (None, each.year)), None)
        if shown is None:
            raise NotFoundError
        return cls(visit, years, shown)

    @property
    def year(self) -> int:
        return self.shown.year

    @property
    def year_numbers(self) -> list[int]:
        return [each.year for each in self.years]

    @property
    def year_options(self) -> list[tuple[int, int]]:
        return [(each.year, each.year) for each in reversed(self.years)]

    @property
    def thresholds_differ(self) -> bool:
        return len({each.figures.threshold_g for each in self.years}) > 1

    @cached_property
    def places(self) -> Places:
        return public_places(self.visit.db, self.years, self.shown)

    @cached_property
    def sector_labels(self) -> dict[str, Message]:
        return {x.key: x.label for each in (*self.years, self.shown) for x in each.figures.sectors}

    def rules_caution(self, *, up_to: int | None = None) -> Message | None:
        years = cautioned_public_years(self.visit.db, self.years)
        return public_caution([year for year in years if up_to is None or year <= up_to])

    def exceeds_total(self, grams: int | None) -> bool:
        """Such a figure was published, but is likely a slip, so no finding is drawn from it."""
        total = self.shown.figures.total
        if total.emissions_t is None or grams is None:
            return False
        return grams > (total.emissions_t + (total.margin_t or 0)) * GRAMS_PER_TONNE + 1

    def url(self, route: str, **arguments: Any) -> str:
        """An address that keeps the year, unless it is the latest."""
        kept = {} if self.shown is self.years[-1] else {"year": self.year}
        return self.visit.url(route, **(kept | arguments))

    def page(self, template: str, /, **values: Any) -> Response:
        return self.visit.page(template, view=self, drawn_once=drawn_once, **values)

    def history(self, emissions_g: Mapping[int, int | None]) -> str | None:
        return emissions_line(emissions_g, self.visit.wording)

    def histories(self, sites: Sequence[ListedSite]) -> dict[str, str | None]:
        found = histories(self.visit.db, sites, self.year_numbers)
        return {site.facility_id: self.history(found[site.facility_id]) for site in sites}

    def map(
        self, sites: Sequence[ListedSite] = (), *, of: ListedPlace | None = None
    ) -> ShownMap | None:
        """Of one area or of the whole country. `None` where that has no outline."""
        if (stored := public_map(self.visit.db)) is None:
            return None
        focus = set(of.inside) & stored.drawn.areas if of else set()
        if of and not focus:
            return None
        patches = {
            code: Patch(
                place.area.name,
                grams / GRAMS_PER_TONNE if (grams := place.emissions_g[self.year]) else None,
                self.url("show_public_area", code=code),
            )
            for code, place in self.places.of_year.items()
        }
        spots = self._spots(stored.drawn, sites)
        svg = draw_map(
            stored.drawn,
            patches,
            self.visit.wording,
            title=msg("Map of the listed sites' emissions in {year}", year=self.year),
            unit="t",
            no_amount=msg("No listed site"),
            spots=spots,
            focus=focus,
        )
        return ShownMap(svg, stored.credit, len(spots))

    def _spots(self, drawn: AreaMap, sites: Sequence[ListedSite]) -> list[Spot]:
        locator = drawn.locator()
        return [
            Spot(
                site.name,
                at,
                site.emissions_g / GRAMS_PER_TONNE,
                self.visit.url("show_public_site", facility_id=site.facility_id),
            )
            for site in sites
            if site.longitude is not None
            and site.latitude is not None
            and (at := locator.place(site.longitude, site.latitude, area=site.area))
        ]


def unpublished(visit: OpenVisit) -> Response:
    return visit.page("public/unpublished.html")


def published(visit: OpenVisit, year: int | None = None) -> View:
    """For a page about one thing, which does not exist until it is published."""
    return or_not_found(View.of(visit, year))
