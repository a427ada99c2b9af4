import pytest

from app.domain.checks.thresholds import Thresholds
from tests.support.builders import balance, kg
from tests.support.checking import codes, findings, only, words


def moved(before, now, year=2018):
    return codes(balance(emissions=now), history={year: (balance(emissions=before),)})


@pytest.mark.parametrize(
    ("year", "edge"), [(2018, 15_000), (2017, 17_743.146), (2015, 22_500), (2010, 33_750)]
)
def test_emissions_may_move_by_1_5_to_the_root_of_the_gap_either_way(year, edge):
    beyond = round(edge + 0.001, 3)
    assert moved(10_000, edge, year) == moved(edge, 10_000, year) == []
    assert moved(10_000, beyond, year) == moved(beyond, 10_000, year) == ["trend-emissions"]


def test_a_move_of_500_kg_is_too_small_to_ask_about():
    assert moved(100, 600) == moved(0, 500) == []
    assert moved(100, 600.001) == ["trend-emissions"]


def test_a_fall_to_zero_and_a_rise_from_it_are_moves():
    assert moved(501, 0) == moved(0, 501) == ["trend-emissions"]


@pytest.mark.parametrize(
    ("larger", "code"),
    [
        (2_999.999, "trend-emissions"),
        (3_000, "unit-slip"),
        (30_000, "unit-slip"),
        (30_000.001, "trend-emissions"),
    ],
)
def test_a_factor_of_300_to_3000_is_a_unit_slip_up_or_down(larger, code):
    assert moved(10, larger) == moved(larger, 10) == [code]


def test_a_slip_in_the_input_alone_replaces_every_trend():
    history = {2018: (balance(I1=1_000, O5=990),)}
    (finding,) = findings(balance(I1=1_000_000, O5=990), history=history)
    assert (finding.code, finding.field, finding.impact_g) == ("unit-slip", "I1", kg(999_000))


def test_a_trend_gives_both_figures_and_its_impact():
    history = {2018: (balance(I1=40_000, O6=11_000),)}
    emissions, purchases = findings(balance(I1=80_000, O6=30_000), history=history)
    assert (emissions.code, emissions.field) == ("trend-emissions", "I1")
    assert "50,000 kg, against 29,000 kg in 2018" in words(emissions)
    assert emissions.impact_g == kg(21_000)
    # 40,000 kg more input, at this year's 50 / 80.
    assert (purchases.code, purchases.impact_g) == ("trend-input", kg(25_000))


def test_an_input_that_falls_to_zero_is_weighed_at_the_earlier_share():
    history = {2018: (balance(I1=40_000, O6=10_000),)}
    assert only("trend-input", balance(I1=0), history=history).impact_g == kg(30_000)


def test_the_share_emitted_may_move_by_20_points():
    history = {2018: (balance(I1=30_000, O6=3_000),)}
    assert codes(balance(I1=30_000, O6=9_000), history=history) == []
    (finding,) = findings(balance(I1=30_000, O6=9_000.001), history=history)
    assert (finding.code, finding.impact_g) == ("trend-intensity", kg(6_000.001))
    assert "70 % of the solvent used, against 90 %" in words(finding)


def test_an_unknown_figure_is_not_a_fall_to_zero():
    history = {2018: (balance(I1=50_000, O6=10_000),)}
    assert codes(balance(emissions=40_000), history=history) == []
    assert codes(balance(O6=1), history=history) == ["missing-input"]


def test_a_campaigns_own_factor_is_used():
    history = {2018: (balance(emissions=10_000),)}
    assert codes(balance(emissions=20_000), history=history) == ["trend-emissions"]
    lenient = Thresholds(trend_factor=2)
    assert codes(balance(emissions=20_000), history=history, thresholds=lenient) == []


def test_a_reason_lapses_with_the_figures_compared_and_with_no_other():
    def basis(**flows):
        history = {2018: (balance(emissions=10_000),)}
        return only("trend-emissions", balance(**flows), history=history).basis

    assert basis(I1=50_000) == basis(I1=50_000, I2=7)
    assert basis(I1=50_000) != basis(I1=50_001)


def test_a_copy_of_last_years_flows_needs_a_reason():
    history = {2018: (balance(I1=9_000, O6=100),)}
    assert codes(balance(I1=9_000, O6=100), history=history) == ["same-as-last-year"]
    assert codes(balance(I1=9_000, O6=100.001), history=history) == []
    assert codes(balance(I1=9_000, O6=100, O1=0), history=history) == []


def test_a_total_may_equal_last_years():
    assert moved(9_000, 9_000) == []
