"""The marks, shortfalls and open points that every output reads, and a sector's derived figures."""

from dataclasses import replace

import pytest

from app.domain.inventory.account import FigureTally, JudgedFigure, marks_of
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.results import BackTest
from app.domain.inventory.shortfalls import open_points, shortfalls
from app.domain.inventory.trends import sector_series
from app.domain.messages import verbatim
from tests.support.inventories import codes, compiled, plan_of, site, statistic
from tests.support.messages import said
from tests.support.reviews import reviewed, row

LACK = (verbatim("x"),)
METAL = 'snap = "060201"; method = "facility-sum"'
BY_FACTOR = 'snap = "060105"; method = "activity-factor"; activity = { series = "s", factor = %s }'
PER_PERSON = (
    'nfr = "2D3e"; method = "activity-factor";'
    'activity = { series = "population", factor = "2D3e.per-capita" }'
)


@pytest.mark.parametrize(
    ("complete", "tally", "marks"),
    [
        (True, None, []),
        (False, None, [("Incomplete", True)]),
        (False, FigureTally(0, 0, ("Hg",)), [("Incomplete", True)]),
        (True, FigureTally(0, 0, ("Hg",)), [("Incomplete for Hg", True)]),
        (True, FigureTally(2, 1), [("2 open doubts", True), ("1 accepted gap", False)]),
    ],
)
def test_a_figure_is_marked_with_all_that_is_open_or_accepted(complete, tally, marks):
    assert [(said(each.text), each.is_open) for each in marks_of(complete, tally)] == marks


@pytest.mark.parametrize(
    ("judged", "for_mercury", "is_open"),
    [
        (JudgedFigure(gaps=LACK, open_doubts=0), True, False),
        (JudgedFigure(missing=LACK), False, True),
        (JudgedFigure(missing_pollutants=("Hg",)), False, True),
        (JudgedFigure(missing_pollutants=("Pb",)), True, True),
        (JudgedFigure(open_doubts=1), True, True),
    ],
)
def test_any_one_lack_or_doubt_leaves_a_figure_open(judged, for_mercury, is_open):
    assert (judged.complete_for("Hg"), judged.is_open) == (for_mercury, is_open)


def test_a_long_list_of_names_is_cut_after_five():
    assert [said(shortlist(names)) for names in ("abcde", "abcdefg")] == [
        "a, b, c, d and e",
        "a, b, c, d, e and 2 others",
    ]


def lacks(inventory, nfr):
    own = (each for each in shortfalls(inventory) if each.part.nfr == nfr)
    return {getattr(x.part, "key", nfr): said(*x.reasons) for x in own}


def test_a_shortfall_is_named_once_at_the_place_that_has_it():
    unknown = 'snap = "060203"; notation = "NE"'
    plan = plan_of(METAL, unknown, 'snap = "060403"; notation = "NE"; note_text = "No survey yet"')
    inventory = compiled([site("M", "060201", I1=5)], plan=plan)

    assert lacks(inventory, "2D3e") == {
        "2D3e": "The plan has no method in 2019 for 060204. "
        "Give each a method or a notation key, or accept the gap.",
        "060203": "The plan leaves this sector not estimated.",
    }
    assert lacks(inventory, "2D3h") == {"060403": "No survey yet"}
    assert lacks(inventory, "2D3f") == {
        "2D3f": "The plan has no sector in 2D3f, and no site reported one."
    }
    assert [x.note and said(x.note) for x in inventory.sectors] == [None, None, "No survey yet"]


def test_a_missing_pollutant_is_a_shortfall_and_an_open_point_of_its_own():
    whole = compiled([], [statistic("population", 1, "million persons")], plan=plan_of(PER_PERSON))
    [sector] = whole.sectors
    lacking = replace(
        whole,
        sectors=(replace(sector, missing_pollutants=("Hg",)),),
        categories=(
            replace(whole.category("2D3e"), missing_pollutants=("Hg",)),
            replace(whole.category("2D3f"), missing_pollutants=("Pb",)),
            replace(whole.category("2D3e"), nfr="2G"),
        ),
    )

    assert lacks(whole, "2D3e") == {}
    assert lacks(lacking, "2D3e") == {"2D3e": "The figure for Hg is missing, in whole or in part."}
    assert said(*open_points(lacking)) == (
        "2019 is incomplete in 2D3f. 2019 is incomplete in 2D3e for Hg."
    )


