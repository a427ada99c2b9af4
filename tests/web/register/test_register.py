"""Search, add, correct and close sites; areas; the audit log."""

from datetime import date

import pytest

from app.formats.sites.register import read_facilities
from app.records.review.decisions import return_for_correction
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, SITE, YEAR

SIRET = "73282932000074"  # Its digits pass Luhn's check: their weighted sum is 50.


def stored(world, facility_id=SITE):
    with world.database.reading() as db:
        return db.get(Facility, facility_id)


def listed(page):
    return page.texts("tbody th a")


def test_the_register_is_filtered_within_the_readers_scope(world, visitor):
    world.add_site("0001", name="Old 100% mill", town="Lyon", closed_on=date(2015, 5, 1))
    with world.database.writing() as db:
        db.add(Facility(id="0002", name="Stray"))
    register = visitor(world.admin).get("/register")

    def search(**filters):
        return listed(register.submit("Search", filters))

    assert listed(visitor(world.inspector).get("/register")) == ["Old 100% mill", "Paint shop"]
    assert (
        search(search="%")
        == search(search="lyon MILL")
        == search(show="closed")
        == ["Old 100% mill"]
    )
    assert search(show="no-area") == search(show="no-operator") == ["Stray"]
    assert search(show="open", area="N") == ["Paint shop"]
    assert visitor(world.operator).get("/register").status == 403


@pytest.mark.once
@pytest.mark.parametrize("kind", ["CSV", "XLSX"])
def test_the_export_holds_the_readers_sites_and_can_be_imported(world, visitor, kind):
    world.add_site("0001", name="=Mill", siret=SIRET, latitude=45.76)

    export = visitor(world.inspector).get("/register").follow(kind).response.content

    mill, shop = read_facilities(export, f"register.{kind.lower()}").rows
    assert (mill.facility_id, mill.name, mill.siret) == ("0001", "=Mill", SIRET)
    assert (mill.latitude, shop.facility_id, shop.area) == (45.76, SITE, "N")


def test_a_new_site_needs_a_free_id_a_valid_siret_and_one_of_the_inspectors_areas(world, visitor):
    world.add_site("0001", siret=SIRET)
    form = visitor(world.inspector).get("/register/new")
    site = {"facility_id": "00/7", "name": "Mill", "siret": "732 829 320 00074", "area_code": "N"}

    def problem(**changes):
        page = form.submit("Add the site", site | changes)
        assert page.value("name") == "Mill"
        return page.errors[0]

    assert "in the register already" in problem(facility_id=SITE)
    assert "not a valid SIRET" in problem(siret="73282932000075")
    assert "Choose one of the areas" in problem(area_code="S")
    assert "Choose one of the areas" in problem(area_code="")
    assert "decimal degrees" in problem(latitude="91")
    assert form.submit("Add the site", site).heading == "Mill"
    assert stored(world, "00/7").siret == SIRET


def test_two_editors_keep_both_corrections_and_are_told_of_a_clash(world, visitor):
    first = visitor(world.admin).get(f"/sites/{SITE}/edit")
    second = visitor(world.inspector).get(f"/sites/{SITE}/edit")
    first.submit("Save", {"town": "Lyon", "postcode": "69001"})

    clash = second.submit("Save", {"town": "Bron", "company": "Peintures SA"})

    assert "Town is now “Lyon”" in clash.errors[0]
    assert stored(world).company is None
    page = clash.submit("Save")
    site = stored(world)
    assert (site.town, site.postcode, site.company) == ("Bron", "69001", "Peintures SA")
    assert "Town: Bron (was Lyon)" in page.text


@pytest.mark.once
def test_an_imported_siret_that_is_wrong_does_not_block_other_corrections(world, visitor):
    world.add_site("0001", siret="123", longitude=-0.00001, latitude=4.885)

    page = visitor(world.inspector).get("/sites/0001/edit").submit("Save", {"town": "Lyon"})

    assert page.texts(".timeline-fact")[0] == "Town: Lyon"
    assert (stored(world, "0001").longitude, stored(world, "0001").latitude) == (-0.00001, 4.885)


@pytest.mark.once
def test_only_an_admin_or_the_areas_inspector_changes_a_site(world, visitor):
    for action in ("edit", "closure", "transfer"):
        assert visitor(world.other_inspector).get(f"/sites/{SITE}/{action}").status == 404
        assert visitor(world.agency).get(f"/sites/{SITE}/{action}").status == 403
    closing = visitor(world.inspector).post(
        f"/sites/{OTHER_SITE}/closure", {"closed_on": "2019-01-01"}
    )
    assert closing.status == 404


def test_a_closure_blocks_no_filing_under_way_and_can_be_undone(world, visitor):
    world.draft(balance(I1=1000))
    site = visitor(world.inspector).get(f"/sites/{SITE}")

    closed = site.follow("Close the site").submit("Record", {"closed_on": f"{YEAR - 1}-06-30"})

    assert f"closed from 30 June {YEAR - 1}" in closed.text
    assert world.declaration(world.approved(balance(I1=1000))).counted_number == 1
    reopened = closed.follow("Change the closure").submit("Undo the closure")
    assert "Site reopened" in reopened.text
    assert stored(world).closed_on is None


def test_areas_nest_one_level_and_say_where_an_inspector_is_missing(world, visitor):
    areas = visitor(world.admin).get("/admin/areas")

    assert areas.texts(".answer") == ["Every area is covered by an inspector."]
    areas = areas.submit("Add the area", {"code": "01", "name": "Ain", "population": "650,000"})
    assert "1 area has no inspector" in areas.text
    assert not areas.texts(".answer")
    assert areas.follow("Population").texts("tbody th")[0] == "Ain 01"
    areas = areas.follow("Ain").submit("Save", {"parent_code": "N"})
    assert areas.texts("tbody tr")[1] == "Ain 01 in area N Inspector 650,000 0"
    assert "no inspector" not in areas.text

    too_deep = areas.submit("Add the area", {"code": "X", "name": "X", "parent_code": "01"})
    assert "does not itself lie in one" in too_deep.errors[0]
    assert "one level" in areas.follow("North").submit("Save", {"parent_code": "S"}).errors[0]
    assert "already" in areas.submit("Add the area", {"code": "N", "name": "X"}).errors[0]
    assert "whole number" in areas.follow("Ain").submit("Save", {"population": "1.5"}).errors[0]


def test_the_audit_log_is_filtered_and_shows_no_comment_on_a_declaration(world, visitor):
    declaration_id = world.submitted(balance(I1=1000))
    with world.database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Secret ink")
        today = db.today.isoformat()
    log = visitor(world.admin).get("/admin/audit")

    found = log.submit("Search", {"person": "inspec", "first_day": today, "last_day": today})

    assert found.texts("tbody td")[1:] == [
        "Inspector",
        f"Returned for correction · {YEAR} Revision: 1",
        f"Paint shop {SITE}",
    ]
    newest_first = log.texts("tbody td:first-child")
    assert log.follow("Date").texts("tbody td:first-child") == newest_first[::-1]
    assert "Secret" not in log.text
    assert "No entry matches" in log.submit("Search", {"last_day": "2020-01-01"}).text
    assert visitor(world.inspector).get("/admin/audit").status == 403
