"""A right plan of each item is met with no question. Its twin with a slip says what it rests on."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.balance.balance import Route, SiteBalance
from app.domain.balance.findings import Level
from app.domain.balance.permits import PermitLimits
from app.domain.balance.worksheets.rows import Product, Worksheets
from app.domain.checks.batch import check_site_balances
from app.domain.checks.context import Acceptance
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.compliance import site_verdict
from app.domain.declarations.cutting import run_trial
from app.formats.filings.checked_balances import judgement_json
from app.formats.filings.plan_parts import limits_part
from app.language.wording import ENGLISH
from tests.support.builders import balance
from tests.support.limits import judged, made, stack

_SNAPS = {
    **dict.fromkeys((1, 2, 3), "060403"),
    **{4: "060201", 5: "060201", 6: "060102", 7: "060105", 8: "060108", 9: "060108"},
    **{10: "060107", 11: "060202", 12: "060406", 13: "060108", 14: "060405", 15: "060405"},
    **{16: "060405", 17: "060307", 18: "060305", 19: "060404", 20: "060306"},
}


def plan(item, solids=None, **kg):
    solids_g = None if solids is None else 1_000 * solids
    return balance(_SNAPS[item], ied_activity=item, solids_g=solids_g, **kg)


def asked(assessed):
    return [x.finding.field for x in assessed.remarks if x.finding.level is not Level.NOTE]


def said(assessed):
    return assessed.standing.verdict, list(assessed.standing.in_question)


# The figures of a plan that meets its limit; a change that takes it over; and a slip in one figure
# that hides this. The comment gives the right plan, then the one that is over, and the limit.
PLANS = [
    # F less O3 is 25 %, and 36 %, against 30 %.
    (1, {"I1": 100_000, "O1": 1_000, "O3": 6_000, "O5": 68_000}, {"O5": 57_000}, {"O3": 40_000}),
    # F is 60 of 1,000 t, and 110, against 10 %.
    (2, {"I1": 190_000, "I2": 810_000, "O1": 130_000}, {"O1": 80_000}, {"I2": 8_100_000}),
    # F is 18 %, and 26 %, against 20 %.
    (3, {"I1": 100_000, "O1": 1_000, "O5": 81_000}, {"O5": 73_000}, {"O1": 10_000}),
    # F is 0.5 of 4 t, and 0.7, against 15 %.
    (4, {"I1": 3_000, "I2": 1_000, "O1": 500, "O6": 2_000}, {"O6": 1_800}, {"I2": 10_000}),
    # F is 3 of 20 t, and 4, against 15 %.
    (5, {"I1": 12_000, "I2": 8_000, "O1": 1_000, "O6": 8_000}, {"O6": 7_000}, {"I2": 8_000_000}),
    # 1 t of solids allows 1.2 t. E is 1.1 t, and 1.4.
    (6, {"I1": 1_500, "O6": 400, "solids": 1_000}, {"O6": 100}, {"solids": 10_000}),
    # F is 4 %, and 8 %, against 5 %.
    (7, {"I1": 150_000, "O1": 1_000, "O5": 143_000}, {"O5": 137_000}, {"O1": 10_000}),
    # 90 t of solids allow 33.75 t. E is 30 t, and 37.
    (8, {"I1": 40_000, "O6": 10_000, "solids": 90_000}, {"O6": 3_000}, {"solids": 90_000_000}),
    # 1,000 t of wire allow 5 t. E is 4 t, and 6.
    (
        9,
        {"I1": 100_000, "O5": 96_000, "ied_variant": "other-wire", **made(1_000, "t")},
        {"O5": 94_000},
        made(10_000, "t"),
    ),
    # F is 19 %, and 25 %, against 20 %.
    (10, {"I1": 100_000, "O1": 80_000, "O6": 1_000}, {"O1": 74_000}, {"O6": 10_000}),
    # 30 t of clothes allow 600 kg. E is 550 kg, and 700.
    (11, {"I1": 800, "O6": 250, **made(30_000, "kg")}, {"O6": 100}, made(30_000, "t")),
    # 3,000 m³ allow 33 t. E is 30 t, and 38.
    (12, {"I1": 40_000, "O6": 10_000, **made(3_000, "m3")}, {"O6": 2_000}, made(30_000, "m3")),
    # 400,000 m² allow 30 t. E is 28 t, and 34.
    (13, {"I1": 35_000, "O6": 7_000, **made(400_000)}, {"O6": 1_000}, made(4_000_000)),
    # 400,000 pairs allow 10 t. E is 9.5 t, and 11.
    (14, {"I1": 12_000, "O6": 2_500, **made(400_000, "pair")}, {"O6": 1_000}, made(4e6, "pair")),
    # 300,000 m² allow 9 t. E is 8 t, and 9.5.
    (15, {"I1": 10_000, "O6": 2_000, **made(300_000)}, {"O6": 500}, made(300_000_000)),
    # F is 18 %, and 28 %, against 20 %.
    (16, {"I1": 50_000, "O1": 1_000, "O5": 40_000}, {"O5": 35_000}, {"O7": 6_000}),
    # E is 4.5 %, and 6 %, against 5 %.
    (17, {"I1": 500_000, "O6": 2_000, "O7": 475_500}, {"O7": 468_000}, {"O6": 20_000}),
    # E is 22 %, and 30 %, against 25 %.
    (18, {"I1": 50_000, "O5": 38_500, "O8": 500}, {"O5": 34_500}, {"O8": 5_000}),
    # 100,000 t of seed allow 100 t. E is 90 t, and 120.
    (
        19,
        {"I1": 90_000, "I2": 90_000_000, "ied_variant": "rape-seed", **made(100_000, "t")},
        {"I1": 120_000},
        made(1_000_000, "t"),
    ),
    # E is 40 of 1,000 t, and 55, against 5 %.
    (20, {"I1": 400_000, "I2": 600_000, "O6": 360_000}, {"O6": 345_000}, {"I2": 6_000_000}),
]


@pytest.mark.parametrize(("item", "right", "over", "slip"), PLANS)
def test_each_item_with_and_without_a_slip(item, right, over, slip):
    last_year = plan(item, **right | {"I1": right["I1"] + 10})
    for history in ({}, {2018: (last_year,)}):
        [line] = judged(plan(item, **right), history=history)
        assert (said(line), asked(line)) == (("met", []), [])

    [true] = judged(plan(item, **right | over), history=history)
    [slipped] = judged(plan(item, **right | over | slip), history=history)

    assert said(true) == ("not-met", [])
    assert slipped.standing.verdict == "met"
    assert slipped.standing.in_question
    assert next(iter(slip)) in asked(slipped) or slipped.standing.in_question == ("emissions",)


@pytest.mark.parametrize(
    ("residue_kg", "burnt_kg", "fields"),
    [
        # F is 69 %, so 9 % with this O3 and 63 % with a tenth of it.
        (60_000, 30_000, ["O3"]),
        (25_000, 50_000, []),
        (25_001, 50_000, ["O3"]),
        # F is 29 % with no O3 at all.
        (28_000, 70_000, []),
    ],
)
def test_a_heatset_printers_residue_is_questioned_where_it_decides(residue_kg, burnt_kg, fields):
    [line] = judged(plan(1, I1=100_000, O1=1_000, O3=residue_kg, O5=burnt_kg))
    assert asked(line) == fields
    assert said(line) == ("met", ["residue"] if fields else [])


def test_reuse_that_lends_room_to_another_activity_is_questioned():
    # With I2 = 8 t the degreaser has 1 t to spare, and the wood line is 10 t over.
    wood = plan(10, I1=40_000, O1=22_000)
    cleaning = {"I1": 12_000, "O1": 1_000, "O6": 9_000}

    assert said(judged(plan(5, I2=8_000, **cleaning), wood)[1]) == ("not-met", [])
    lender, borrower = judged(plan(5, I2=8_000_000, **cleaning), wood)

    assert (asked(lender), said(borrower)) == (["I2"], ("met", ["reuse"]))
    assert limits_part(borrower, ENGLISH)["rows"][-1][-1] == "Met, on figures in question"


def test_two_slips_do_not_hide_each_other():
    lines = [plan(5, installation=x, I1=6_000, I2=4_000_000, O1=500) for x in "AB"]
    assert [asked(each) for each in judged(*lines)] == [["I2"], ["I2"]]


def test_a_question_about_one_line_reaches_those_judged_with_it():
    lines = judged(
        plan(10, installation="A", I1=40_000, solids=10_000_000),
        plan(10, installation="B", I1=30_000, solids=10_000),
    )
    assert [said(each) for each in lines] == [("met", ["solids"])] * 2


def test_reuse_that_was_accepted_is_not_asked_about_again():
    history = {2018: (plan(5, I1=3_100, I2=900_000, O1=500),)}
    degreaser = plan(5, I1=3_000, I2=900_000, O1=500)

    assert asked(judged(degreaser, history=history)[0]) == ["I2"]
    [line] = judged(degreaser, history=history, accepted={2018: Acceptance.APPROVED})
    assert (asked(line), said(line)) == ([], ("met", []))


def test_solvent_that_moves_from_one_output_to_another_is_no_slip():
    history = {2018: (plan(10, I1=100_000, O1=70_000, O6=14_000, O8=1_000),)}
    [line] = judged(plan(10, I1=100_000, O1=70_000, O6=1_000, O8=14_000), history=history)
    assert (asked(line), said(line)) == ([], ("met", []))


@pytest.mark.parametrize(("typed_kg", "fields"), [(45_000, []), (200_000, ["solids"])])
def test_typed_solids_are_held_against_the_worksheet(typed_kg, fields):
    # 50 t of paint hold 30 t of solvent and 20 t of solids, which allow 20 t.
    paint = Product(
        name="Paint",
        unit="kg",
        purchased=Decimal(50_000),
        solvent_pct=Decimal(60),
        solids_pct=Decimal(40),
    )
    assert asked(judged((plan(10, solids=typed_kg), Worksheets(products=(paint,))))[0]) == fields


def test_a_slip_in_solids_shows_against_the_emissions_of_a_plant_that_treats_its_gas():
    # 8,000 t of solids allow 3,000 t: 30 times I1, and 600 times E.
    [line] = judged(plan(8, I1=100_000, O5=95_000, solids=8_000_000))
    assert asked(line) == ["solids"]


@pytest.mark.parametrize(("route", "grounds"), [(None, []), (Route.REDUCTION_SCHEME, ["solids"])])
def test_a_route_that_nothing_questions_is_enough_unless_another_was_chosen(route, grounds):
    [line] = judged(plan(10, I1=40_000, O1=35_000, solids=40_000_000, route=route))
    assert said(line) == ("met", grounds)
    assert [list(each.in_question) for each in line.limits] == [[], ["solids"]]


def test_a_question_about_a_figure_that_the_route_does_not_use_leaves_it_met():
    [line] = judged(plan(10, I1=40_000, I2=400_000, solids=50_000))
    assert (asked(line), said(line)) == (["I2"], ("met", []))


def test_a_warning_on_a_worksheet_reaches_the_verdict():
    sheets = Worksheets(stacks=stack(450, name="RTO inlet", reading="solvent"))
    [line] = judged((plan(20, I1=400_000, O5=390_000 - 36_000, O6=9_000, I2=900_000), sheets))
    assert said(line) == ("met", ["waste-gas"])


@pytest.mark.parametrize(
    ("name", "limits", "grounds"),
    [
        # F is 25 %, against the Directive's 5 %. 100 t of solids allow 30 t, and E is 26 t.
        ("Line 1", {"fugitive_pct": Decimal(24), "reduction_target_g": 26_000_000}, []),
        ("Line 1", {"fugitive_pct": Decimal(50), "reduction_target_g": 1}, ["permit"]),
        ("Line 1", {"reduction_target_g": 20_000_000_000}, []),
        ("Line one", {"reduction_target_g": 20_000_000}, ["permit"]),
    ],
)
def test_a_permit_that_is_far_laxer_or_under_another_name(name, limits, grounds):
    coil = plan(7, installation="Line 1", I1=100_000, O1=1_000, O5=74_000, solids=100_000)
    permits = {replace(coil, installation=name).key: PermitLimits(reference="P-1", **limits)}
    assert said(judged(coil, permits=permits)[0]) == ("met", grounds)


def test_a_permits_target_in_the_wrong_unit():
    coil = plan(7, I1=100_000, O5=74_000)
    permits = {coil.key: PermitLimits(reference="P-1", reduction_target_g=20_000_000_000)}
    [line] = judged(coil, permits=permits)
    assert (asked(line), said(line)) == ([], ("met", ["permit"]))


def test_every_way_of_showing_the_verdict_says_it():
    wood = plan(10, I1=36_000, O6=5_000, solids=20_000_000)
    [line] = judged(wood)
    assessment = Assessment(balances=(line,))
    [checked] = check_site_balances([SiteBalance(facility_id="A", year=2019, balance=wood)])
    trial = run_trial(assessment, 0, {"less_pct": Decimal(10)}, year=2019)

    assert ENGLISH.text(line.standing.summary) == (
        "Annex VII is met. What is met rests on figures that the checks question: the solids."
    )
    assert limits_part(line, ENGLISH)["rows"][0][-1] == "Met, on figures in question"
    assert site_verdict(assessment).compliance == "in-question"
    assert said(trial.assessed) == ("met", ["solids"])
    as_json = judgement_json(checked.judgement)
    assert (as_json["verdict"], as_json["in_question"]) == ("met", ["solids"])


def test_a_year_that_has_not_begun_is_questioned():
    rows = [SiteBalance(facility_id=str(x), year=x, balance=balance(I1=900)) for x in (2026, 2027)]
    checked = check_site_balances(rows, this_year=2026)
    assert [[x.code for x in each.findings] for each in checked] == [[], ["year-not-begun"]]


# F is 40,000 − O1 − 2 × each. With O1 = 20,000 that is 18 %, or 34 % without O8, against 20 %.
@pytest.mark.parametrize(
    ("stacks", "each", "is_noted"),
    [(20_000, 6_350, True), (20_000, 6_500, False), (27_000, 6_350, False)],
)
def test_one_load_under_both_o6_and_o8_is_noted_where_it_decides(stacks, each, is_noted):
    [assessed] = judged(plan(8, I1=40_000, O1=stacks, O6=each, O8=each))
    found = [x.finding.field for x in assessed.remarks if x.finding.code == "output-implausible"]
    assert (found, asked(assessed)) == (["O8"] if is_noted else [], [])
