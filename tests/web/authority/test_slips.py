"""The authority's own slips are questioned once, and its right entries are not."""

import csv
from datetime import date

import pytest
from sqlalchemy import select

from app.cli.console import plain
from app.domain.balance.balance import Balance, SiteBalance
from app.domain.declarations.workflow import State
from app.domain.register import AreaRecord, FacilityRecord
from app.records.campaigns.duties import filing_duties
from app.records.imports.areas import import_areas
from app.records.imports.balances import import_balances
from app.records.imports.facilities import import_facilities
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


def test_a_program_that_posts_the_fields_of_release_1_0_0_is_not_asked(world, visitor):
    terms = f"/campaigns/{YEAR}/sites/{SITE}"
    fields = {"deadline": "2162-01-15", "reason": "Flood"}
    admin = visitor(world.admin)

    assert not admin.post(f"{terms}/deadline", fields).errors
    assert "15 January 2162" in admin.get(terms).text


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


def record_permit(inspector, site=SITE, **typed):
    form = inspector.get(f"/sites/{site}/permits/new")
    known = form.soup.select_one("[name=known]")["value"]
    usual = {"known": known, "reference": f"Order of {site}", "first_year": "2015"}
    return form.submit("Save the limits", usual | typed)


def test_a_permit_limit_in_another_unit_is_questioned_once(world, visitor):
    world.approved(PLAIN)
    inspector = visitor(world.inspector)
    for typed, said in (
        ({"fugitive_pct": "95"}, "is 95 % right?"),
        ({"waste_gas_mg_c_nm3": "50000"}, "is 50,000 mg C/Nm³ right?"),
        ({"total": "0.03", "total_unit": "% of input"}, "is 0.03 % of input right?"),
        ({"total": "60000", "total_unit": "g/m2"}, "is 60,000 g/m² right?"),
        ({"reduction_target_g": "30"}, "target of 30 kg"),
        ({"reduction_target_g": "30000000"}, "last declared 50,000 kg"),
        ({"fugitive_pct": "0.05"}, "is 0.05 % right?"),
    ):
        asked = record_permit(inspector, **typed)
        assert said in asked.errors[0]
    assert not asked.submit("Save the limits", MEANT).errors
    assert not record_permit(inspector, first_year="2016", fugitive_pct="0.05").errors
    right = {"fugitive_pct": "15 %", "reduction_target_g": "30000 kg", "waste_gas_mg_c_nm3": "2"}
    assert not record_permit(inspector, first_year="2017", **right).errors


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"waste_gas_mg_c_nm3": "50"}, "go back to the Directive's: Fugitive limit."),
        ({"fugitive_pct": "20"}, "“Order of twin” take the place of those of"),
        ({"fugitive_pct": "5"}, None),
    ],
)
def test_a_merge_says_which_permit_limits_stop_holding(world, visitor, typed, said):
    world.add_site("twin")
    world.approved(PLAIN)
    world.approved(PLAIN, site="twin")
    inspector = visitor(world.inspector)
    record_permit(inspector, fugitive_pct="5")
    record_permit(inspector, "twin", **typed)
    text = inspector.get(f"/register/merge?kept={SITE}&other=twin").text
    assert said in text if said else "Both sites have permit limits" not in text


def test_a_moved_balance_is_not_last_years_missing_activity(world, visitor):
    world.approved(balance(I1=52_000, O6=10_000), year=YEAR - 1)
    filed = world.approved(PLAIN)
    inspector = visitor(world.inspector)
    for activity in ("wood-coating", "boat-painting"):
        form = inspector.get(f"/review/{filed}/balances/0/activity")
        moved = form.submit("Move", {"activity": activity, "reason": "Seen on a visit"})
        assert "The balance is moved" in moved.text
        assert "activity missing" not in moved.text
        assert world.declaration(filed).doubtful_g == 0


