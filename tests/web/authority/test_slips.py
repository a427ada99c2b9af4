"""The authority's own slips are questioned once, and its right entries are not."""

from datetime import date

import pytest
from sqlalchemy import select

from app.domain.declarations.workflow import State
from app.records.review.decisions import reopen, return_for_correction
from app.records.tables.facilities import Facility
from app.records.tables.review import Permit
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

pytestmark = pytest.mark.once

PLAIN = balance(I1=50_000, O6=10_000)
MEANT = {"is_meant": "yes"}


def test_a_date_that_leaves_out_a_year_with_emissions_is_questioned(world, visitor, database):
    world.approved(PLAIN, year=YEAR - 1)
    world.approved(year=YEAR)
    inspector = visitor(world.inspector)
    closure, details = (inspector.get(f"/sites/{SITE}/{page}") for page in ("closure", "edit"))

    opened = details.submit("Save the details", {"opened_on": "2019-01-01"})
    assert "has emissions for 2018" in opened.errors[0]
    far = closure.submit("Record the closure", {"closed_on": "2152-01-01"})
    assert "Is 2152 the right year?" in far.errors[0]
    early = closure.submit("Record the closure", {"closed_on": "2017-12-31"})
    assert "has emissions for 2018," in early.errors[0]
    with database.reading() as db:
        site = db.get(Facility, SITE)
        assert (site.opened_on, site.closed_on) == (None, None)

    assert not early.submit("Record the closure", MEANT).errors
    # The nil return for 2019 bears this one out.
    assert not closure.submit("Record the closure", {"closed_on": "2018-01-01"}).errors
    assert not details.submit("Save the details", {"opened_on": "2018-01-01"}).errors


def test_figures_entered_for_a_year_after_the_closure_are_questioned(world, visitor):
    world.add_site("shut", closed_on=date(YEAR - 1, 6, 30))
    world.approved(PLAIN, site="shut", year=YEAR - 1)
    form = visitor(world.inspector).get(f"/sites/shut/years/{YEAR}/figures")
    asked = form.submit(
        "Enter the figures",
        {"activity": "metal-plastic-painting", "emissions": "41000", "reason": "On paper"},
    )
    assert asked.errors == ["The register shows this site as not in operation in 2019."]
    assert "The figures are entered" in asked.submit("Enter the figures", MEANT).text


def test_a_permit_that_lets_an_earlier_limit_lapse_is_questioned(world, visitor, database):
    world.approved(PLAIN)
    inspector = visitor(world.inspector)

    def record(first_year, **limits):
        form = inspector.get(f"/sites/{SITE}/permits/new")
        known = form.soup.select_one("[name=known]")["value"]
        typed = {"known": known, "reference": f"Order {first_year}", "first_year": first_year}
        return form.submit("Save the limits", typed | limits)

    assert not record("2015", fugitive_pct="5").errors
    assert not record("2016", fugitive_pct="4", waste_gas_mg_c_nm3="50").errors
    assert "Is 2152 the right year?" in record("2152", fugitive_pct="4").errors[0]
    # The later record may be the one that was there first.
    assert "From 2015" in record("2014", waste_gas_mg_c_nm3="30").errors[0]
    amended = record("2018", waste_gas_mg_c_nm3="30")
    assert "all of “Order 2016”" in amended.errors[0]
    assert "Directive's: Fugitive limit." in amended.errors[0]
    with database.reading() as db:
        assert sorted(db.scalars(select(Permit.first_year))) == [2015, 2016]

    assert not amended.submit("Save the limits", MEANT).errors
    assert not record("2019", waste_gas_mg_c_nm3="20").errors


def test_a_threshold_in_kilograms_and_a_distant_extension_are_questioned(world, visitor):
    admin = visitor(world.admin)
    path = f"/campaigns/{YEAR}/settings"
    assert not admin.get(path).submit("Save", {"filing_emissions_g": "200"}).errors
    asked = admin.get(path).submit("Save", {"filing_emissions_g": "30000"})
    assert "30,000" in asked.errors[0]
    assert not asked.submit("Save", MEANT).errors
    assert not admin.get(path).submit("Save", {"filing_consumption_g": "15"}).errors

    terms = admin.get(f"/campaigns/{YEAR}/sites/{SITE}")
    asked = terms.submit("Extend the deadline", {"deadline": "2162-01-15", "reason": "Flood"})
    assert "the right deadline" in asked.errors[0]
    assert not asked.submit("Extend the deadline", MEANT).errors


def test_what_has_something_to_read_is_not_approved_together(world, visitor, database):
    for site in ("plain", "asked", "returned", "amended", "withdrawn", "shut"):
        world.add_site(site)
    filed = {x: world.submitted(PLAIN, site=x) for x in ("plain", "asked", "returned", "shut")}
    filed["withdrawn"] = world.submitted(PLAIN, site="withdrawn")
    filed["amended"] = world.approved(PLAIN, site="amended")
    with database.writing() as db:
        return_for_correction(db, world.inspector, filed["returned"], number=1, comment="See O6.")
        reopen(db, world.inspector, filed["amended"], number=1, comment="See O6.")
        db.get(Facility, "shut").closed_on = date(YEAR - 1, 1, 1)
    withdrawal = visitor(world.operator).get(f"/declarations/{filed['withdrawn']}/withdraw")
    withdrawal.submit("Withdraw the submission", {"reason": "A typo"})
    for site in ("returned", "amended", "withdrawn"):
        world.submitted(PLAIN, site=site)
    inspector = visitor(world.inspector)
    inspector.get(f"/review/{filed['asked']}").submit("Send the question", {"text": "Why?"})
    assert "not in operation in 2019" in inspector.get(f"/review/{filed['shut']}").text

    queue = inspector.get("/review")
    for site, number, why in (
        ("asked", 1, "A question is not settled."),
        ("returned", 2, "It replaces an earlier revision."),
        ("amended", 2, "It replaces an earlier revision."),
        ("shut", 1, "The site was not in operation that year."),
    ):
        assert why in queue.text
        refused = queue.submit("Approve those ticked", {"ticked": f"{filed[site]}:{number}"})
        assert why in refused.errors[0]
    queue.submit("Approve all 2 with no findings on this page")
    approved = {x for x, each in filed.items() if world.declaration(each).state is State.APPROVED}
    assert approved == {"plain", "withdrawn"}
