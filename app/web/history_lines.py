"""The small lines of emissions in the staff's lists of sites and declarations."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from app.domain.quantities import GRAMS_PER_TONNE
from app.formats.figures.history_line import history_line
from app.language.wording import Wording
from app.records.facilities.recent_emissions import recent_emissions_g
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
        return _drawn(visit.wording, years, tuple(map(known.get, years)))

    return [line(each) for each in endings]


# People come back to a list after each decision, and most of its figures are the same.
@lru_cache(2048)
def _drawn(wording: Wording, years: range, grams: tuple[int | None, ...]) -> str | None:
    tonnes = (None if each is None else each / GRAMS_PER_TONNE for each in grams)
    return history_line(dict(zip(years, tonnes, strict=True)), wording, unit="t", decimals=1)
