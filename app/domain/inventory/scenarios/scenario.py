"""A scenario's inputs: the area coated, and the share of it under each measure."""

from dataclasses import dataclass, replace
from decimal import Context, Decimal

from app.domain.errors import InputError
from app.domain.inventory.scenarios.assumptions import Costing, Sizing
from app.domain.inventory.scenarios.measures import measures
from app.domain.messages import msg
from app.domain.reference.loader import read_rows

AREA = "area_million_m2"
_KEPT = Context(prec=10)


@dataclass(frozen=True, slots=True, kw_only=True)
class CoatingActivity:
    """What all the plants of one size coat in one year."""

    year: int
    installation: str
    area_million_m2: Decimal
    rates_pct: dict[str, Decimal]
    """Application rates, by the measure's key. A measure that is absent is not used."""


@dataclass(frozen=True, slots=True)
class Scenario:
    activities: tuple[CoatingActivity, ...]
    costing: Costing | None = None
    sizing: Sizing | None = None

    @property
    def years(self) -> list[int]:
        return sorted({activity.year for activity in self.activities})


def french_scenario() -> Scenario:
    """France under current legislation, from 2000 to 2020."""
    return Scenario(tuple(map(_activity, read_rows("wood_coating_france.csv"))))


def _activity(row: dict[str, str]) -> CoatingActivity:
    return CoatingActivity(
        year=int(row["year"]),
        installation=row["installation"],
        area_million_m2=Decimal(row[AREA]),
        rates_pct={key: rate for key in measures() if (rate := Decimal(row.get(key, 0)))},
    )


def paint_t(scenario: Scenario, year: int) -> Decimal:
    """What its typed areas would use. A gram on each square metre is a tonne on a million."""
    return sum(
        (
            each.area_million_m2 * rate_pct / 100 * measures()[key].paint_g_per_m2
            for each in scenario.activities
            if each.year == year
            for key, rate_pct in each.rates_pct.items()
            if rate_pct
        ),
        Decimal(0),
    )


def sized(scenario: Scenario) -> Scenario:
    """With areas from the paint used and from added value (synopsis sheet, Annex A).

    The typed areas keep their split between installations, and without growth their trend.
    """
    if (sizing := scenario.sizing) is None:
        return scenario
    typed_t, growth_pct = paint_t(scenario, sizing.base_year), sizing.growth_pct
    if not typed_t:
        text = msg("Nothing is coated in {year}. Choose another base year.", year=sizing.base_year)
        raise InputError(text, field="base_year")
    scale = (sizing.paint_t or typed_t) / typed_t
    base = {
        x.installation: x.area_million_m2 for x in scenario.activities if x.year == sizing.base_year
    }

    def area_of(activity: CoatingActivity) -> Decimal:
        if growth_pct is None:
            return scale * activity.area_million_m2
        growth = (1 + growth_pct / 100) ** (activity.year - sizing.base_year)
        return scale * base[activity.installation] * growth

    activities = (replace(x, area_million_m2=_KEPT.plus(area_of(x))) for x in scenario.activities)
    return replace(scenario, activities=tuple(activities), sizing=None)