def test_an_area_or_a_site_that_is_there_already_is_questioned(world, visitor):
    admin = visitor(world.admin)

    def add_area(code, name, population):
        typed = {"code": code, "name": name, "population": population}
        return admin.get("/admin/areas").submit("Add the area", typed)

    assert not add_area("35", "Ille-et-Vilaine", "1098325").errors
    assert not add_area("48", "Lozère", "76519").errors
    assert "both called" in add_area("035", "Ille et Vilaine", "").errors[0]
    assert "It is 769 persons" in add_area("56", "Morbihan", "769").errors[0]
    asked = admin.get("/admin/areas/48").submit("Save the area", {"population": "765190"})
    assert "about 76,519" in asked.errors[0]
    assert not asked.submit("Save the area", MEANT).errors

    def add_site(facility_id, name, town):
        typed = {"facility_id": facility_id, "name": name, "town": town, "area_code": "35"}
        return admin.get("/register/new").submit("Add the site", typed)

    assert not add_site("B1", "Peintures Armor", "Rennes").errors
    assert not add_site("B2", "Peintures Armor", "Redon").errors
    assert "as B1" in add_site("b1", "Another", "Vitré").errors[0]
    asked = add_site("B3", "PEINTURES ARMOR", "Redon")
    assert "as B2" in asked.errors[0]
    assert not asked.submit("Add the site", MEANT).errors


def test_a_public_threshold_in_another_unit_is_questioned(world, visitor):
    form = visitor(world.admin).get("/admin/set-up?country=FR")
    for typed in ("0.03", "30000"):
        asked = form.submit("Save the set-up", {"name": "DREAL", "public_threshold": typed})
        assert "It is typed in tonnes" in asked.errors[0]
    assert not asked.submit("Save the set-up", MEANT).errors
    assert not form.submit("Save the set-up", {"name": "DREAL", "public_threshold": "100 t"}).errors


def test_an_import_names_its_likely_slips(world, database):
    world.add_site("shut", closed_on=date(YEAR - 1, 6, 30))
    world.approved(PLAIN, year=YEAR - 1)
    rows = [
        SiteBalance(facility_id="shut", year=YEAR, balance=PLAIN),
        SiteBalance(facility_id=SITE, year=YEAR, balance=balance(I1=50_000_000, O6=10_000_000)),
    ]
    with database.writing() as db:
        *_, tally = import_balances(db, None, rows, source="past.csv")
        for population in (1_098_325, 1_098):
            area = AreaRecord(code="35", name="Ille-et-Vilaine", population=population)
            areas = import_areas(db, None, [area], source="areas.csv")
    idle, _count, slip = map(plain, tally.notes)
    assert idle == "Site shut, 2019: The site was not in operation that year."
    assert slip.startswith(f"Site {SITE}, 2019: Its warnings: ")
    assert "It is 1,098 persons" in plain(areas.notes[0])


def test_a_first_year_is_set_beside_the_next(world, visitor):
    world.approved(PLAIN)
    inspector = visitor(world.inspector)

    def enter(emissions, **more):
        typed = {"activity": "metal-plastic-painting", "emissions": emissions, "reason": "On paper"}
        form = inspector.get(f"/sites/{SITE}/years/{YEAR - 1}/figures")
        return form.submit("Enter the figures", typed | more)

    assert enter("4000").errors == ["Are emissions of 4,000 kg right? They were 40,000 kg in 2019."]
    assert not enter("8000").errors
    assert not enter("400000").submit("Enter the figures", MEANT).errors
    assert not enter("400000", installation="Booth").errors


@pytest.mark.parametrize(("emitted_kg", "is_noted"), [(40, True), (400_000, True), (90_000, False)])
def test_an_import_is_set_beside_the_next_stored_year(world, database, emitted_kg, is_noted):
    world.approved(PLAIN)
    rows = [
        SiteBalance(facility_id=SITE, year=year, balance=balance(I1=emitted_kg + year, O6=year))
        for year in (2016, 2017)
    ]
    with database.writing() as db:
        notes = map(plain, import_balances(db, None, rows, source="old.csv")[-1].notes)
    noted = [each.split(":")[0] for each in notes if "far from those stored for 2019" in each]
    assert noted == [f"Site {SITE}, 2017"] * is_noted


def test_an_import_notes_a_name_that_belongs_to_another_id(world, database):
    def noted(*sites):
        rows = [FacilityRecord(facility_id=key, name=name, town=town) for key, name, town in sites]
        with database.writing() as db:
            notes = import_facilities(db, None, rows, source="sites.csv")[-1].notes
        return [plain(each).split(". ")[0] for each in notes]

    mill, works = ("A", "Tôlerie", "Bourg"), ("B", "Works", "Lille")
    assert not noted(mill, works)
    assert not noted(("C", "Works", "Douai"))
    assert not noted(works, ("D", "Works", "Lille"))
    assert noted(("E", "TOLERIE", None)) == [
        "Site E: the file calls it “Tôlerie”, which the register has as A"
    ]
    assert len(noted(("A", *works[1:]), ("B", *mill[1:]))) == 2


