"""Ways to be told "met" without complying, or "not met" while complying."""

import pytest

from app.domain.balance.balance import BalanceMethod, Route
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.checks.context import Waiver
from app.domain.declarations.cutting import cuts_of
from tests.support.builders import balance, kg, tonnes
from tests.support.limits import TOLUENE, judged, limit_findings, made, stack
from tests.support.messages import said


def wood(name="", **fields):
    return balance("060107", ied_activity=10, installation=name, **fields)


def with_stack(line, mg_nm3, **gas):
    return line, Worksheets(stacks=stack(mg_nm3, **gas), mix=TOLUENE)


GROSS_WASTE = wood(I1=40_000, O1=10_000, O6=50_000, solids_g=tonnes(20))


@pytest.mark.parametrize(
    "line",
    [
        GROSS_WASTE,
        wood(I1=40_000, O1=5_000, O2=0, O3=0, O4=2_000, O9=0, method=BalanceMethod.DIRECT),
        wood(I1=40_000, O1=5_000, O2=-30_000, O3=0, O4=35_000, O9=0, O6=30_000),
    ],
    ids=["outputs above the input", "33 t unaccounted for", "a negative flow"],
)
def test_a_balance_that_contradicts_itself_meets_nothing(line):
    [found] = judged(line)
    assert (found.limits, found.standing.verdict) == ((), "not-judged")


def test_once_it_is_waived_a_negative_f_counts_as_zero():
    [error] = judged(GROSS_WASTE)[0].errors
    waivers = {GROSS_WASTE.key: {Waiver(error.finding.code, error.finding.basis)}}
    fugitive = judged(GROSS_WASTE, waivers=waivers)[0].limits[0]
    assert (fugitive.actual, fugitive.margin, fugitive.met) == (0, 20, True)


def test_a_balance_that_contradicts_itself_lends_no_room():
    over, _ = judged(balance(I1=30_000, O1=21_000, ied_activity=8), GROSS_WASTE)
    assert (over.standing.site_total.verdict, over.standing.verdict) == ("not-judged", "not-met")


def test_two_variants_of_one_item_may_comply_together():
    # F is 10 t of 30 t and 3 t of 100 t: 10 % together, against 20 %.
    parts = balance(I1=30_000, O1=20_000, ied_activity=8, installation="Parts")
    cans = balance(I1=100_000, O1=2_000, O5=95_000, ied_activity=8, ied_variant="food-contact")
    assert [line.standing.verdict for line in judged(parts, cans)] == ["met", "met"]


@pytest.mark.parametrize(
    ("other", "field"),
    [
        (balance("060107", I1=14_000, O1=1_000, installation="B"), "ied_activity"),
        (wood("B", emissions=14_000), "I1"),
    ],
    ids=["no item", "totals only"],
)
def test_an_uncounted_line_does_not_keep_a_site_below_its_threshold(other, field):
    first, _ = judged(wood("A", I1=14_000, O1=1_000), other)
    finding = limit_findings(first)["limit-not-judged"]
    assert (first.standing.verdict, finding.level, finding.field) == (
        "not-judged",
        "warning",
        field,
    )


@pytest.mark.parametrize(("stack_kg", "verdict"), [(15_500, "not-judged"), (16_000, "met")])
def test_a_line_with_no_item_matters_only_where_its_band_would(stack_kg, verdict):
    # F is 22.5 % or 20 %. The limit is 25 % up to 25 t, and 20 % above.
    unnamed = balance("060107", I1=10_000, installation="B")
    assert judged(wood("A", I1=20_000, O1=stack_kg), unnamed)[0].standing.verdict == verdict


def test_printing_that_has_no_item_is_not_asked_about():
    flexo = balance("060403", I1=14_000, O1=1_000, ied_activity=3)
    offset = balance("060403", I1=14_000, ied_variant="sheet-fed-offset", installation="B")
    assert judged(flexo, offset)[0].standing.verdict is None


def test_choosing_a_route_that_does_not_exist_hides_no_breach():
    [line] = judged(wood(I1=40_000, O1=1_000, route=Route.TOTAL))
    finding = limit_findings(line)["limit-not-judged"]
    assert finding.level == "warning"
    assert "97.5 % against 20 %" in said(finding.message)


def test_a_stack_over_its_limit_fails_the_route_while_f_is_unknown():
    lines = judged(with_stack(wood("A", I1=17_000), 165), wood("B", I1=10_000))
    assert [line.standing.verdict for line in lines] == ["not-met", "not-met"]
    message = limit_findings(lines[0])["limit-exceeded"].message
    assert "165 mg C/Nm³ against 75 mg C/Nm³" in said(message)


