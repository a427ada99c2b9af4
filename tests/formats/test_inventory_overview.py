"""The sentences that open an inventory claim no more than its figures bear out."""

from dataclasses import replace

import pytest

from app.domain.inventory.results import CategoryResult, Inventory, SectorResult, Total
from app.domain.messages import Message
from app.formats.inventory.overview import Overview, national_finding
from app.language.wording import ENGLISH

LACKING = {"missing": (Message("A site is missing."),)}
NAMES = {"2D3d": "Coating", "2D3h": "Printing"}


def sector(nfr, emissions_t, **facts):
    facts = {"key": nfr, "method": "facility-sum"} | facts
    return SectorResult(snap=None, nfr=nfr, label=Message(nfr), emissions_t=emissions_t, **facts)


def year_of(year, coating_t, printing_t=100, **of_coating):
    sectors = (sector("2D3d", coating_t, **of_coating), sector("2D3h", printing_t))
    marks = {name: of_coating[name] for name in ("missing", "gaps") if name in of_coating}
    categories = tuple(
        CategoryResult(nfr=x.nfr, label=Message(NAMES[x.nfr]), emissions_t=x.emissions_t, **own)
        for x, own in zip(sectors, (marks, {}), strict=True)
    )
    total = Total(emissions_t=coating_t + (printing_t or 0), **marks)
    return Inventory(year=year, plan_name="", sectors=sectors, categories=categories, total=total)


def said(*messages):
    return " ".join(" ".join(map(ENGLISH.text, messages)).split())


def moved(now, before):
    return said(*Overview(now, ENGLISH, before).moved)


def test_a_change_is_given_with_the_category_that_moved_most():
    before = year_of(2018, 400)
    assert moved(year_of(2019, 330, 120), before) == (
        "The total is 10 % lower than in 2018. “Coating” moved most, by −70.0 t."
    )
    assert moved(year_of(2019, 395, 130), before) == (
        "The total is 5 % higher than in 2018. “Printing” moved most, by +30.0 t."
    )
    assert moved(year_of(2019, 400), before) == "The total is about the same as in 2018."
    assert moved(year_of(2019, 400), None) == moved(before, year_of(2017, 0, 0)) == ""


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        (LACKING, "2019 is incomplete"),
        ({"gaps": (Message("Boats"),)}, "the accepted gaps differ"),
        ({"method": "scale-up"}, "a method changed"),
        ({"key": "060108"}, "a method changed"),
    ],
)
def test_a_change_across_a_break_is_no_trend_whichever_year_has_it(facts, reason):
    plain, broken = year_of(2018, 400), year_of(2019, 300, **facts)
    assert f"Not a trend: {reason}." in moved(broken, plain)
    assert f"Not a trend: {reason}." in moved(plain, broken)
    chart = Overview(broken, ENGLISH, plain).differences
    assert " ".join(chart.title.split()) == "“Coating” differs most, by −100 t, which is no trend"
    assert "moved most" not in moved(broken, plain)
    assert [row[0] for row in chart.rows] == ["Coating (no trend)", "Printing"]
    assert national_finding([plain, broken]) is None


def test_two_incomplete_years_are_both_said_to_be():
    both = moved(year_of(2019, 300, **LACKING), year_of(2018, 400, **LACKING))
    assert "Not a trend: both are incomplete." in both


def test_no_category_moved_most_while_a_larger_one_is_in_one_year_only():
    assert "moved most" not in moved(year_of(2019, 410, None), year_of(2018, 400))


def test_a_trend_runs_between_the_years_that_can_be_compared():
    years = [year_of(2015, 900, method="scale-up"), year_of(2016, 400), year_of(2018, 300)]
    years.append(year_of(2019, 10, **LACKING))
    assert said(national_finding(years)) == "Emissions fell by 20 % from 2016 to 2018"


@pytest.mark.parametrize(
    ("counted_t", "reported_t", "sentence"),
    [
        (100, 100, "Sites declared 25 % of it, and the rest is estimated."),
        (400, 400, "Sites declared all of it."),
        # Figures carried forward are counted, and nobody declared them for this year.
        (400, 300, "Sites declared 75 % of it, and the rest is estimated."),
        # Sites report in the sector, but its method reads a statistic instead.
        (None, 100, "All of it is estimated."),
    ],
)
def test_only_what_sites_declared_for_the_year_is_measured(counted_t, reported_t, sentence):
    year = year_of(2019, 400, 0, site_emissions_t=counted_t, reported_emissions_t=reported_t)
    assert said(Overview(year, ENGLISH).declared(year.total)) == sentence


def test_the_largest_source_is_claimed_only_of_a_complete_year():
    whole, partial = (Overview(year_of(2019, 400, **x), ENGLISH).ranking for x in ({}, LACKING))
    assert said(whole.title) == "Coating: the largest source in 2019, at 80 %"
    assert said(partial.title) == "Coating: 80 % of what is counted in 2019"
    assert partial.rows[0] == ("Coating (incomplete)", "400")
    empty = replace(year_of(2019, 0, 0), total=Total())
    assert Overview(empty, ENGLISH).declared(empty.total) is None
