"""The small lines of emissions in lists of sites and declarations."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.domain.quantities import MassUnit, from_grams
from app.formats.figures.history_line import history_line
from app.language.wording import Wording
from app.records.facilities.history import recent_emissions_g
from app.web.kept import kept
from app.web.visit import Visit

YEARS = 5
# Drawing a line takes as long as writing its row, so such a list has shorter pages.
ROWS_WITH_LINES = 20


class Ending(NamedTuple):
    site: str
    year: int
    filed_g: Mapping[int, int | None] = {}
    """Figures to draw in place of those that count."""


def history_lines(visit: Visit, endings: Sequence[Ending]) -> list[str | None]:
    """For each, the years up to its own."""
    since = min((each.year for each in endings), default=0) - YEARS + 1
    counted = recent_emissions_g(visit.db, visit.actor, {x.site for x in endings}, since=since)

    def line(ending: Ending) -> str | None:
        known = {**counted[ending.site], **ending.filed_g}
        years = range(ending.year - YEARS + 1, ending.year + 1)
        return emissions_line({year: known.get(year) for year in years}, visit.wording)

    return [line(each) for each in endings]


def emissions_line(
    emissions_g: Mapping[int, int | None], wording: Wording, unit: MassUnit = MassUnit.TONNE
) -> str | None:
    return kept(_line, tuple(emissions_g.items()), wording, unit)


def _line(
    emissions_g: tuple[tuple[int, int | None], ...], wording: Wording, unit: MassUnit
) -> str | None:
    amounts = {year: None if g is None else from_grams(g, unit) for year, g in emissions_g}
    return history_line(amounts, wording, unit=unit.value, decimals=int(unit is MassUnit.TONNE))
