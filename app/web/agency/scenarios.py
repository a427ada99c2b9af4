"""The wood-coating scenarios: their results, a comparison of two, and the measures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.domain.inventory.scenarios.measures import EU25_FACTOR_G_PER_M2, installations, options
from app.domain.inventory.scenarios.projection import compare, cost_parts, project
from app.domain.inventory.scenarios.reduction_scheme import scheme_verdict
from app.domain.inventory.scenarios.scenario import sized
from app.domain.inventory.scenarios.validation import scenario_warnings
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit, from_grams
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import Figure
from app.formats.figures.findings import ends_finding, versus_finding
from app.formats.figures.time_series import Point, Series, time_series
from app.formats.inventory.figures import HALF_WIDTH
from app.formats.scenarios.assumption_text import assumption_working
from app.formats.scenarios.scenario_file import scenario_sheet
from app.formats.scenarios.scenario_results import comparison_sheet, measure_sheet, outcome_sheet
from app.language.wording import Wording
from app.records.inventories.scenarios import NamedScenario, get_scenario, list_scenarios
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Compiler
from app.web.forms import Serial
from app.web.uploads import keep_upload

router = APIRouter(prefix="/scenarios")

Chosen = Annotated[Serial, Query()]


@router.get("")
def show_scenarios(visit: Compiler) -> Response:
    scenarios = list_scenarios(visit.db)
    return visit.page(
        "agency/scenarios.html",
        scenarios=scenarios,
        last={each.id: project(each.scenario)[-1] for each in scenarios},
        kept=keep_upload(visit),
    )


@router.get("/measures")
def show_measures(visit: Compiler, format: TableFormat | None = None) -> Response:
    if format:
        return sheet_download(measure_sheet(visit.wording), name="measures", format=format)
    return visit.page(
        "agency/measures.html",
        installations=installations().values(),
        options=[(each, scheme_verdict(each)) for each in options().values()],
    )


@router.get("/compare")
def compare_scenarios(
    visit: Compiler, baseline: Chosen = 0, other: Chosen = 0, format: TableFormat | None = None
) -> Response:
    pair = get_scenario(visit.db, baseline), get_scenario(visit.db, other)
    years = compare(pair[1].scenario, baseline=pair[0].scenario)
    if format:
        return sheet_download(comparison_sheet(years), name="comparison", format=format)
    recosted = replace(pair[0].scenario, costing=pair[1].scenario.costing)
    return visit.page(
        "agency/scenario_comparison.html",
        scenarios=list_scenarios(visit.db),
        baseline=pair[0],
        other=pair[1],
        comparisons=years,
        charts=_charts((replace(pair[0], scenario=recosted), pair[1]), visit.wording),
    )


@router.get("/{scenario_id:int}")
def show_scenario(visit: Compiler, scenario_id: int, format: TableFormat | None = None) -> Response:
    named = get_scenario(visit.db, scenario_id)
    outcomes = project(named.scenario)
    if format:
        return sheet_download(outcome_sheet(outcomes), name="scenario-results", format=format)
    used = {
        (x.option.installation.code, x.option.measure.key): x.option
        for year in outcomes
        for x in year.shares
    }
    costing = named.scenario.costing
    return visit.page(
        "agency/scenario.html",
        eu25=EU25_FACTOR_G_PER_M2,
        working=list(assumption_working(named.scenario)),
        costs=[
            (used[key], cost_parts(option, costing))
            for key, option in options().items()
            if costing and key in used
        ],
        named=named,
        outcomes=outcomes,
        warnings=scenario_warnings(named.scenario),
        installations=installations().values(),
        charts=_charts([named], visit.wording),
    )


@router.get("/{scenario_id:int}/inputs")
def download_scenario(visit: Compiler, scenario_id: int, format: TableFormat = "csv") -> Response:
    sheet = scenario_sheet(sized(get_scenario(visit.db, scenario_id).scenario))
    return sheet_download(sheet, name="scenario", format=format)


def _charts(scenarios: Sequence[NamedScenario], wording: Wording) -> list[Figure | None]:
    emissions, costs = [], []
    for each in scenarios:
        years = project(each.scenario)
        tonnes = [Point(one.year, from_grams(one.emissions_g, MassUnit.TONNE)) for one in years]
        emissions.append(Series(each.name, tonnes))
        costs.append(Series(each.name, [Point(one.year, one.cost_keur) for one in years]))
    return [
        _chart(emissions, msg("NMVOC emissions"), Amounts(wording, "t", None)),
        _chart(costs, msg("Yearly cost above unabated coating"), Amounts(wording, "k€", None)),
    ]


def _chart(lines: Sequence[Series], name: Message, amounts: Amounts) -> Figure | None:
    title = (
        ends_finding(name, lines[0].points, amounts)
        if len(lines) == 1
        else versus_finding(name, lines, amounts)
    )
    return time_series(
        lines, amounts.wording, title=title, unit=amounts.unit, decimals=None, width=HALF_WIDTH
    )
