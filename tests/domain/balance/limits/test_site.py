"""Lines of one activity, several activities, and vehicles."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.balance.balance import BalanceMethod, Route
from app.domain.balance.permits import PermitLimits
from tests.support.builders import balance, kg, tonnes
from tests.support.limits import by_route, judged, limit_findings, made
from tests.support.messages import said


def wood(name="", **fields):
    return balance("060107", ied_activity=10, installation=name, **fields)


def test_the_band_follows_the_sites_whole_consumption_for_the_item():
    for line in judged(wood("A", I1=14_000, O1=1_000), wood("B", I1=14_000, O1=1_000)):
        [route] = line.limits
        assert (route.limit, round(route.actual, 1), route.met) == (20, 92.9, False)
        # 26,000 kg, against 20 % of 28,000.
        assert route.over_g == kg(20_400)
        assert list(limit_findings(line)) == ["limit-exceeded"]


def test_a_clean_line_and_a_dirty_one_are_judged_on_their_sum():
    lines = judged(wood("A", I1=30_000, O1=28_500), wood("B", I1=10_000, O1=6_000))
    assert [(x.limits[0].actual, x.limits[0].met) for x in lines] == [(13.75, True)] * 2


def test_a_permit_can_make_a_line_an_installation_of_its_own():
    first, second = wood("A", I1=14_000, O1=1_000), wood("B", I1=14_000, O1=1_000)
    permits = {first.key: PermitLimits(reference="Order 3", separate=True)}
    assert [line.limits for line in judged(first, second, permits=permits)] == [(), ()]


def test_a_line_with_its_own_permit_still_counts_towards_the_band():
    first, second = wood("A", I1=14_000, O1=7_000), wood("B", I1=14_000, O1=11_000)
    permits = {first.key: PermitLimits(reference="Order 3", fugitive_pct=Decimal(50))}
    found = [line.limits[0] for line in judged(first, second, permits=permits)]
    assert [(each.limit, each.met) for each in found] == [(50, True), (20, False)]


def test_a_permit_for_the_whole_activity_holds_when_it_is_split():
    permits = {wood().key: PermitLimits(reference="Order 3", reduction_target_g=tonnes(20))}
    lines = judged(wood("A", I1=14_000), wood("B", I1=14_000), permits=permits)
    assert [(x.limits[0].actual, x.limits[0].met) for x in lines] == [(28_000, False)] * 2


def test_a_line_that_lacks_a_figure_is_named():
    first, _ = judged(wood("A", I1=30_000, O1=29_000), wood("B", I1=10_000))
    assert first.limits == ()
    assert said(first.standing.unjudged[0].reason) == (
        "In B: Fugitive emissions are unknown while O1 is blank."
    )


def test_a_breach_stands_when_the_missing_figure_could_only_add_to_it():
    first, _ = judged(wood("A", I1=30_000, O1=10_000), wood("B", I1=10_000))
    assert (first.limits[0].actual, first.limits[0].met) == (50, False)


def test_an_idle_line_withholds_no_verdict():
    first, _ = judged(wood("A", I1=30_000, O1=29_000), wood("B", I1=0))
    assert first.limits[0].met


def test_a_line_of_unknown_consumption_could_move_the_site_to_a_stricter_band():
    paper = balance(I1=10_000, O1=7_700, ied_activity=8, ied_variant="paper", installation="A")
    assert judged(paper)[0].limits[0].met
    assert judged(paper, balance(emissions=9_000, ied_activity=8))[0].limits == ()


def test_what_a_measured_balance_leaves_unaccounted_for_may_be_in_a_blank_flow():
    flows = {"I1": 100_000, "O1": 70_000, "O4": 15_000, "method": BalanceMethod.DIRECT}
    [open_ended] = judged(wood(**flows))
    assert (open_ended.limits, open_ended.standing.unjudged[0].field) == ((), "O2")
    assert judged(wood(O2=0, O3=0, O9=0, O6=6_000, **flows))[0].limits[0].met
    assert judged(wood(O6=6_000, **flows))[0].limits == ()
    assert judged(wood(O6=10_000, **flows))[0].limits[0].met


OVER = wood(I1=30_000, O1=21_000)
"""F is 9,000 kg, and 6,000 are allowed."""


def metal(fugitive_kg, **fields):
    """20,000 kg of fugitive emissions are allowed."""
    flows = {"I1": 100_000, "O1": 5_000, "O5": 95_000 - fugitive_kg}
    return balance(ied_activity=8, **flows, **fields)


def test_several_activities_may_comply_on_their_total():
    over, _ = judged(OVER, metal(17_000))
    total = over.standing.site_total
    assert (total.emissions_g, total.allowed_g) == (kg(52_000), kg(52_000))
    assert (over.standing.verdict, over.limits[0].met) == ("met", False)
    assert list(limit_findings(over)) == ["limit-met-on-site-total"]
    # The total's row gives the verdict, which may be in question.
    note = said(limit_findings(over)["limit-met-on-site-total"].message)
    assert "judged on its total" in note
    assert "meets" not in note
    assert list(limit_findings(judged(OVER, metal(17_001))[0])) == ["limit-exceeded"]


def test_the_total_takes_the_route_that_an_activity_chose():
    # 200 t of solids × 1.5 × 25 % allow 75 t, where E is 24 t.
    roomy = metal(19_000, solids_g=tonnes(200))
    assert judged(OVER, roomy)[0].standing.verdict == "met"
    assert judged(OVER, replace(roomy, route=Route.FUGITIVE))[0].standing.verdict == "not-met"


@pytest.mark.parametrize(
    "other",
    [
        balance(I1=4_000, O1=0, O6=4_000, ied_activity=8, solids_g=tonnes(90)),
        balance("060201", I1=100_000, O1=0, O6=100_000, ied_activity=4),
    ],
    ids=["below its threshold", "hazardous solvents"],
)
def test_some_activities_lend_no_room(other):
    over, _ = judged(OVER, other)
    assert (over.standing.site_total, over.standing.verdict) == (None, "not-met")


def test_a_permits_own_limit_is_not_met_on_the_total():
    permits = {OVER.key: PermitLimits(reference="Order 3", fugitive_pct=Decimal(25))}
    assert judged(OVER, metal(0), permits=permits)[0].standing.verdict == "not-met"


def test_the_total_waits_for_every_activity():
    gluing = balance("060405", I1=9_000, ied_activity=16)
    over = judged(OVER, metal(0), gluing)[0]
    assert (over.standing.site_total.verdict, over.standing.verdict) == ("not-judged", "not-met")
    assert "item 16" in said(over.standing.site_total.explanation)


def cars(emitted_kg, area_m2=10_000_000, variant="cars-over-5000", **fields):
    codes = {"ied_activity": 6, "ied_variant": variant}
    return judged(balance("060101", I1=emitted_kg, **codes, **made(area_m2), **fields))[0]


def test_cars_meet_the_limit_per_body():
    # 1.3 kg × 120,000 + 33 g × 10,000,000 m² = 486,000 kg
    total = by_route(cars(470_000, vehicles=120_000).limits)["total"]
    assert (total.limit, total.actual, total.met) == (48.6, 47, True)
    assert "allows 486,000 kg for 120,000 bodies" in said(total.notes[0])
    assert cars(486_000, vehicles=120_000).limits[0].met
    assert cars(486_001, vehicles=120_000).limits[0].over_g == kg(1)


def test_few_bodies_never_lower_the_limit_per_square_metre():
    assert cars(450_000, vehicles=6_000).limits[0].met


def test_uncounted_bodies_are_as_few_as_their_type_allows():
    # 5,001 × 1.3 kg + 400,000 m² × 33 g = 19,701.3 kg
    assert cars("19701.3", 400_000).limits[0].met
    assert cars("19701.301", 400_000).limits == ()


def test_cars_above_the_limit_per_square_metre_are_asked_for_their_bodies():
    # (46 − 33) g × 8,000,000 m² / 1.3 kg = 80,000
    finding = limit_findings(cars(368_000, 8_000_000))["limit-not-judged"]
    assert (finding.level, finding.field) == ("warning", "vehicles")
    assert "from 80,000 bodies" in said(finding.message)


def test_no_number_of_bodies_saves_a_small_series_far_above_its_limit():
    # At most 5,000 × 1.5 kg + 200,000 m² × 70 g = 21,500 kg
    assert cars(21_501, 200_000, "cars-up-to-5000").limits[0].over_g == kg(1)


def test_a_number_of_bodies_that_contradicts_the_type_is_not_judged():
    line = cars(470_000, variant="cars-up-to-5000", vehicles=120_000)
    assert (line.limits, limit_findings(line)["limit-not-judged"].level) == ((), "warning")


@pytest.mark.parametrize(("emitted_kg", "level"), [(2_812_500, "warning"), (400_000, "note")])
def test_the_type_of_vehicle_is_asked_for(emitted_kg, level):
    finding = limit_findings(cars(emitted_kg, variant=None))["limit-not-judged"]
    assert (finding.level, finding.field) == (level, "ied_variant")
