from fractions import Fraction

import pytest

from app.domain.inventory.methods.site_scatter import (
    margin_for_others,
    size_groups,
    spread_of,
)
from app.domain.inventory.reported import Spread
from app.domain.inventory.results import SizeGroup
from app.domain.quantiles import student_95

T = 1_000_000


def sites(*flows_t):
    return [(used * T, "", collected * T, emitted * T) for used, collected, emitted in flows_t]


@pytest.mark.parametrize(
    ("freedom", "printed"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (5, 2.571), (10, 2.228), (120, 1.980)],
)
def test_students_t_is_that_of_the_tables(freedom, printed):
    assert student_95(freedom) == pytest.approx(printed, abs=0.004 if freedom == 5 else 0.0005)


def test_the_jackknife_counts_when_a_large_site_is_unlike_the_rest():
    spread = spread_of(sites((10, 0, 4), (10, 0, 10), (10, 0, 10), (70, 70, 0)), of_emissions=False)
    # Without each in turn Rf is 7/9, 7/9, 7/9 and 0, whose jackknife error is 3/4 of 7/9.
    assert (spread.deviation, spread.standard_error) == pytest.approx((0.5, 7 / 12))
    assert (spread.smallest_g, spread.typical_g, spread.small_rate) == (10 * T, 52 * T, 0.4)


def test_the_smallest_third_is_weighed_by_input():
    flows_t = (10, 0, 10), (30, 0, 6), *[(40, 0, 0)] * 4
    spread = spread_of(sites(*flows_t), of_emissions=True)
    assert (spread.smallest_g, spread.typical_small_g, spread.small_rate) == (10 * T, 25 * T, 0.4)


def test_a_site_that_ships_more_than_it_bought_counts_as_collecting_all():
    spread = spread_of(sites((1, 50, 0), (100, 0, 100)), of_emissions=False)
    assert (spread.deviation, spread.small_rate) == (pytest.approx(0.5**0.5), 0)


@pytest.mark.parametrize(
    ("remaining_t", "sites_left"), [(0, 1), (20, 1), (40, 2), (50, 2.5), (51, 1), (400, 4)]
)
def test_the_fewer_the_sites_that_do_not_report_the_wider_the_margin(remaining_t, sites_left):
    spread = Spread(
        sites=5,
        deviation=0.2,
        standard_error=0.1,
        smallest_g=10 * T,
        typical_small_g=20 * T,
        typical_g=100 * T,
        small_rate=1,
    )
    margin = 2.776 * (0.1**2 + 0.2**2 / sites_left) ** 0.5
    assert margin_for_others(spread, Fraction(remaining_t)) == pytest.approx(margin)


def test_sites_are_grouped_by_size():
    assert size_groups(sites((10, 1, 9), (20, 1, 9), (30, 5, 1), (50, 3, 19)))[2] == SizeGroup(
        sites=2, least_t=30, most_t=50, emitted_pct=25, collected_pct=10
    )
    counts = [
        [group.sites for group in size_groups(sites(*[(1, 0, 1)] * n))] for n in (2, 3, 29, 30)
    ]
    assert counts == [[], [1, 1, 1], [9, 10, 10], [5] * 6]
