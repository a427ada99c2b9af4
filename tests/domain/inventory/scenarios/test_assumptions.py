"""Expected figures are from EGTEI's synopsis sheet on wood coating, or worked by hand."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.inventory.scenarios.assumptions import Costing, Sizing, check_sizing, own_costing
from app.domain.inventory.scenarios.measures import (
    EU25_FACTOR_G_PER_M2,
    installations,
    measures,
    options,
)
from app.domain.inventory.scenarios.projection import compare, costed, project
from app.domain.inventory.scenarios.scenario import CoatingActivity, Scenario, french_scenario

FRANCE = french_scenario()
OXIDISER = options()["04", "low_solids_spray_oxidiser"]


def sizing(base_year=2000, paint_t=None, **added_value):
    values = {int(year[1:]): Decimal(str(value)) for year, value in added_value.items()}
    paint_t = None if paint_t is None else Decimal(paint_t)
    return Sizing(base_year=base_year, paint_t=paint_t, added_value=values)


def areas(scenario=FRANCE, **given):
    return [float(x.area_million_m2) for x in project(replace(scenario, sizing=sizing(**given)))]


def sprayed(*areas_million_m2):
    rates = {"low_solids_spray": Decimal(100)}
    return Scenario(
        tuple(
            CoatingActivity(
                year=2000 + step,
                installation="03",
                area_million_m2=Decimal(area),
                rates_pct=rates if area else {},
            )
            for step, area in enumerate(areas_million_m2)
        )
    )


def test_the_eu25_factor_is_the_printed_one():
    assert round(EU25_FACTOR_G_PER_M2, 1) == Decimal("95.4")


def test_unabated_coating_takes_the_360_g_of_section_2_and_the_others_round_figures():
    grams = [each.paint_g_per_m2 for each in measures().values() if each.secondary == "00"]
    assert grams == [360, 170, 160, 70, 90, 40, 80, 40]


def test_the_installations_use_the_solvent_of_table_3_1_1():
    """The table prints 22.7 t for the second, which its area does not give."""
    used_t = [float(round(each.solvent_input_t, 1)) for each in installations().values()]
    assert used_t == [5.2, 22.5, 103.7, 483.8]


def test_frances_20_000_tonnes_of_coatings_give_its_area_within_3_percent():
    assert float(project(FRANCE)[0].paint_t) == pytest.approx(20_000, rel=0.03)
    assert areas(paint_t=20_000)[0] == pytest.approx(150.4, rel=0.03)


def test_paint_scales_every_year_alike():
    assert areas(sprayed(10, 40), base_year=2001, paint_t=7200) == [5, 20]


def test_one_rate_of_growth_gives_table_a3():
    """The sheet prints no added value, so this one is read back from its first and last areas."""
    grown = areas(y1995=100, y2001=117.73)
    assert grown == pytest.approx([150.4, 172.4, 197.5, 226.3, 259.3], abs=0.15)


def test_growth_runs_both_ways_from_the_base_year_along_the_trend_of_all_years():
    given = {"base_year": 2001, "paint_t": 3960, "y1990": 100, "y1991": 300, "y1992": 121}
    assert areas(sprayed(1, 2, 3), **given) == pytest.approx([10, 11, 12.1])


@pytest.mark.parametrize("key", list(options()))
def test_an_annuity_of_4_percent_gives_each_unit_cost_of_table_5_1(key):
    printed = options()[key]
    twenty = key[1] == "medium_solids_spray" or key == ("01", "medium_solids_efficient")
    ours = costed(printed, Costing(lifetime_years=20 if twenty else 10))
    if key[1] == "medium_solids_spray_oxidiser":
        # Its coating line takes 20 years, as without the oxidiser, and the oxidiser 10.
        line = options()[key[0], "medium_solids_spray"]
        short, long = (costed(line, Costing(lifetime_years=years)) for years in (10, 20))
        more = short.cost_keur_per_million_m2 - long.cost_keur_per_million_m2
        ours = replace(ours, cost_keur_per_million_m2=ours.cost_keur_per_million_m2 - more)
    # The table rounds each installation's costs to 0.1 k€.
    rounding = Decimal(110_000) / printed.installation.area_m2 + Decimal("0.1")
    assert abs(ours.cost_keur_per_million_m2 - printed.cost_keur_per_million_m2) <= rounding
    assert round(ours.variable_cost_keur, 1) == printed.variable_cost_keur


@pytest.mark.parametrize(
    ("interest", "years", "annuity"), [(4, 10, 0.12329), (0, 8, 0.125), (100, 1, 2), (0, 100, 0.01)]
)
def test_the_annuity(interest, years, annuity):
    costing = own_costing(Decimal(interest), years, {})
    project(replace(FRANCE, costing=costing))
    assert float(costing.annuity) == pytest.approx(annuity, abs=1e-5)


def test_an_own_rate_moves_the_investment_alone():
    # (2,645 / 5 + 1,969.3 − 1,582.56 + 132.3) k€ over 1.4 million m²
    cost = costed(OXIDISER, own_costing(Decimal(0), 5, {})).cost_keur_per_million_m2
    assert cost == Decimal("748.6")


def test_an_own_price_moves_the_measure_and_the_coating_that_it_replaces():
    prices = {"low_solids": Decimal(4), "cleaning_solvent": Decimal(0), "high_solids": None}
    option = costed(options()["03", "low_solids_efficient"], own_costing(None, None, prices))
    assert option.cost_keur_per_million_m2 == (170 - 360) * 4


def test_a_baseline_is_costed_like_the_scenario_that_it_is_compared_with():
    ours = replace(FRANCE, costing=Costing(interest_pct=Decimal(20)))
    assert {year.cost_change_keur for year in compare(ours, baseline=FRANCE)} == {0}


def test_with_nothing_given_the_printed_costs_stand():
    assert costed(OXIDISER, own_costing(None, None, {"low_solids": None})) is OXIDISER


@pytest.mark.parametrize(
    ("assumption", "field"),
    [
        ({"costing": Costing(interest_pct=Decimal("-0.1"))}, "interest_pct"),
        ({"costing": Costing(interest_pct=Decimal("100.1"))}, "interest_pct"),
        ({"costing": Costing(lifetime_years=0)}, "lifetime_years"),
        ({"costing": Costing(lifetime_years=101)}, "lifetime_years"),
        ({"costing": Costing(prices_eur_per_kg={"low_solids": Decimal(1001)})}, "low_solids"),
        ({"costing": Costing(prices_eur_per_kg={"gold": Decimal(1)})}, None),
        ({"sizing": sizing(1999, paint_t=1)}, "base_year"),
        ({"sizing": sizing(2001, paint_t=1)}, "base_year"),
        ({"sizing": sizing(paint_t=0)}, "paint_t"),
        ({"sizing": sizing(paint_t=10**7 + 1)}, "paint_t"),
        ({"sizing": sizing(y1995=100)}, "added_value"),
        ({"sizing": sizing(y1995=100, y1996=0)}, "added_value"),
        ({"sizing": sizing(y1995=100, y1996=151)}, "added_value"),
        ({"sizing": sizing(y1995=100, y1996=49)}, "added_value"),
        # An area would grow into a year that has no rates for it.
        ({"sizing": sizing(y1995=100, y1996=101)}, None),
    ],
)
def test_an_assumption_that_cannot_be_meant_is_refused_at_its_field(assumption, field):
    with pytest.raises(InputError) as refusal:
        project(replace(sprayed(10, 0), **assumption))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("given", "is_taken"),
    [
        ({"paint_t": "0.5"}, True),
        ({"y2000": "0.5", "y2001": "0.75"}, True),
        ({"y2000": 5, "y2001": 5, "y2002": 0}, False),
        ({"y2000": 5, "y2001": "Infinity"}, False),
    ],
)
def test_paint_and_added_value_may_be_small_but_not_nothing(given, is_taken):
    try:
        check_sizing(sizing(**given), [2000])
    except InputError:
        assert not is_taken
    else:
        assert is_taken
