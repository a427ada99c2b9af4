"""What is said once for all the years of a submission."""

from dataclasses import replace

import pytest

from app.domain.inventory.account import Answer, FigureTally
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import (
    Cause,
    SeriesChange,
    YearChange,
    shows_a_change,
)
from app.domain.inventory.series_review import SeriesReview
from app.domain.inventory.shortfalls import YearStanding, open_years
from tests.support.inventories import plan_of, statistic
from tests.support.messages import said
from tests.support.reviews import reviewed, row
from tests.support.snapshots import sector, site, snapshot

CARS = 'snap = "060101"; method = "facility-sum"'
REPAIR = (
    'snap = "060102"; method = "activity-factor"; activity = {series="s", factor="fr.car-repair"}'
)


def test_three_years_or_more_in_a_row_are_a_span():
    years = [2002, 1990, 1991, 1992, 2001, 1995, 1995, 2010, 2011, 2012, 2013]
    assert said(year_spans(years)) == "1990 to 1992, 1995, 2001, 2002 and 2010 to 2013"


def test_what_is_open_is_told_for_all_the_years_together():
    years = [
        YearStanding(2016, 1, False, FigureTally(2, 0, ("Pb",))),
        YearStanding(2017, 1, True, FigureTally(1, 0, ("Hg",))),
        YearStanding(2018, 1, True, FigureTally(0)),
        YearStanding(2019, 1, True, None),
    ]
    assert said(*open_years(years)) == (
        "2016 is incomplete. 2017 is incomplete for Hg. 3 doubts are open, in 2016 and 2017."
    )
    assert open_years(years[2:]) == []


def review_of(inventories):
    review = SeriesReview()
    for each in inventories:
        review.add(each)
    return review


@pytest.fixture(scope="module")
def inventories():
    """Cars emit 10, 20 and 50 t from 2017. Repair has 100 t in 2017, and 900 t in 2019."""
    rows = [row("A", y, "060101", I1=t) for y, t in ((2017, 10), (2018, 20), (2019, 50))]
    figures = [statistic("s", 100, year=2017), statistic("s", 900)]
    return [reviewed(plan_of(CARS, REPAIR), rows, figures, year=y) for y in range(2016, 2020)]


def test_like_doubts_are_one_row_sized_by_their_largest_year(inventories):
    found = review_of(inventories).doubts
    [jump] = (
        x for x in found if (x.largest.code, x.largest.sector) == ("emissions-jump", "060101")
    )

    assert (found[0].largest.effect_t, jump.largest_year, [*jump.years]) == (
        800,
        2019,
        [2018, 2019],
    )
    assert said(jump.label) == said(inventories[1].sector("060101").label)


def test_answered_doubts_come_last_and_apart(inventories):
    last = inventories[-1]
    answer = Answer(key="", figures="", reason="A new line", by="Agency", on=None)
    answered = replace(last, doubts=tuple(replace(x, answer=answer) for x in last.doubts))
    found = review_of([inventories[-2], answered]).doubts

    assert [x.answer for x in found] == sorted((x.answer for x in found), key=bool)
    assert {(*x.years, x.answer) for x in found} == {(2018, None), (2019, answer)}


def test_an_empty_year_stops_the_freeze_and_does_not_bury_what_the_others_lack(inventories):
    review = review_of(inventories)
    largest = review.shortfalls[0]

    assert (review.empty_years, review.can_be_frozen) == ([2016], False)
    assert review_of(inventories[1:]).can_be_frozen
    assert (largest.code, largest.years, largest.most_missing_t) == ("060102", [2018], 100)
    assert [x.lacks_statistics for x in review.shortfalls[:2]] == [True, False]
    assert review.shortfalls[1].most_missing_t is None
    assert review.gaps["060105"][1] == [2017, 2018, 2019]


def change(year, before_t, after_t, **pollutants_t):
    before, after = (
        snapshot([sector("060101")], [site("A", "060101", 99, t, year=year)], year=year)
        for t in (before_t, after_t)
    )
    was, now = before.compile(), after.compile()
    return YearChange(
        year=year,
        before_id=1,
        after_id=2,
        site_names={},
        before=replace(was.total, pollutants_t={"NMVOC": before_t, "Pb": 1}),
        after=replace(now.total, pollutants_t={"NMVOC": after_t, **pollutants_t}),
        explained=explain_recalculation(before, after) if shows_a_change(was, now) else None,
    )


def test_two_submissions_differ_in_the_years_where_any_pollutant_does():
    years = (
        change(2015, 10, 10, Pb=1),
        change(2016, 10, 12, Pb=1),
        change(2017, 10, 5, Pb=1),
        change(2018, 10, 10, Pb=1.001),
        change(2019, 10, 10, Hg=1),
    )
    series = SeriesChange(years=years, added_years=(), dropped_years=())

    assert [each.year for each in series.changed] == [2016, 2017, 2018, 2019]
    assert [each.other_pollutants for each in years[2:]] == [(), ("Pb",), ("Pb", "Hg")]
    assert (series.largest.difference_g, years[0].difference_g) == (-5_000_000, 0)
    assert {x: said(label) for x, label in series.causes.items()} == {
        Cause.CORRECTED: "Corrected declarations"
    }


def test_a_single_inventory_names_its_categories_and_several_name_their_years():
    first, second = (snapshot([sector("060101")], year=year).compile() for year in (2018, 2019))
    assert said(*open_years([second])).startswith("2019 is incomplete in 2D3a, 2D3d, ")
    assert said(*open_years([first, second])) == "2018 and 2019 are incomplete."
