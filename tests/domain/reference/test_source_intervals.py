from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.reference.library import published_library
from app.domain.reference.source_intervals import FactorSources, IntervalRule, figures_from
from app.formats.inventory.own_factors import read_own_factors
from app.formats.tables.faults import TableError
from tests.support.messages import said


def derive(*values, rule=None, unit="g/m2", **given):
    given = {name: Decimal(str(number)) for name, number in given.items()}
    stated = {name: given.pop(name, None) for name in ("value", "lower", "upper")}
    values = tuple(Decimal(str(value)) for value in values)
    return figures_from(
        FactorSources(values=values, rule=rule and IntervalRule(rule), **given), unit=unit, **stated
    )


def numbers(figures):
    return pytest.approx([float(each) for each in figures[:3]], rel=1e-4)


@pytest.mark.parametrize(("factor_id", "times"), [("2G.shoes", 2), ("2D3i.dewaxing", 10)])
def test_one_source_and_a_judged_factor_give_the_guidebooks_interval(factor_id, times):
    [printed] = published_library().factor_values(factor_id)
    found = derive(value=printed.value, judged_factor=times)
    assert found[:3] == (printed.value, printed.lower, printed.upper)


def test_two_sources_are_averaged_first():
    found = derive(10, 20, judged_factor=3)
    assert found[:3] == (15, 5, 45)
    assert said(found.sources.working) == "The mean of 10 and 20, divided and multiplied by 3."


@pytest.mark.parametrize(
    ("value", "error", "decimals", "printed"),
    [(27, 1.3, 0, (25, 30)), (0.45, 0.093, 2, (0.30, 0.67)), (4.84, 1.77, 1, (2.4, 9.7))],
)
def test_one_standard_error_gives_both_bounds_of_a_tobacco_factor(value, error, decimals, printed):
    """Table 3-15 prints no standard error, so each is read back from one of the two bounds."""
    found = derive(value=value, standard_error=error)
    assert tuple(round(float(bound), decimals) for bound in found[1:3]) == printed
    assert found.sources.rule == "log-normal"


def test_three_sources_give_the_interval_of_their_mean():
    # 12 ± 4.303 × 2 / √3
    assert numbers(derive(10, 12, 14)) == [12, 7.0313, 16.9687]


@pytest.mark.parametrize(("values", "rule"), [((10, 11, 15), "range"), ((1, 2, 33), None)])
def test_the_range_is_taken_on_request_and_where_the_interval_would_pass_zero(values, rule):
    found = derive(*values, rule=rule)
    assert (*found[:3], found.sources.rule) == (12, values[0], values[-1], "range")


def test_a_rounded_mean_is_kept_and_stays_within_its_interval():
    assert derive(100, 100, 100, value=101)[:3] == (101, 100, 101)
    assert derive(0, 0, 0)[:3] == (0, 0, 0)


def test_without_sources_the_figures_stand_as_given():
    assert derive(value=5, lower=1, upper=9) == (5, 1, 9, None)


@pytest.mark.parametrize(
    ("values", "given", "field"),
    [
        ((), {}, "value"),
        ((100, 100, 100), {"value": 98.9}, "value"),
        ((1, 2, 3), {"upper": 9}, "upper"),
        ((1, 2, 3), {"lower": 0}, "lower"),
        ((1, -0.1, 3), {}, "source_values"),
        ((1, 2), {}, "judged_factor"),
        ((1, 2), {"judged_factor": 2, "standard_error": 1}, "judged_factor"),
        ((1,), {"judged_factor": 1.9}, "judged_factor"),
        ((1,), {"judged_factor": 10.1}, "judged_factor"),
        ((1, 2, 3), {"judged_factor": 2}, "judged_factor"),
        ((1, 2, 3), {"standard_error": 2}, "standard_error"),
        ((1,), {"standard_error": 0}, "standard_error"),
        ((0,), {"standard_error": 1}, "standard_error"),
        ((1, 2), {"judged_factor": 2, "rule": "range"}, "interval_rule"),
    ],
)
def test_figures_that_give_no_one_interval_are_refused_at_their_field(values, given, field):
    with pytest.raises(InputError) as refusal:
        derive(*values, **given)
    assert refusal.value.field == field


def from_file(cell):
    text = (
        "id,snap,value,unit,first_year,last_year,source,source_values,interval_rule\n"
        f'mine,060202,,g/kg textile,2000,,Three surveys,"{cell}",range\n'
    )
    [factor] = read_own_factors(text, "own.csv", library=published_library()).rows
    return factor.value, factor.lower, factor.upper


def test_a_file_lists_the_sources_in_one_cell_with_either_decimal_mark():
    assert from_file("10,5; 11 | 14.5") == (12, 10.5, 14.5)


@pytest.mark.parametrize("cell", ["1,200; 1,300; 1,400", "10, 11, 15", ""])
def test_a_list_that_can_be_misread_is_refused(cell):
    with pytest.raises(TableError):
        from_file(cell)


@pytest.mark.parametrize(
    ("value", "unit", "upper"),
    [
        (900, "g/kg solvent", 1_000),
        (900, "kg/t paint", 1_000),
        (90, "% of product", 100),
        (900, "g/L paint", 1_700),
        (900, "g/kg undiluted ink", 4_500),
        (900, "g/kg textile", 4_500),
        (1_100, "g/kg paint", 5_500),
    ],
)
def test_an_interval_ends_at_the_whole_of_what_holds_the_solvent(value, unit, upper):
    found = derive(value=value, judged_factor=5, unit=unit)
    assert found[:3] == (value, value / 5, upper)
    assert ("cut to 100 %" in said(found.sources.working)) == (upper < 5 * value)


@pytest.mark.parametrize("given", [{"judged_factor": 2}, {"standard_error": 5}])
def test_an_interval_from_two_sources_holds_both(given):
    found = derive(10, 920, **given)
    assert (found.value, found.lower) == (465, 10)
    assert found.upper == (930 if "judged_factor" in given else 920)
    assert "widened" in said(found.sources.working)


def test_no_source_emits_more_than_the_solvent():
    with pytest.raises(InputError) as refusal:
        derive(100, 1_200, judged_factor=2, unit="g/kg solvent")
    assert refusal.value.field == "source_values"
