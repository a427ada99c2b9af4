"""Activity × factor where a share, a statistic or a material is at the edge of what is taken."""

import pytest

from app.domain.errors import InputError
from app.domain.inventory.working import StepRole
from tests.support.inventories import compiled, plan_of, statistic
from tests.support.messages import said


def stated(value, unit="g/kg", more=""):
    return f'{{ value = {value}, unit = "{unit}", source = "Invented"{more} }}'


HALF = stated(500)
TRADE = {"a_production": 100, "a_imports": 30, "a_exports": 10}


def sector_of(activities, figures, **options):
    tables = ", ".join(f"{{ {each} }}" for each in activities)
    plan = plan_of(f'snap = "060107"; method = "activity-factor"; activity = [{tables}]')
    return compiled((), figures, plan=plan, **options).sector("060107")


def shared(*shares_pct):
    """Each technology emits a half, and one with no share takes the rest."""
    shares = ("" if each is None else f"share = {stated(each, '%')}, " for each in shares_pct)
    tables = ", ".join(f"{{ {share}factor = {HALF} }}" for share in shares)
    return sector_of([f'series = "a", technology = [{tables}]'], [statistic("a", 1000)])


@pytest.mark.parametrize(
    ("shares_pct", "emissions_t"),
    [((60, 39.9), 499.5), ((60, 40), 500), ((60, 40.1), 500.5), ((60, 40.1, None), 500.5)],
)
def test_shares_may_miss_the_whole_by_a_thousandth_and_leave_no_negative_rest(
    shares_pct, emissions_t
):
    assert shared(*shares_pct).emissions_t == emissions_t


@pytest.mark.parametrize("shares_pct", [(60, 39.89), (60, 40.11), (60, 40.11, None)])
def test_shares_that_miss_it_by_more_are_refused(shares_pct):
    with pytest.raises(InputError):
        shared(*shares_pct)


@pytest.mark.parametrize("lacking", TRADE)
def test_consumption_needs_each_of_its_three_statistics(lacking):
    figures = [statistic(name, value) for name, value in TRADE.items() if name != lacking]
    sector = sector_of([f'series = "a", factor = {HALF}'], figures)
    assert (sector.emissions_t, sector.missing_series) == (None, (lacking,))


def test_an_earlier_production_alone_asks_for_the_trade_that_goes_with_it():
    figures = [statistic("a_production", 100, year=2018)]
    sector = sector_of([f'series = "a", factor = {HALF}'], figures, fill="carry")
    assert sector.missing_series == ("a_imports", "a_exports")


@pytest.mark.parametrize(("whole_year", "emissions_t"), [(2010, 60), (2017, 45), (2018, 45)])
def test_a_missing_year_is_filled_from_the_form_with_the_nearer_year(whole_year, emissions_t):
    figures = [statistic(name, value, year=2017) for name, value in TRADE.items()]
    figures.append(statistic("a", 90, year=whole_year))
    sector = sector_of([f'series = "a", factor = {HALF}'], figures, fill="carry")
    assert sector.emissions_t == emissions_t


def test_an_activity_that_lacks_its_statistic_takes_nothing_from_the_others():
    activities = [f'series = "{name}", factor = {HALF}' for name in "ab"]
    sector = sector_of(activities, [statistic("a", 100)])
    assert [step.value for step in sector.steps if step.role is StepRole.ADD] == [50]
    assert (sector.complete, sector.tier) == (False, 2)


def test_a_pollutant_stays_missing_when_a_later_activity_is_whole():
    activities = [
        'series = "a", factor = "2D3i.oil-extraction"',
        f'series = "b", factor = {HALF}',
    ]
    assert "TSP" in sector_of(activities, [statistic("b", 100)]).missing_pollutants


def test_a_tier_1_factor_gives_tier_1():
    activity = 'series = "a", factor = "2D3d.tier-1.industrial"'
    assert sector_of([activity], [statistic("a", 100)]).tier == 1


def test_the_material_that_the_plan_names_is_that_of_the_activity():
    activity = f'series = "a", material = "ink", factor = {HALF}'
    assert sector_of([activity], [statistic("a", 100)]).activity_material == "ink"


def test_two_populations_that_differ_make_no_one_activity():
    activities = [f'series = "{name}", factor = {stated(1, "kg/person")}' for name in "ab"]
    sector = sector_of(
        activities, [statistic("a", 1000, "persons"), statistic("b", 3000, "persons")]
    )
    assert (sector.emissions_t, sector.activity) == (4, None)


def test_a_published_factor_with_no_bounds_is_named_beside_the_interval():
    figures = [statistic("a", 100, "m²", uncertainty_pct=0)]
    sector = sector_of(['series = "a", factor = "2D3d.wood.per-area"'], figures)
    assert said(*sector.interval.unstated) == "the factor 2D3d.wood.per-area"


def test_the_first_five_missing_statistics_are_named_and_the_rest_counted():
    def missing(names):
        return said(*sector_of([f'series = "{x}", factor = {HALF}' for x in names], []).missing)

    assert missing("abcde").endswith("no a, b, c, d and e.")
    assert missing("abcdefg").endswith("no a, b, c, d, e and 2 others.")


@pytest.mark.parametrize("year", [2017, 2021])
def test_a_series_is_extended_beyond_either_end(year):
    figures = [statistic("a", 100, year=year)]
    assert sector_of([f'series = "a", factor = {HALF}'], figures, fill="extend").emissions_t == 50
