"""Emissions and costs: Σ area × application rate × the measure's figure for a square metre."""

from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.scenarios.assumptions import Costing, check_costing, check_sizing
from app.domain.inventory.scenarios.measures import (
    CLEANING_SOLVENT,
    CoatingMeasure,
    Option,
    default_prices,
    options,
    unabated,
)
from app.domain.inventory.scenarios.scenario import Scenario, sized
from app.domain.inventory.scenarios.validation import scenario_errors
from app.domain.quantities import GRAMS_PER_TONNE

_NO_OXIDISER = "00"
_MILLION = 1_000_000


@dataclass(frozen=True, slots=True)
class MeasureShare:
    """The area under one measure on one installation: a term of the sums."""

    option: Option
    area_million_m2: Decimal

    @property
    def emissions_g(self) -> int:
        return round(self.area_million_m2 * _MILLION * self.option.measure.factor_g_per_m2)

    @property
    def cost_keur(self) -> Decimal:
        return self.area_million_m2 * self.option.cost_keur_per_million_m2


@dataclass(frozen=True, slots=True)
class ScenarioOutcome:
    year: int
    shares: tuple[MeasureShare, ...]

    @property
    def area_million_m2(self) -> Decimal:
        return sum((share.area_million_m2 for share in self.shares), Decimal(0))

    @property
    def emissions_g(self) -> int:
        return sum(share.emissions_g for share in self.shares)

    @property
    def cost_keur(self) -> Decimal:
        """For the year, above that of coating the same area unabated. Below zero is a saving."""
        return sum((share.cost_keur for share in self.shares), Decimal(0))

    @property
    def paint_t(self) -> Decimal:
        used = (each.area_million_m2 * each.option.measure.paint_g_per_m2 for each in self.shares)
        return sum(used, Decimal(0))

    @property
    def factor_g_per_m2(self) -> Decimal | None:
        area_m2 = self.area_million_m2 * _MILLION
        return self.emissions_g / area_m2 if area_m2 else None

    def of_installation(self, code: str) -> "ScenarioOutcome":
        shares = (share for share in self.shares if share.option.installation.code == code)
        return ScenarioOutcome(self.year, tuple(shares))


@dataclass(frozen=True, slots=True, kw_only=True)
class ScenarioComparison:
    """One year of two scenarios. A year that only one of them has shows no difference."""

    year: int
    baseline: ScenarioOutcome | None
    outcome: ScenarioOutcome | None

    @property
    def emissions_change_g(self) -> int | None:
        if self.baseline is None or self.outcome is None:
            return None
        return self.outcome.emissions_g - self.baseline.emissions_g

    @property
    def cost_change_keur(self) -> Decimal | None:
        if self.baseline is None or self.outcome is None:
            return None
        return self.outcome.cost_keur - self.baseline.cost_keur

    @property
    def cost_keur_per_t_avoided(self) -> Decimal | None:
        """Known where emissions fall on the same area: coating less is not abatement."""
        change_g, cost_keur = self.emissions_change_g, self.cost_change_keur
        areas = {each.area_million_m2 for each in (self.baseline, self.outcome) if each}
        if change_g is None or cost_keur is None or change_g >= 0:
            return None
        # Rates may fall a hair short of 100 %, and the areas that they cover with them.
        same_area = max(areas) - min(areas) <= max(areas) / 1_000
        return cost_keur * GRAMS_PER_TONNE / -change_g if same_area else None


@dataclass(frozen=True, slots=True, kw_only=True)
class CostParts:
    """For one installation and a year, above the cost of unabated coating.

    A measure's unit cost is (annuity + extra variable cost + fixed cost) / area.
    """

    option: Option
    annuity_keur: Decimal
    coating_keur: Decimal
    oxidiser_keur: Decimal
    """Its running cost, at the sheet's prices: the sheet does not give its energy and labour."""

    @property
    def total_keur(self) -> Decimal:
        running_keur = self.coating_keur + self.oxidiser_keur + self.option.fixed_cost_keur
        return self.annuity_keur + running_keur


def cost_parts(option: Option, costing: Costing) -> CostParts:
    prices = default_prices() | costing.prices_eur_per_kg
    measure, area_m2 = option.measure, option.installation.area_m2
    beside_keur = option.variable_cost_keur - _coating_keur(measure, area_m2, default_prices())
    extra_keur = _coating_keur(measure, area_m2, prices) - _coating_keur(
        unabated(), area_m2, prices
    )
    return CostParts(
        option=option,
        annuity_keur=option.investment_keur * costing.annuity,
        coating_keur=extra_keur,
        oxidiser_keur=Decimal(0) if measure.secondary == _NO_OXIDISER else beside_keur,
    )


def costed(option: Option, costing: Costing | None) -> Option:
    """With no costing of the agency's, the unit cost stays as printed."""
    if costing is None:
        return option
    parts, area_m2 = cost_parts(option, costing), option.installation.area_m2
    prices = default_prices() | costing.prices_eur_per_kg
    return replace(
        option,
        variable_cost_keur=_coating_keur(option.measure, area_m2, prices) + parts.oxidiser_keur,
        cost_keur_per_million_m2=parts.total_keur * _MILLION / area_m2,
    )


def _coating_keur(measure: CoatingMeasure, area_m2: int, prices: dict[str, Decimal]) -> Decimal:
    paint = measure.paint_g_per_m2 * prices[measure.coating]
    return area_m2 * (paint + measure.cleaner_g_per_m2 * prices[CLEANING_SOLVENT]) / _MILLION


def project(scenario: Scenario) -> list[ScenarioOutcome]:
    """Each year's outcome. Raises `InputError` for a scenario that has errors."""
    _require_sound(scenario)
    if scenario.costing is not None:
        check_costing(scenario.costing)
    if scenario.sizing is not None:
        check_sizing(scenario.sizing, scenario.years)
        _require_sound(scenario := sized(scenario))
    shares: dict[int, list[MeasureShare]] = {year: [] for year in scenario.years}
    for activity in scenario.activities:
        shares[activity.year] += [
            MeasureShare(
                costed(options()[activity.installation, key], scenario.costing),
                activity.area_million_m2 * rate_pct / 100,
            )
            for key, rate_pct in activity.rates_pct.items()
            if rate_pct
        ]
    return [ScenarioOutcome(year, tuple(terms)) for year, terms in shares.items()]


def compare(scenario: Scenario, *, baseline: Scenario) -> list[ScenarioComparison]:
    """Both at the scenario's costs, or a change of prices would pass for the cost of abatement."""
    baseline = replace(baseline, costing=scenario.costing)
    before, after = ({each.year: each for each in project(one)} for one in (baseline, scenario))
    return [
        ScenarioComparison(year=year, baseline=before.get(year), outcome=after.get(year))
        for year in sorted(before.keys() | after.keys())
    ]


def _require_sound(scenario: Scenario) -> None:
    if errors := scenario_errors(scenario):
        raise InputError(errors[0].text, field=errors[0].field)