def test_an_accepted_gap_names_its_codes_unless_a_site_there_is_missing():
    gap = 'snap = "060201"; includes = ["060203"]; notation = "NE"; accepted_gap_text = "Tiny"'
    accepted = compiled(
        plan=plan_of(gap, gap.replace('"060201"; includes = ["060203"]', '"060204"'))
    )
    with_absence = compiled([site("M", "060201", I1=5, year=2018)], plan=plan_of(gap))

    assert said(*accepted.total.gaps) == (
        "060201 and 060203, not estimated: Tiny 060204, not estimated: Tiny"
    )
    assert with_absence.sector("060201").gaps == ()


def test_a_sector_is_named_after_its_code_and_its_subsector():
    plan = plan_of(METAL, METAL + '; subsector = "vats"; ied_activities = [4]', PER_PERSON)
    assert [said(each.label) for each in plan.sectors] == [
        "Metal degreasing",
        "Metal degreasing: vats",
        "Degreasing",
    ]


def test_what_is_per_tonne_is_not_given_for_an_activity_in_persons():
    people = [statistic("population", 1, "million persons")]
    [sector] = compiled([], people, plan=plan_of(PER_PERSON)).sectors
    [empty] = compiled(plan=plan_of(PER_PERSON)).sectors

    assert (sector.implied_factor_g, sector.scaled_by) == (400, 1)
    assert (sector.activity_t, sector.emission_factor_g_per_t) == (None, None)
    assert (empty.tier, empty.activity_unit) == (None, None)
    assert replace(sector, emissions_t=None).implied_factor_g is None
    assert replace(sector, activity=0).implied_factor_g is None


def test_the_share_that_sites_report_is_unknown_while_one_is_missing():
    plan = plan_of('snap = "060201"; method = "scale-up"; series = "share"')
    filed, gone = row("A", 2019, "060201", I1=5), row("B", 2018, "060201", I1=50)
    whole, short = (
        reviewed(plan, rows, [statistic("share", 25, "%")]).sector("060201")
        for rows in ([filed], [filed, gone])
    )

    assert (whole.coverage_pct, whole.scaled_by, short.coverage_pct) == (25, 4, None)
    # Release 1.0.0 gave the share all the same, and recorded only the ids of carried sites.
    old = replace(short, open_doubts=None, absences=(), carried_facilities=("B",))
    assert (old.coverage_pct, old.carried_rows(2019)) == (25, [("B", 2018, None)])


def test_a_back_test_on_sites_that_emit_nothing_has_no_error():
    assert BackTest(sites=3, reduction_factor=0, estimated_t=1, reported_t=0).error_pct is None


def trend(*factors_g):
    stated = '{ value = %s, unit = "g/kg paint", source = "x" }'
    inventories = [
        compiled(
            [site("A", "060105", I1=1, year=year)],
            [statistic("s", 10, year=year)],
            plan=plan_of(
                BY_FACTOR % (stated % each) if each else METAL.replace("060201", "060105")
            ),
            year=year,
        )
        for year, each in enumerate(factors_g, 2017)
    ]
    return sector_series(inventories[::-1])[0].years


def test_a_trend_names_a_factor_beyond_the_guidebook_but_not_one_on_its_bound():
    # The Guidebook's Tier 1 factor for industrial coating is 100 to 800 g/kg.
    assert [trend(each)[0].remarks for each in (100, 800)] == [(), ()]
    assert said(trend(800.0016)[0].remarks[0].message).startswith("The implied factor of 80.0002 %")


def test_a_trend_compares_each_year_with_the_one_before():
    years = trend(None, 600, 900)
    assert [[each.code for each in year.remarks] for year in years] == [
        [],
        ["method-changed"],
        ["outside-guidebook-interval", "factor-jump"],
    ]
    assert said(years[1].remarks[0].message) == (
        "The method changed from facility-sum in 2017 to activity-factor."
    )


def test_the_records_left_out_are_listed_by_site_and_named_largest_first():
    rows = [site(name, None, emissions=t) for name, t in (("B", 9), ("C", 3), ("A", 1))]
    inventory = compiled([*rows, site("M", "060201", I1=5)], plan=plan_of(METAL))
    assert [each.facility_id for each in inventory.left_out] == ["A", "B", "C"]
    assert "B, C and A" in said(*inventory.category("2D3e").missing)


@pytest.mark.parametrize(("sites_t", "warned"), [(399, True), (400, False)])
def test_a_large_category_is_named_when_more_than_half_of_it_is_tier_1(sites_t, warned):
    by_default = 'snap = "060203"; tier = 1; method = "facility-sum"'
    rows = [site("M", "060201", I1=sites_t), site("E", "060203", I1=400)]
    empty = 'snap = "060204"; tier = 1; method = "facility-sum"'
    category = compiled(rows, plan=plan_of(METAL, by_default, empty)).category("2D3e")
    assert ("large-category-on-tier-1" in codes(category)) == warned
