"""Slips that a year's own inputs show, with no earlier year to compare."""

from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.inventory.compilation import compile_inventory
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.summing import sum_reports
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from app.language.wording import ENGLISH
from tests.support.inventories import plan_of, site, statistic
from tests.support.messages import said


def reviewed(plan, statistics, sites=(), own=(), **evidence):
    return compile_inventory(
        plan=plan,
        year=2019,
        reported=sum_reports(sites, plan=plan, year=2019),
        statistics=statistics,
        library=published_library().extended_with(own),
        evidence=Evidence(**evidence),
    )


def doubts_t(*given):
    return {each.code: round(each.effect_t, 2) for each in reviewed(*given).doubts}


def by_factor(code, series, factor):
    activity = f'activity = {{ series = "{series}", factor = "{factor}" }}'
    return plan_of(f'{code};method = "activity-factor";{activity}')


@pytest.mark.parametrize(("whole_t", "found"), [(100, {"statistic-implausible": 880}), (1100, {})])
def test_a_statistic_is_set_against_its_own_production_and_trade(whole_t, found):
    figures = [
        statistic("paint", whole_t),
        statistic("paint_production", 1, "kt"),
        statistic("paint_imports", 400),
        statistic("paint_exports", 200),
    ]
    assert doubts_t(by_factor('snap = "060107"', "paint", "2D3d.wood"), figures) == found


@pytest.mark.parametrize(
    ("persons", "found"), [(5300, {"statistic-implausible": 6.36}), (38_000, {})]
)
def test_thousands_of_people_typed_as_persons_are_questioned_and_monaco_is_not(persons, found):
    plan = by_factor('nfr = "2D3a"', "population", "2D3a.per-capita.other-countries")
    assert doubts_t(plan, [statistic("population", persons, "persons")]) == found


@pytest.mark.parametrize(
    ("persons", "evidence", "sites_t", "said"),
    [
        (67_000, {"areas_population": 66_000_000}, 1, "areas add up to 66,000,000"),
        (670_000_000, {"areas_population": 670_000}, 1, "areas add up to 670,000"),
        (67_000, {"country": "FR"}, 1, "too few for this country"),
        # 13,319.6 t and 67,000 x 1.2 kg make 13,400 t.
        (67_000, {}, 13_319.6, "is 200 kg for each"),
        (38_000, {"country": "LI", "areas_population": 40_000}, 1_500, None),
        (67_000_000, {"country": "FR", "areas_population": 2_600_000}, 30_000, None),
        (228_000, {"country": "IS", "areas_population": 390_000}, 1, None),
    ],
)
def test_a_first_population_is_set_against_all_else_that_is_known(persons, evidence, sites_t, said):
    plan = plan_of(
        'nfr = "2D3a";method = "activity-factor";'
        'activity = { series = "population", factor = "2D3a.per-capita.other-countries" }',
        'snap = "060101";method = "facility-sum"',
    )
    figures, sites = (
        [statistic("population", persons, "persons")],
        [site("A", "060101", I1=sites_t)],
    )

    found = [ENGLISH.text(x.message) for x in reviewed(plan, figures, sites, **evidence).doubts]

    assert [said in each for each in found] == ([True] if said else [])


@pytest.mark.parametrize(("snap", "is_named"), [("060201", True), ("060101", False)])
def test_only_painting_is_deducted_from_the_solvent_in_paint(snap, is_named):
    plan = plan_of(
        f'snap = "{snap}";method = "facility-sum"',
        'snap = "060108";method = "remaining-share";series = "industrial_paint_solvent";'
        f'deduct = ["{snap}"]',
    )
    found = doubts_t(plan, [statistic("industrial_paint_solvent", 1000)], [site("A", snap, I1=300)])
    assert found.get("deduction-unrelated") == (300 if is_named else None)


@pytest.mark.parametrize(
    ("rf", "unit", "effect_t"),
    [(0.14, "%", 138.6), (86, "%", 720), (1, "fraction", 1000), (0.14, "", None), (0, "%", None)],
)
def test_a_typed_reduction_factor_must_be_believable(rf, unit, effect_t):
    plan = plan_of(
        'snap = "060108";method = "remaining-share";series = "use";reduction_factor_series = "rf"'
    )
    found = doubts_t(plan, [statistic("use", 1000), statistic("rf", rf, unit)])
    assert found.get("statistic-implausible") == effect_t


@pytest.mark.parametrize(
    ("content", "efficiency", "found"),
    [
        (40, 90, {}),
        (0.4, 0, {"statistic-implausible": 396}),
        (40, 0.9, {"factor-implausible": 356.4}),
    ],
)
def test_a_fraction_typed_as_a_percentage_is_questioned(content, efficiency, found):
    plan = plan_of(
        'snap = "060102";method = "activity-factor";[[sector.activity]];series = "paint";'
        'conversions = [{ series = "content", unit = "% solvent in paint" }];'
        '[[sector.activity.technology]];factor = "fr.car-repair";'
        f'abatement = [{{ value = {efficiency}, unit = "%", source = "Invented" }}]'
    )
    assert doubts_t(plan, [statistic("paint", 1000), statistic("content", content, "%")]) == found