def test_so_does_a_stack_over_its_bat_level():
    lines = with_stack(wood("A", I1=5_000), 40), wood("B", I1=300_000)
    message = limit_findings(judged(*lines, year=2025)[0])["bat-level-exceeded"].message
    assert "40 mg C/Nm³ against 20 mg C/Nm³" in said(message)
    assert "Annex III, 9.2" in said(message)


def test_a_breach_names_the_answer_that_could_lift_it():
    # F is 15 %, and E is 0.2 kg a kg of solids: between the levels for flat and shaped wood.
    plant = wood(I1=300_000, O1=5_000, O5=250_000, solids_g=tonnes(250))
    finding = limit_findings(judged(plant, year=2025)[0])["bat-level-exceeded"]
    assert "depends on what you coat" in said(finding.message)


def test_a_level_that_must_not_be_reached_says_so():
    [line] = judged(wood(I1=300_000, O1=10_000, O5=260_000), year=2025)
    assert "10 % against under 10 %" in said(limit_findings(line)["bat-level-exceeded"].message)


@pytest.mark.parametrize(("mg_nm3", "cuts_kg"), [(100, [2_000, 4_000]), (60, [800])])
def test_a_stack_of_unstated_origin_shows_its_cut_for_both_limits(mg_nm3, cuts_kg):
    # 80 million Nm³ a year: each mg/Nm³ is 80 kg of carbon, and toluene is 91.25 % carbon.
    [line] = judged(with_stack(wood(I1=30_000, O6=20_000), mg_nm3))
    cuts = cuts_of(line)
    assert [x.grams * 0.9125 for x in cuts] == pytest.approx(list(map(kg, cuts_kg)), rel=1e-4)


@pytest.mark.parametrize(
    ("variant", "bodies", "is_asked"),
    [
        ("cars-over-5000", 500_000, False),
        ("cars-over-5000", 1_200_000, True),
        ("cars-over-5000", 12_000, True),
        ("buses-over-2000", 12_000, False),
        ("cars-over-5000", None, False),
        ("cars-up-to-5000", None, True),
    ],
)
def test_bodies_that_do_not_fit_the_area_are_questioned(variant, bodies, is_asked):
    codes = {"ied_activity": 6, "ied_variant": variant}
    [line] = judged(balance("060101", I1=900_000, vehicles=bodies, **codes, **made(10_000_000)))
    assert ("vehicles-implausible" in [x.finding.code for x in line.remarks]) is is_asked


def dry_cleaner(unit):
    return balance("060202", ied_activity=11, I1=1_500, O6=200, **made(30_000, unit))


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        # 1.6 and 1 t are allowed for each tonne of solids, in the lower and the upper band.
        (wood(I1=20_000, solids_g=tonnes(140)), []),
        (wood(I1=90_000, solids_g=tonnes(60_000)), ["solids"]),
        # 20 g/kg of 30 t is 0.6 t, and of 30,000 t it is 400 times I1.
        (dry_cleaner("kg"), []),
        (dry_cleaner("t"), ["production"]),
        # Here it is reuse that makes the room, and a degreaser does reuse that much.
        (balance("060201", ied_activity=5, I1=3_000, I2=3_000_000, O1=0), []),
    ],
)
def test_a_limit_that_is_met_by_a_slip_of_units_is_questioned(line, fields):
    found = [x.finding for x in judged(line)[0].remarks]
    assert [x.field for x in found if x.code == "allowance-implausible"] == fields


@pytest.mark.parametrize(
    ("reused_kg", "waste_kg", "fields"),
    [
        # F is 6 t, which is 30 % of 12 + 8 t, against 15 %.
        (8_000_000, 5_000, ["I2"]),
        # F is 3 t, which is 15 % of 12 + 8 t: met either way.
        (8_000_000, 8_000, []),
        (8_000_000, 7_999, ["I2"]),
        (1_200_000, 5_000, []),
        (1_200_001, 5_000, ["I2"]),
    ],
)
def test_a_degreasers_reuse_is_questioned_where_it_decides(reused_kg, waste_kg, fields):
    line = balance("060201", ied_activity=5, I1=12_000, I2=reused_kg, O1=1_000, O6=waste_kg)
    found = [x.finding for x in judged(line)[0].remarks]
    asked = [x for x in found if x.code == "recycling-implausible" and x.level == "warning"]
    assert [x.field for x in asked] == fields


def test_a_coaters_reuse_is_questioned_once():
    [found] = judged(wood(I1=40_000, I2=8_000_000, O1=1_000))
    assert [x.finding.code for x in found.remarks].count("recycling-implausible") == 1


@pytest.mark.parametrize("is_new", [True, False, None])
def test_an_existing_plant_cannot_date_from_after_2020(is_new):
    coil = balance("060105", ied_activity=7, I1=90_000, existing=True, permitted_after_2020=is_new)
    assert ("ages-disagree" in [x.finding.code for x in judged(coil)[0].remarks]) is bool(is_new)
