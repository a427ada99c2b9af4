"""Every kind of number that an agency types into a plan, with a slip and without."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.inventory.esig_values import sales_series
from app.domain.inventory.plan import EsigSettings, Parameter
from app.domain.reference.esig import esig_sectors
from app.domain.reference.own_factors import FactorEntry
from tests.domain.inventory.test_first_year_doubts import by_factor, doubts_t
from tests.support.inventories import plan_of, site, statistic

FACTOR = "factor-implausible"


def stated(figure):
    value, unit = figure.split(" ", 1)
    return f'{{ value = {value}, unit = "{unit}", source = "Invented" }}'


def parameter(value, unit="fraction"):
    return Parameter(value=Decimal(str(value)), unit=unit, source="Invented")


def plan_for(snap, activity):
    return plan_of(f'snap = "{snap}";method = "activity-factor";activity = {{ {activity} }}')


@pytest.mark.parametrize(
    ("snap", "unit", "conversion", "factor", "effect_t"),
    [
        # 20,000 cars x 45 g x (8,000 - 80) m².
        ("060101", "cars", "8000 m2/car", stated("45 g/m2"), 7128),
        ("060101", "cars", "120 m2/car", stated("45 g/m2"), None),
        # 20,000 m³ x 75 kg x 105 g/kg is 157.5 t.
        ("060406", "m3", "75 t creosote/m3 wood", '"2D3i.creosote"', 157_342.5),
        ("060406", "m3", "75 g creosote/m3", '"2D3i.creosote"', 157.34),
        ("060406", "m3", "40 kg creosote/m3 wood", '"2D3i.creosote"', None),
        ("060102", "t", "0 % solvent in paint", '"fr.car-repair"', 0),
    ],
)
def test_a_conversion_is_set_against_its_like(snap, unit, conversion, factor, effect_t):
    plan = plan_for(snap, f'series = "a", conversions = [{stated(conversion)}], factor = {factor}')
    assert doubts_t(plan, [statistic("a", 20_000, unit)]).get(FACTOR) == effect_t


@pytest.mark.parametrize(("content", "found"), [("4000 g", {FACTOR: 3000}), ("400 g", {})])
def test_the_conversion_of_a_second_statistic_is_judged_too(content, found):
    conversion = stated(f"{content} solvent/kg paint")
    second = f'otherwise = {{ series = "paint", conversions = [{conversion}] }}'
    plan = plan_for("060102", f'series = "a", factor = "fr.car-repair", {second}')
    assert doubts_t(plan, [statistic("paint", 1000)]) == found


@pytest.mark.parametrize(("heat", "found"), [("15 GJ/kg", {FACTOR: 0}), ("17 GJ/t", {})])
def test_a_calorific_value_is_that_of_a_fuel(heat, found):
    stand_in = f'stand_in = {{ factor = "straw", conversions = [{stated(heat)}] }}'
    plan = plan_for("060602", f'series = "a", factor = "2G.tobacco", {stand_in}')
    straw = FactorEntry(
        factor_id="straw",
        snap="060602",
        pollutant="SOx",
        value=Decimal(11),
        unit="g/GJ",
        first_year=1990,
        last_year=None,
        source="Invented",
    ).factor()
    assert doubts_t(plan, [statistic("a", 2000)], [], [straw]) == found


@pytest.mark.parametrize(
    ("paint_t", "cut", "found"), [(1000, 100, {FACTOR: 800}), (1000, 99, {}), (0, 100, {})]
)
def test_a_cut_that_leaves_nothing_is_questioned(paint_t, cut, found):
    abatement = f"abatement = [{stated(f'{cut} %')}]"
    plan = plan_for("060107", f'series = "a", factor = "2D3d.wood", {abatement}')
    assert doubts_t(plan, [statistic("a", paint_t)]) == found


# With the published values, 4,000 t x 70 % x 1.11 x 1.11 is 3,449.88 t.
@pytest.mark.parametrize(
    ("settings", "effect_t"),
    [
        ({}, None),
        ({"coverage": parameter(11)}, 30_738.12),
        ({"non_solvent": parameter(0.11)}, 3108),
        ({"non_solvent": parameter(1), "coverage": parameter(1.4)}, None),
        ({"releases": {"industrial-cleaning": parameter(0.7, "%")}}, 3415.38),
        ({"releases": {"industrial-cleaning": parameter(0.3)}}, None),
        ({"exported_share": parameter(100, "%")}, 2800),
        ({"exported_share": parameter(30, "%")}, None),
        ({"group_population": "slipped"}, 3449.02),
        ({"group_population": "group"}, None),
    ],
)
def test_the_settings_of_esig_must_be_believable(settings, effect_t):
    plan = replace(plan_of('nfr = "2D3e";method = "esig"'), esig=EsigSettings(**settings))
    figures = [
        statistic("esig_industrial_cleaning", 4000),
        statistic("population", 5, "million persons"),
        statistic("group", 20, "million persons"),
        statistic("slipped", 20_000, "million persons"),
    ]
    assert doubts_t(plan, figures).get(FACTOR) == effect_t


@pytest.mark.parametrize(("unit", "effect_t"), [("kt", 86_247), ("t", None)])
def test_imports_do_not_dwarf_the_sales(unit, effect_t):
    # A quarter of 400 kt is 25 times the sales of 4,000 t.
    settings = EsigSettings(exporters_surplus="surplus", importers_population="group")
    plan = replace(plan_of('nfr = "2D3e";method = "esig"'), esig=settings)
    figures = [
        *(statistic(sales_series(x), 4000 * (x == "industrial-cleaning")) for x in esig_sectors()),
        statistic("population", 50, "million persons"),
        statistic("group", 200, "million persons"),
        statistic("surplus", 400, unit),
    ]
    assert doubts_t(plan, figures).get(FACTOR) == effect_t


@pytest.mark.parametrize(("margin_pct", "size_t"), [(5000, 0), (300, None)])
def test_an_uncertainty_is_not_an_amount(margin_pct, size_t):
    paint = replace(statistic("a", 50_000), uncertainty_pct=Decimal(margin_pct))
    by_paint = doubts_t(by_factor('snap = "060107"', "a", "2D3d.wood"), [paint])
    entry = f'snap = "060101";method = "facility-sum";reported_uncertainty_pct = {margin_pct}'
    by_sites = doubts_t(plan_of(entry), [], [site("A", "060101", I1=100)])
    assert (by_paint.get("statistic-implausible"), by_sites.get(FACTOR)) == (size_t, size_t)
