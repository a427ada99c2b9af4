"""What was once approved, met or small is not repeated after the portal has learnt better."""

import csv

import pytest

from app.domain.balance.balance import Balance, SiteBalance
from app.records.campaigns.duties import filing_duties
from app.records.imports.balances import import_balances
from app.records.review.agency_queries import set_aside
from app.records.review.decisions import reopen
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

pytestmark = pytest.mark.once


def test_a_year_that_is_set_aside_is_not_counted_as_approved(world, visitor, database):
    filed = world.approved(balance(I1=50_000, O6=10_000))
    inspector = visitor(world.inspector)

    def sites(standing):
        listed = inspector.get(f"/campaigns/{YEAR}/download?format=csv&standing={standing}")
        return [row[0] for row in csv.reader(listed.response.text.splitlines()[1:])]

    assert (sites("approved"), sites("returned")) == ([SITE], [])
    with database.writing() as db:
        set_aside(db, world.agency, filed, number=1, reason="Another plant's figures")
    assert (sites("approved"), sites("returned")) == ([], [SITE])
    queue = inspector.get("/review/download?state=approved").response.text.splitlines()
    assert [row["state"] for row in csv.DictReader(queue)] == ["set-aside"]
    assert "0 of 1 expected" in inspector.get(f"/campaigns/{YEAR}").text
    assert "Set aside" in inspector.get(f"/campaigns/{YEAR}/sites?standing=returned").text
    assert "Set aside" in visitor(world.operator).get("/sites").text


@pytest.mark.parametrize(("limit_pct", "is_over"), [("14", True), ("15", False)])
def test_the_operator_is_told_of_a_later_permit(world, visitor, limit_pct, is_over):
    # (50 - 5 - 30 - 7.5) / 50 is 15 % of fugitive emissions, against the Directive's 20 %.
    filed = world.approved(balance(I1=50_000, O1=5_000, O5=30_000, O6=7_500, ied_activity=8))
    form = visitor(world.inspector).get(f"/sites/{SITE}/permits/new")
    known = form.soup.select_one("[name=known]")["value"]
    permit = {"known": known, "reference": "Order 7", "first_year": str(YEAR)}
    assert not form.submit("Save the limits", permit | {"fugitive_pct": limit_pct}).errors

    operator = visitor(world.operator)
    for path in ("/sites", f"/declarations/{filed}", f"/declarations/{filed}/revisions/1"):
        text = operator.get(path).text
        assert ("was over a limit" in text) is is_over
        assert ("was within the limits" in text) is not is_over
        assert ("has changed since" in text) is (is_over and path != "/sites")


@pytest.mark.parametrize(("position", "is_asked"), [(1, True), (0, False)])
def test_an_activity_beside_a_whole_total_is_questioned(
    world, visitor, database, position, is_asked
):
    total = SiteBalance(facility_id=SITE, year=YEAR, balance=Balance(stated_emissions_g=52_000_000))
    with database.writing() as db:
        import_balances(db, None, [total], source="totals.csv")
    form = visitor(world.inspector).get(f"/sites/{SITE}/years/{YEAR}/figures?position={position}")
    typed = {"activity": "metal-plastic-painting", "emissions": "50000", "reason": "On paper"}
    page = form.submit("Enter the figures", typed)
    assert ("a total of 52,000 kg with no activity" in page.text) is is_asked
    if is_asked:
        page = page.submit("Enter the figures", {"is_meant": "yes"})
    assert "The figures are entered" in page.text


@pytest.mark.parametrize(("emitted_g", "must_file"), [(41_000, True), (12_000_000, False)])
def test_a_slip_of_units_lets_no_site_off(world, database, emitted_g, must_file):
    rows = [
        SiteBalance(facility_id="T", year=year, balance=Balance(stated_emissions_g=grams))
        for year, grams in ((YEAR - 2, 40_000_000), (YEAR - 1, emitted_g))
    ]
    with database.writing() as db:
        import_balances(db, None, rows, source="totals.csv")
        assert filing_duties(db, Facility.id == "T")["T", YEAR].must_file is must_file


@pytest.mark.parametrize("item", [None, 8])
def test_a_balance_with_no_item_is_said_to_be_unjudged(world, visitor, item):
    filed = world.approved(balance(I1=50_000, O1=5_000, O5=30_000, O6=7_500, ied_activity=item))
    text = visitor(world.inspector).get(f"/review/{filed}").text
    assert ("No limit was judged" in text) is (item is None)
    assert ("Annex VII is met" in text) is (item == 8)


@pytest.mark.parametrize("is_set_aside", [True, False])
def test_figures_that_were_set_aside_do_not_count_again_unasked(
    world, visitor, database, is_set_aside
):
    rows = [
        SiteBalance(facility_id=SITE, year=YEAR, balance=Balance(snap=snap, stated_emissions_g=g))
        for snap, g in (("060108", 53_000_000), ("060201", 7_000_000))
    ]
    with database.writing() as db:
        import_balances(db, None, rows, source="totals.csv")
        if is_set_aside:
            set_aside(db, world.agency, 1, number=1, reason="The degreasing is another plant's")
    form = visitor(world.inspector).get(f"/sites/{SITE}/years/{YEAR}/figures")
    assert ("Figures that stand now" in form.text) is not is_set_aside
    page = form.submit("Enter the figures", {"reason": "On paper"})
    assert ("its 7,000 kg would count again" in page.text) is is_set_aside
    if is_set_aside:
        assert world.declaration(1).counted_number is None
        page = page.follow("Metal degreasing").submit("Remove this", {"reason": "On paper"})
        assert "its 53,000 kg would count again" in page.text
        page.submit("Remove this", {"is_meant": "yes"})
    assert world.declaration(1).emissions_g == (53_000_000 if is_set_aside else 60_000_000)


def test_entered_figures_start_from_what_counts_and_not_from_a_withdrawal(world, visitor, database):
    total = Balance(snap="060108", stated_emissions_g=53_000_000)
    with database.writing() as db:
        import_balances(
            db, None, [SiteBalance(facility_id=SITE, year=YEAR, balance=total)], source="totals.csv"
        )
        reopen(db, world.inspector, 1, number=1, comment="File a full balance")
    world.submitted(balance(I1=50_000, O6=8_000))
    withdrawal = visitor(world.operator).get("/declarations/1/withdraw")
    withdrawal.submit("Withdraw the submission", {"reason": "O6 was last year's."})
    text = visitor(world.inspector).get(f"/sites/{SITE}/years/{YEAR}/figures").text
    assert "53,000" in text
    assert "42,000" not in text


@pytest.mark.parametrize(("second_kg", "is_noted"), [("30000", False), ("31000", True)])
def test_cuts_that_together_exceed_the_emissions_are_noted(world, visitor, second_kg, is_noted):
    world.draft(balance(I1=50_000, O6=8_000))
    page = visitor(world.operator).get("/declarations/1/actions")
    for name, cut in (("Fit an oxidiser", "12000"), ("Change the primer", second_kg)):
        action = {"description": name, "due_on": f"{YEAR + 2}-06-30", "cut_kg": cut}
        page = page.submit("Add the action", action)
    assert ("These cuts add up to" in page.text) is is_noted
    assert ("43,000 kg, which is more than the site's emissions of 42,000" in page.text) is is_noted
