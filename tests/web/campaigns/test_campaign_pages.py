"""The campaign and notice pages, with no JavaScript."""

import csv
import io
from datetime import timedelta

import pytest
from sqlalchemy import event

from app.records.campaigns.campaigns import set_campaign
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, SITE, YEAR

pytestmark = pytest.mark.once


@pytest.fixture
def today(world, database):
    """The day after the deadline. The paint shop emitted 41.5 t the year before."""
    world.approved(balance(I1=41_500), year=YEAR - 1)
    with database.writing() as db:
        set_campaign(db, None, YEAR, deadline=db.today - timedelta(days=1))
    return db.today


def test_an_admin_opens_a_campaign_and_a_refusal_keeps_what_was_typed(world, visitor):
    form = visitor(world.admin).get("/campaigns").submit("Continue")
    assert (form.value("deadline"), form.value("filing_emissions_g")) == ("2021-03-31", "30")

    typed = {"filing_emissions_g": "12,5", "deadline": "2020-03-31"}
    refused = form.submit("Open the campaign", typed)
    assert "cannot be before the opening date" in refused.errors[0]
    assert form.submit("Open the campaign", {"filing_emissions_g": "-1"}).errors
    assert "12.5 t of NMVOC" in refused.submit("Open", {"deadline": "2021-04-30"}).text
    assert form.submit("Open the campaign").status == 409
    assert visitor(world.admin).get("/campaigns/99999/settings").status == 404


def test_a_missing_site_leads_to_an_extension_and_an_excuse(world, visitor, today):
    inspector = visitor(world.inspector)
    dashboard = inspector.get(f"/campaigns/{YEAR}")
    missing = inspector.get(dashboard.soup.select("tbody tr:last-child a")[-1]["href"])
    assert missing.heading == "Sites: Missing"
    assert "Above a filing threshold the year before 41.5 Enter figures" in missing.text

    terms = missing.follow("Extend or excuse")
    assert terms.submit("Extend the deadline", {"deadline": str(today)}).errors
    terms = terms.submit("Extend the deadline", {"deadline": str(today), "reason": "<b>Flood</b>"})
    assert "<b>Flood</b>" in terms.text
    assert "Missing" not in terms.text

    terms.submit("Record the decision", {"must_file": "no", "ruling_reason": "Mothballed"})
    others = inspector.get(f"/campaigns/{YEAR}").follow("not expected")
    assert "Excused by the authority Mothballed" in others.text
    assert inspector.get(f"/campaigns/{YEAR}/sites/{OTHER_SITE}").status == 404


def test_an_export_has_the_listed_sites_and_no_figure_for_an_admin(world, visitor, today):
    def exported(actor):
        listed = visitor(actor).get(f"/campaigns/{YEAR}/sites?standing=missing&area=N")
        assert listed.follow("Download XLSX").response.content.startswith(b"PK")
        content = listed.follow("Download CSV").response.content.decode("utf-8-sig")
        (row,) = csv.DictReader(io.StringIO(content))
        return row["facility_id"], row["missing"], row.get("emissions_2018_t")

    assert exported(world.agency) == (SITE, "yes", "41.5")
    assert exported(world.admin) == (SITE, "yes", None)
    for path in ("", "/sites"):
        assert "41.5" not in visitor(world.admin).get(f"/campaigns/{YEAR}{path}").text


def test_more_sites_need_no_more_queries(world, visitor, client):
    agency, queries = visitor(world.agency), []
    event.listen(client.app.state.database.engine, "before_execute", lambda *_: queries.append(1))

    def count():
        queries.clear()
        assert {agency.get(f"/campaigns/{YEAR}{x}").status for x in ("", "/sites")} == {200}
        return len(queries)

    few = count()
    for number in range(5):
        world.add_site(f"site {number}")
    assert count() == few


def test_a_notice_stays_unread_until_its_own_reader_acts_on_it(world, visitor):
    declaration_id = world.approved(balance(I1=40_000))
    operator = visitor(world.operator)
    operator.get("/notices")
    notices = operator.get("/notices")
    assert "2 unread notices" in notices.text
    assert notices.texts("header .unread-count")[0].startswith("2")
    assert notices.texts("article h2")[-1].startswith("Receipt")
    assert visitor(world.other_operator).post("/notices/1/open").status == 404

    assert notices.submit("Open Receipt").path.startswith(f"/declarations/{declaration_id}")
    assert "1 unread notice" in operator.get("/notices").text
    world.submitted(balance(I1=40_000), year=YEAR - 1)
    assert "1 unread notice" in notices.submit("Mark all as read").text


def test_the_outbox_page_says_when_there_is_no_mail_server(world, visitor):
    page = visitor(world.admin).get("/campaigns").follow("Outgoing mail")

    assert "No mail server is set up" in page.text
    assert visitor(world.inspector).get(page.path).status == 403