def test_a_deadline_within_the_year_reported_on_is_questioned(world, visitor):
    form = visitor(world.admin).get(f"/campaigns/{YEAR}/settings")
    asked = form.submit("Save", {"opens_on": "2019-01-01", "deadline": "2019-03-31"})
    assert "only once it is over" in asked.errors[0]
    assert not asked.submit("Save", {"deadline": "2020-01-31"}).errors


@pytest.mark.parametrize(("emitted_g", "must_file"), [(15_000_000, False), (15_001_000, True)])
def test_a_site_has_consumed_what_it_emitted(world, visitor, database, emitted_g, must_file):
    form = visitor(world.admin).get(f"/campaigns/{YEAR}/settings")
    form.submit("Save", {"filing_consumption_g": "15", "filing_emissions_g": "30"})
    row = SiteBalance(facility_id="T", year=YEAR - 1, balance=Balance(stated_emissions_g=emitted_g))
    with database.writing() as db:
        import_balances(db, None, [row], source="totals.csv")
        assert filing_duties(db, Facility.id == "T")["T", YEAR].must_file is must_file


@pytest.mark.parametrize("recorded_for", [SITE, "twin"])
def test_the_queue_lists_an_approved_year_that_is_over_a_later_permit(world, visitor, recorded_for):
    world.add_site("twin")
    world.approved(PLAIN, site=recorded_for, year=YEAR - 1)
    # (50 - 5 - 30 - 7.5) / 50 is 15 % of fugitive emissions.
    world.approved(balance(I1=50_000, O1=5_000, O5=30_000, O6=7_500))
    inspector = visitor(world.inspector)

    def years_over():
        listed = inspector.get("/review/download?state=approved&finding=limit-exceeded")
        return [row["year"] for row in csv.DictReader(listed.response.text.splitlines())]

    assert years_over() == []
    record_permit(inspector, recorded_for, first_year=str(YEAR), fugitive_pct="10")
    if recorded_for == "twin":
        merge = inspector.get(f"/register/merge?kept={SITE}&other=twin")
        assert not merge.submit("Merge the sites", {"reason": "One plant"}).errors
    assert years_over() == [str(YEAR)]

    permit = inspector.get(f"/sites/{SITE}/permits/1")
    permit.submit("Save the limits", {"fugitive_pct": "20"})
    assert years_over() == []
    permit.submit("Save the limits", {"fugitive_pct": "14"})
    assert years_over() == [str(YEAR)]
    permit.submit("Remove")
    assert years_over() == []


def test_a_requested_site_that_is_there_already_is_questioned(world, visitor, database):
    world.add_site("K5")
    inspector = visitor(world.inspector)
    area = inspector.get("/sites/K5/edit").soup.select_one("[name=area_code] [selected]")["value"]
    typed = {"name": "Wren Lacquers", "town": "Ely", "area_code": area, "justification": "Ours"}
    asking = visitor(world.operator).get("/access-requests/new-site")
    assert not asking.submit("Send the request", typed).errors

    asked = inspector.get("/access-requests/1").submit("Approve the request", {"facility_id": "k5"})
    assert "as K5" in asked.errors[0]
    with database.reading() as db:
        assert db.get(Facility, "k5") is None
    assert "is approved" in asked.submit("Approve the request", {"facility_id": "K6"}).text


@pytest.mark.parametrize(("cut_kg", "is_remarked"), [("40000", False), ("400000", True)])
def test_a_cut_above_the_signed_emissions_is_pointed_out(world, visitor, cut_kg, is_remarked):
    filed = world.approved(PLAIN)
    action = {"description": "New guns", "due_on": f"{YEAR + 2}-06-30", "cut_kg": cut_kg}
    plan = visitor(world.operator).get(f"/declarations/{filed}/actions")
    for page in (
        plan.submit("Add the action", action),
        visitor(world.inspector).get(f"/review/{filed}"),
    ):
        assert ("more than the site's emissions of 40,000 kg" in page.text) is is_remarked


def test_an_inspector_is_not_told_to_ask_for_a_waiver(world, visitor):
    world.approved(balance(I1=140_000, O6=105_000), year=YEAR - 1)
    form = visitor(world.inspector).get(f"/sites/{SITE}/years/{YEAR}/figures")
    typed = {"activity": "metal-plastic-painting", "emissions": "36000", "I1": "14000"}
    (error,) = form.submit("Enter the figures", typed | {"reason": "On paper"}).errors
    assert "more than the 14,000 kg" in error
    assert "waiver" not in error
