"""Expected figures are from EGTEI's synopsis sheet on wood coating, or worked by hand."""

from decimal import Decimal

import pytest
from pydantic import TypeAdapter

from app.domain.errors import InputError
from app.domain.inventory.scenarios.measures import measures, options
from app.domain.inventory.scenarios.projection import compare, project
from app.domain.inventory.scenarios.reduction_scheme import scheme_verdict
from app.domain.inventory.scenarios.scenario import CoatingActivity, Scenario, french_scenario
from app.domain.inventory.scenarios.validation import scenario_errors, scenario_warnings
from app.language.wording import ENGLISH
from tests.support.builders import tonnes

TABLE_B1 = {
    2000: (16_826, -91_000),
    2005: (19_201, -105_000),
    2010: (10_382, -134_000),
    2015: (11_896, -153_000),
    2020: (13_631, -175_000),
}


def activity(year=2020, installation="03", area=10, **rates):
    rates_pct = {key: Decimal(str(rate)) for key, rate in rates.items()}
    return CoatingActivity(
        year=year, installation=installation, area_million_m2=Decimal(area), rates_pct=rates_pct
    )


def scenario(*activities):
    return Scenario(activities)


def test_the_french_inputs_give_the_published_emissions_and_costs():
    outcomes = project(french_scenario())
    assert [outcome.year for outcome in outcomes] == list(TABLE_B1)
    for outcome, (emissions_t, cost_keur) in zip(outcomes, TABLE_B1.values(), strict=True):
        assert outcome.emissions_g == pytest.approx(tonnes(emissions_t), rel=0.002)
        assert round(outcome.cost_keur, -3) == cost_keur


def test_emissions_and_costs_are_area_times_rate_times_the_measures_figures():
    [outcome] = project(scenario(activity(low_solids_spray=40, high_solids_efficient=60)))
    assert outcome.emissions_g == tonnes(1_440)  # 4 × 345.6 + 6 × 9.6
    assert outcome.cost_keur == Decimal("-4489.2")  # 6 × −748.2
    assert outcome.factor_g_per_m2 == 144
    assert outcome.of_installation("01").factor_g_per_m2 is None


def test_efficiencies_are_the_published_ones():
    published = [0, 76, 52.8, 88.7, 69.4, 92.8, 86.6, 93.8, 97.2, 98.6, 99.3]
    assert [float(round(each.efficiency_pct, 1)) for each in measures().values()] == published


def test_costs_per_tonne_abated_are_the_published_ones():
    costs = [each.cost_keur_per_t_abated for key, each in options().items() if key[0] == "03"]
    published = [4.9, -3.3, 0.7, -1.9, 0.5, -2.7, -1.0, -2.2, -1.5, -2.3]
    assert costs[0] is None
    assert [float(round(cost, 1)) for cost in costs[1:]] == published


@pytest.mark.parametrize(
    ("installation", "measure", "target", "meets", "below_threshold"),
    [
        ("01", "low_solids_spray", None, None, True),
        ("02", "low_solids_spray", 115.2, False, False),
        ("02", "low_solids_spray_oxidiser", 115.2, True, False),
        ("02", "low_solids_efficient", 115.2, False, True),
        ("02", "medium_solids_spray", 115.2, True, True),
        ("03", "medium_solids_spray", 72, False, False),
        ("04", "low_solids_spray_oxidiser", 72, False, False),
        ("04", "medium_solids_efficient", 72, True, False),
    ],
)
def test_a_measure_is_judged_by_the_target_of_its_installation(
    installation, measure, target, meets, below_threshold
):
    found = scheme_verdict(options()[installation, measure])
    assert found.target_g_per_m2 == pytest.approx(target)
    assert (found.meets_scheme, found.below_threshold) == (meets, below_threshold)


