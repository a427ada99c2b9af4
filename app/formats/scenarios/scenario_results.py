"""A wood-coating scenario's results as tables, for CSV, XLSX and JSON."""

from collections.abc import Iterable
from decimal import Decimal

from app.domain.inventory.scenarios.assumptions import Costing
from app.domain.inventory.scenarios.measures import EU25_FACTOR_G_PER_M2, Option, options
from app.domain.inventory.scenarios.projection import (
    ScenarioComparison,
    ScenarioOutcome,
    cost_parts,
    costed,
)
from app.domain.inventory.scenarios.reduction_scheme import scheme_verdict
from app.domain.quantities import known_tonnes
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording


def outcome_sheet(outcomes: Iterable[ScenarioOutcome]) -> Sheet:
    headers = (
        "year",
        "area_million_m2",
        "emissions_t",
        "factor_g_per_m2",
        "cost_keur",
        "paint_t",
        "eu25_factor_g_per_m2",
    )
    rows: list[list[Cell]] = [
        [
            outcome.year,
            _tidy(outcome.area_million_m2),
            known_tonnes(outcome.emissions_g),
            _tidy(outcome.factor_g_per_m2),
            _tidy(outcome.cost_keur),
            _tidy(outcome.paint_t),
            round(EU25_FACTOR_G_PER_M2, 1),
        ]
        for outcome in outcomes
    ]
    return Sheet("years", headers, rows)


def comparison_sheet(comparisons: Iterable[ScenarioComparison]) -> Sheet:
    headers = (
        "year",
        "emissions_t",
        "baseline_emissions_t",
        "emissions_change_t",
        "cost_keur",
        "baseline_cost_keur",
        "cost_change_keur",
        "cost_keur_per_t_avoided",
    )
    return Sheet("years", headers, [_comparison_cells(each) for each in comparisons])


def measure_sheet(wording: Wording, costing: Costing | None = None) -> Sheet:
    rows = [
        _option_cells(costed(option, costing), wording) | _cost_cells(option, costing)
        for option in options().values()
    ]
    return Sheet("measures", list(rows[0]), [list(row.values()) for row in rows])


def _comparison_cells(comparison: ScenarioComparison) -> list[Cell]:
    both = (comparison.outcome, comparison.baseline)
    return [
        comparison.year,
        *(known_tonnes(each.emissions_g) if each else None for each in both),
        known_tonnes(comparison.emissions_change_g),
        *(_tidy(each.cost_keur) if each else None for each in both),
        _tidy(comparison.cost_change_keur),
        _tidy(comparison.cost_keur_per_t_avoided),
    ]


def _option_cells(option: Option, wording: Wording) -> dict[str, Cell]:
    measure, judged = option.measure, scheme_verdict(option)
    return {
        "installation": option.installation.code,
        "measure": measure.key,
        "name": wording.text(measure.name),
        "primary": measure.primary,
        "secondary": measure.secondary,
        "factor_g_per_m2": measure.factor_g_per_m2,
        "efficiency_pct": _tidy(measure.efficiency_pct),
        "investment_keur": option.investment_keur,
        "variable_cost_keur": _tidy(option.variable_cost_keur),
        "fixed_cost_keur": option.fixed_cost_keur,
        "cost_keur_per_million_m2": _tidy(option.cost_keur_per_million_m2),
        "cost_keur_per_t_abated": _tidy(option.cost_keur_per_t_abated),
        "target_g_per_m2": judged.target_g_per_m2,
        "meets_scheme": judged.meets_scheme,
        "below_threshold": judged.below_threshold,
        "paint_g_per_m2": _tidy(measure.paint_g_per_m2),
    }


def _cost_cells(option: Option, costing: Costing | None) -> dict[str, Cell]:
    if costing is None:
        return {}
    parts = cost_parts(option, costing)
    return {
        "annuity_keur": _tidy(parts.annuity_keur),
        "extra_coating_keur": _tidy(parts.coating_keur),
        "oxidiser_running_keur": _tidy(parts.oxidiser_keur),
    }


def _tidy(value: Decimal | None) -> Decimal | None:
    return None if value is None else round(value, 6).normalize()
