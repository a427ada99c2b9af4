"""What nothing rests on can be deleted, and a campaign's unlikely year is questioned."""

from datetime import date

import pytest
from sqlalchemy import delete, select

from app.records.campaigns.campaigns import set_campaign
from app.records.campaigns.site_terms import rule_on_site
from app.records.facilities.register import close_facility
from app.records.tables.audit import AuditEntry
from app.records.tables.campaigns import Campaign
from app.records.tables.facilities import Area, Facility
from app.records.upkeep.verification import find_alterations
from tests.support.world import SITE, YEAR


def last_event(database):
    with database.reading() as db:
        assert list(find_alterations(db)) == []
        return db.scalar(select(AuditEntry.event).order_by(AuditEntry.position.desc()).limit(1))


def test_an_area_is_deleted_only_when_nothing_rests_on_it(visitor, world, database):
    with database.writing() as db:
        db.add(Area(code="X/1", name="Slip", parent_code="N", population=5))
    admin = visitor(world.admin)
    refused = admin.post("/admin/areas/N/deletion")
    assert refused.status == 409
    for named in ("Sites: Paint shop", "Areas inside it: Slip", f": {world.inspector.name}"):
        assert named in refused.errors[0]

    asked = admin.get("/admin/areas").follow("Slip").follow("Delete this area")
    assert "Its population leaves with it" in asked.text
    assert "Slip" not in asked.submit("Delete it").text
    assert asked.submit("Delete it").status == 404
    assert last_event(database) == "area-deleted"


def test_a_site_with_a_draft_or_a_team_stays(visitor, world):
    world.draft()
    refused = visitor(world.admin).post(f"/sites/{SITE}/deletion")
    assert refused.heading == f"“Paint shop ({SITE})” cannot be deleted"
    assert f"Declarations and drafts: {YEAR}" in refused.errors[0]
    assert "operator@example.org and preparer@example.org" in refused.errors[0]


def test_a_deleted_site_leaves_nothing_to_the_next_holder_of_its_id(visitor, world, database):
    with database.writing() as db:
        db.add(Facility(id="X", name="Slip", area_code="N"))
        db.flush()
        close_facility(db, world.admin, "X", closed_on=date(2020, 1, 1))
        rule_on_site(db, world.admin, facility_id="X", year=YEAR, must_file=False, reason="Small")
    assert visitor(world.other_inspector).post("/sites/X/deletion").status == 404
    inspector = visitor(world.inspector)
    asked = inspector.get("/sites/X/edit").follow("Delete this site")
    assert asked.texts(".panel li") == ["Decisions on who must file: 1"]
    asked.submit("Delete it")
    assert inspector.get("/sites/X").status == 404
    log = visitor(world.admin).get("/admin/audit")
    assert any("Site deleted" in row and row.endswith(" X") for row in log.texts("tbody tr"))
    assert not log.soup.select('a[href="/sites/X"]')

    world.add_site("X")
    assert "Site closed" not in inspector.get("/sites/X").text
    assert last_event(database) == "access-granted"


def test_a_campaign_is_deleted_only_while_no_site_has_started(visitor, world, database):
    world.draft()
    admin = visitor(world.admin)
    assert f"drafts: {SITE}" in admin.post(f"/campaigns/{YEAR}/deletion").errors[0]
    asked = admin.get(f"/campaigns/{YEAR - 1}/settings").follow("Delete this campaign")
    assert asked.submit("Delete it").texts("tbody th") == [f"Campaign {YEAR}"]
    assert last_event(database) == "campaign-deleted"


@pytest.mark.once
def test_a_campaign_for_2052_is_questioned_and_is_nobodys_default(visitor, world):
    admin = visitor(world.admin)
    form = admin.get("/campaigns").submit("Continue", {"year": "2052"})
    assert "Is 2052 the right year?" in form.text
    refused = form.submit("Open the campaign")
    assert refused.errors[0].startswith("Is 2052 the right year?")
    assert admin.get("/campaigns/2052").status == 404

    assert refused.submit("Open the campaign", {"is_meant": "yes"}).path == "/campaigns/2052"
    listed = admin.get("/campaigns")
    assert "Is 2052 the right year?" in listed.text
    assert listed.value("year") == str(YEAR + 1)
    agency = visitor(world.agency)
    assert agency.get("/inventory").path == f"/inventory/{YEAR}"
    for page in (agency.get("/inventory"), agency.get("/frozen"), visitor(world.operator).get("/")):
        assert "2052" not in page.text
    assert admin.get("/campaigns/2052/settings").submit("Save").path == "/campaigns/2052"
    assert "2052" not in listed.follow("Delete this campaign").submit("Delete it").text


@pytest.mark.once
def test_next_year_is_not_questioned_but_a_deadline_in_2052_is(visitor, world, database):
    with database.writing() as db:
        db.execute(delete(Campaign))
        set_campaign(db, None, year := db.today.year)
    admin = visitor(world.admin)
    assert admin.get("/campaigns").submit("Continue").submit("Open the campaign").errors == []
    refused = admin.get(f"/campaigns/{year}/settings").submit("Save", {"deadline": "2052-03-31"})
    assert refused.errors[0].startswith("Is 31 March 2052 the right deadline")
