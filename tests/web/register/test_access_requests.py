"""Ask for a site, and get an inspector's answer."""

import pytest
from sqlalchemy import select

from app.records.accounts.grants import grant_site
from app.records.facilities.access_requests import count_waiting
from app.records.roles import Role
from app.records.tables.accounts import Account
from app.records.tables.facilities import Facility
from app.records.tables.mail import Notice
from tests.support.world import OTHER_SITE, SITE

WHY = {"justification": "I am the new environment manager."}
NEW_SITE = {"name": "Mill", "town": "Lyon", "area_code": "N", **WHY}


def ask(person, words="paint"):
    found = person.get("/access-requests").submit("Search", {"search": words})
    return found.follow("Paint shop").submit("Send the request", WHY)


def notified(world, subject):
    with world.database.reading() as db:
        return {x.account_id for x in db.scalars(select(Notice)) if subject in x.subject.text}


def waiting(world, actor):
    with world.database.reading() as db:
        return count_waiting(db, actor)


def test_an_inspector_of_the_area_approves_once_and_everyone_concerned_hears(world, visitor):
    asker = visitor(world.other_operator)
    assert "Waiting" in ask(asker).text
    assert "already" in ask(asker, SITE).errors[0]
    assert "already" in ask(visitor(world.operator)).errors[0]
    assert asker.get(f"/sites/{SITE}").status == 404
    assert [waiting(world, x) for x in (world.inspector, world.other_inspector)] == [1, 0]
    request = visitor(world.inspector).get("/access-requests").follow("Paint shop")
    assert visitor(world.other_inspector).get(request.path).status == 404

    request.submit("Approve the request")

    assert asker.get(f"/sites/{SITE}/team").status == 200
    assert "no longer waiting" in request.submit("Refuse the request", {"reason": "No"}).errors[0]
    assert notified(world, "Access requested") == {world.inspector.id}
    assert notified(world, "Your access") == {world.other_operator.id}
    assert notified(world, "New in your team") == {world.operator.id}


@pytest.mark.once
def test_a_refusal_needs_a_reason_which_the_asker_reads_and_the_site_does_not(world, visitor):
    asker = visitor(world.other_operator)
    ask(asker)
    request = visitor(world.inspector).get("/access-requests").follow("Paint shop")

    assert "Tell the person why" in request.submit("Refuse the request").errors[0]
    request.submit("Refuse the request", {"reason": "The site does not know you."})
    late = request.submit("Refuse the request", {"reason": "Ask your manager."})
    assert "What you wrote was not sent: Ask your manager." in late.text

    assert "Refused The site does not know you." in asker.get("/access-requests").text
    assert notified(world, "Access refused") == {world.other_operator.id}
    assert "other-operator" not in visitor(world.operator).get(f"/sites/{SITE}/timeline").text
    assert "Withdrawn" in ask(asker).submit("Withdraw Paint shop").text
    assert waiting(world, world.inspector) == 0


def test_a_new_site_enters_the_register_with_the_id_that_the_inspector_gives(world, visitor):
    asker = visitor(world.other_operator)
    asker.get("/access-requests/new-site").submit("Send the request", NEW_SITE)
    assert waiting(world, world.other_inspector) == 0
    request = visitor(world.inspector).get("/access-requests").follow("Mill")

    assert "register id" in request.submit("Approve").errors[0]
    assert "already" in request.submit("Approve", {"facility_id": SITE}).errors[0]
    elsewhere = {"facility_id": OTHER_SITE, "is_registered": "yes"}
    assert "in your areas" in request.submit("Approve", elsewhere).errors[0]
    request.submit("Approve", {"facility_id": "0007", "name": "Mill of Lyon"})

    assert asker.get("/sites/0007").heading == "Mill of Lyon"


@pytest.mark.once
def test_nobody_decides_on_their_own_request_and_admins_hear_when_nobody_can(world, visitor):
    with world.database.writing() as db:
        account = db.get(Account, world.inspector.id)
        db.add(Facility(id="0001", name="Own"))
        db.flush()
        grant_site(db, None, account, facility_id="0001", role=Role.PREPARER)
    inspector = visitor(world.inspector)
    inspector.get(f"/access-requests/sites/{SITE}").submit("Send the request", WHY)

    page = inspector.post("/access-requests/1/approve", {"role": "operator"})

    assert "your own request" in page.errors[0]
    assert notified(world, "Access requested") == {world.admin.id}