@pytest.mark.parametrize(
    ("activities", "words"),
    [
        ([], "is empty"),
        ([activity(low_solids_spray=99.9)], "add up to 99.9"),
        ([activity(low_solids_spray=110)], "from 0 to 100"),
        ([activity(low_solids_spray="NaN")], "from 0 to 100"),
        ([activity(area=-1, low_solids_spray=100)], "millions of m²"),
        ([activity(area=300_000, low_solids_spray=100)], "millions of m²"),
        ([activity(installation="05", low_solids_spray=100)], "no such installation"),
        ([activity(installation="01", high_solids_spray=100)], "not defined"),
        ([activity(varnish=100)], "not defined"),
        ([activity(area=0), activity(area=0)], "given twice"),
        (
            [activity(area=0), activity(2025, area=0), activity(2025, "04", area=0)],
            "04 is missing in 2020",
        ),
    ],
)
def test_a_faulty_scenario_gets_one_error_and_no_result(activities, words):
    [error] = scenario_errors(scenario(*activities))
    assert words in ENGLISH.text(error.text)
    with pytest.raises(InputError):
        project(scenario(*activities))


def test_thirds_to_two_decimals_add_up():
    thirds = activity(low_solids_spray=33.33, medium_solids_spray=33.33, high_solids_spray=33.33)
    assert scenario_errors(scenario(thirds)) == []


def test_a_rate_above_the_measures_applicability_is_only_a_warning():
    bold = scenario(activity(very_high_solids_spray=100))
    assert scenario_errors(bold) == scenario_warnings(french_scenario()) == []
    assert [(each.index, each.field) for each in scenario_warnings(bold)] == [
        (0, "very_high_solids_spray")
    ]


def test_a_comparison_gives_differences_only_for_years_that_both_have():
    baseline = scenario(activity(2015, low_solids_spray=100), activity(low_solids_spray=100))
    earlier, both = compare(scenario(activity(low_solids_spray_oxidiser=100)), baseline=baseline)
    assert (earlier.emissions_change_g, earlier.cost_change_keur) == (None, None)
    assert both.emissions_change_g == -tonnes(2_626)  # 10 × (83 − 345.6)
    assert both.cost_change_keur == 12_851
    assert round(both.cost_keur_per_t_avoided, 1) == Decimal("4.9")


def test_coating_less_has_no_cost_per_tonne_avoided():
    smaller, larger = (scenario(activity(area=area, low_solids_efficient=100)) for area in (5, 10))
    assert compare(smaller, baseline=larger)[0].cost_keur_per_t_avoided is None


def test_a_scenario_comes_back_from_json_unchanged():
    adapter = TypeAdapter(Scenario)
    assert adapter.validate_json(adapter.dump_json(french_scenario())) == french_scenario()


def test_the_cost_of_a_change_is_the_difference_and_no_gain_has_no_cost_per_tonne():
    efficient = scenario(activity(low_solids_efficient=100))
    [same] = compare(efficient, baseline=efficient)
    [new] = (x for x in compare(french_scenario(), baseline=efficient) if x.year == 2000)
    assert same.outcome.cost_keur != 0
    assert (same.cost_change_keur, same.cost_keur_per_t_avoided) == (0, None)
    assert new.cost_keur_per_t_avoided is None


def test_a_measure_may_be_applied_as_far_as_it_suits():
    measure = measures()["very_high_solids_spray"]
    most = measure.applicability_pct

    def warnings(rate):
        rates = activity(very_high_solids_spray=rate, low_solids_spray=100 - rate)
        return [ENGLISH.text(each.text) for each in scenario_warnings(scenario(rates))]

    assert (warnings(most), warnings(101)) == ([], [])
    assert ENGLISH.text(measure.name) in warnings(most + 1)[0]


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (activity(low_solids_spray=100.5), "from 0 to 100"),
        (activity(installation="05", low_solids_spray=100), "01, 02, 03 or 04"),
        (activity(varnish=100), "“varnish”"),
        (activity(installation="01", high_solids_spray=100), "High-solids"),
    ],
)
def test_an_error_names_what_to_write(faulty, words):
    assert words.lower() in ENGLISH.text(scenario_errors(scenario(faulty))[0].text).lower()


@pytest.mark.parametrize(("area", "warned"), [(8_500, [0]), ("0.008", [0]), (80, []), (0, [])])
def test_an_area_in_another_unit_than_the_year_before_gets_a_warning(area, warned):
    rows = scenario(
        activity(2035, area=area, low_solids_spray=100),
        activity(2030, area=8, low_solids_spray=100),
        activity(2030, "01", area="0.01", low_solids_spray=100),
    )
    assert [each.index for each in scenario_warnings(rows)] == warned