def smoked(rates, factor='"own"'):
    own = [
        FactorEntry(
            factor_id="own",
            source="Invented",
            first_year=2000,
            last_year=None,
            value=Decimal(rate.split()[0]),
            unit=rate.split(maxsplit=1)[1] if " " in rate else "kg/t tobacco",
            snap="060602",
            pollutant=pollutant,
        ).factor()
        for pollutant, rate in {"NMVOC": "4.8", **rates}.items()
    ]
    plan = plan_of(
        'snap = "060602";method = "activity-factor";'
        f'activity = {{ series = "w", factor = {factor} }}'
    )
    return reviewed(plan, [statistic("w", 2000)], own=own)


@pytest.mark.parametrize(
    ("rates", "named"),
    [
        ({"PM2.5": "27", "PM10": "27", "Cd": "0.0054", "BC": "0.45 % of PM2.5"}, []),
        ({"PM2.5": "27", "PM10": "2.7", "TSP": "2.7"}, ["own:PM2.5"]),
        ({"Cd": "5.4"}, ["own:Cd"]),
    ],
)
def test_own_factors_for_other_pollutants_must_be_believable(rates, named):
    assert [each.subject for each in smoked(rates).doubts] == named


@pytest.mark.parametrize(
    "factor",
    ['"own"', '{ value = 5, unit = "kg/t tobacco", source = "X" }, stand_in = { factor = "own" }'],
)
@pytest.mark.parametrize(("particles", "black_t"), [({"PM2.5": "27"}, 0.243), ({}, None)])
def test_own_black_carbon_is_a_share_of_particles_or_is_missing(factor, particles, black_t):
    sectors = smoked({"BC": "0.45 % of PM2.5", **particles}, factor).sectors
    (sector,) = (each for each in sectors if each.snap == "060602")
    assert sector.pollutants_t.get("BC") == pytest.approx(black_t)
    assert ("BC" in sector.missing_pollutants) == (black_t is None)


def on_wood(activity):
    return plan_of(f'snap = "060107";method = "activity-factor";activity = {{ {activity} }}')


@pytest.mark.parametrize(
    ("value", "unit", "effect_t"),
    [
        (1.2, "kg/l", None),
        (1200, "kg/m3", None),
        (1200, "g/l", None),
        (1200, "kg/l", 96_000 - 80),
        (1.2, "kg/m3", 79.9),
        (1.2, "kg paint/m3 wood", None),
    ],
)
def test_a_density_must_be_believable(value, unit, effect_t):
    density = f'{{ value = {value}, unit = "{unit}", source = "Invented" }}'
    plan = on_wood(f'series = "paint", conversions = [{density}], factor = "2D3d.wood"')
    assert doubts_t(plan, [statistic("paint", 100, "m3")]).get("factor-implausible") == effect_t


def test_an_own_factor_of_nothing_is_as_doubtful_as_a_tiny_one():
    plan = on_wood('series = "paint", factor = { value = 0, unit = "g/kg paint", source = "x" }')
    assert doubts_t(plan, [statistic("paint", 1000)]).keys() == {"factor-implausible"}


@pytest.mark.parametrize(("solvent_t", "found"), [(2, {"statistic-implausible": 1998}), (1000, {})])
def test_a_statistic_is_set_against_the_one_that_stands_in_for_it(solvent_t, found):
    plan = plan_of(
        'snap = "060102";method = "activity-factor";[[sector.activity]];series = "solvent";'
        'factor = "fr.car-repair";otherwise = { series = "paint", conversions = '
        '[{ value = 40, unit = "% solvent in paint", source = "Invented" }] }'
    )
    assert doubts_t(plan, [statistic("solvent", solvent_t), statistic("paint", 5000)]) == found


@pytest.mark.parametrize("method", ["remaining-share", "site-factor"])
def test_the_national_solvent_may_be_given_as_production_and_trade(method):
    plan = plan_of(f'snap = "060108";method = "{method}";series = "use"')
    parts_t = {"use_production": 900, "use_imports": 300, "use_exports": 200}
    figures = [statistic(*each) for each in parts_t.items()]
    sector = reviewed(plan, figures, [site("A", "060108", I1=100, O6=20)]).sector("060108")
    assert (sector.emissions_t, sector.complete) == (800, True)


def test_a_factor_that_lacks_only_nmvoc_is_not_called_unknown():
    with pytest.raises(InputError) as refused:
        published_library().factor_values("2G.fireworks")
    assert "has no value for NMVOC" in said(refused.value.message)
