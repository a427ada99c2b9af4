"""Operators run their own teams, and cannot lock the site's last signer out."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from app.domain.errors import InputError, RefusalError
from app.records.facilities.teams import add_member, change_member, get_team, withdraw_member
from app.records.facilities.terms import AccessTerm
from app.records.roles import Role
from app.records.tables.mail import Notice
from tests.support.world import SITE, YEAR

TEAM = f"/sites/{SITE}/team"


def grant_of(db, world, actor):
    members = get_team(db, world.admin, SITE).members
    return next(each.grant.id for each in members if each.grant.account_id == actor.id)


def add_operator(db, by, actor, **options):
    add_member(
        db, by, SITE, email=actor.email, name="X", role=Role.OPERATOR, term=AccessTerm(), **options
    )


@pytest.mark.once
def test_an_invitation_does_not_tell_whether_the_address_has_an_account(world, visitor):
    team = visitor(world.operator).get(TEAM)

    known = team.submit("Invite", {"name": "A guess", "email": world.other_operator.email})
    both = team.submit("Invite", {"name": "A guess", "email": "other-person@example.org"})

    with_account, without = (row for row in both.texts("tbody tr") if row.startswith("other-"))
    assert with_account.replace("other-operator", "other-person") == without
    assert world.other_operator.name not in known.text + both.follow("Change other-operator").text


def test_access_starts_ends_and_is_withdrawn_at_once_with_a_notice_each_time(world, visitor):
    guest = visitor(world.other_operator)
    team = visitor(world.operator).get(TEAM)
    invitation = {"name": "Guest", "email": world.other_operator.email}
    assert "has passed" in team.submit("Invite", invitation | {"ends_on": "2020-01-01"}).errors[0]

    team = team.submit("Invite", invitation)
    assert guest.get(f"/sites/{SITE}").status == 200
    assert guest.get(TEAM).status == 403
    assert "in the team already" in team.submit("Invite", invitation).errors[0]
    team = team.follow("Change other-operator").submit("Save", {"ends_on": "2100-01-31"})
    assert "Last day: 31 January 2100" in team.text
    team.follow("Change other-operator").submit("Withdraw now")

    assert guest.get(f"/sites/{SITE}").status == 404
    with world.database.reading() as db:
        notices = select(Notice.subject).filter_by(account_id=world.other_operator.id)
        subjects = [each.text for each in db.scalars(notices.order_by(Notice.id))]
    assert subjects == ["Your access to {site}"] * 2 + ["Access withdrawn: {site}"]


def test_an_operator_can_leave_only_once_another_has_shown_up(world, visitor):
    own = visitor(world.operator).get(TEAM).follow("Change operator@")
    assert "no operator" in own.submit("Save", {"role": "preparer"}).errors[0]
    assert "no operator" in own.submit("Save", {"ends_on": "2100-01-01"}).errors[0]
    with world.database.writing() as db:
        add_operator(db, world.operator, world.other_operator)
    assert "no operator" in own.submit("Withdraw now").errors[0]

    visitor(world.other_operator).post(f"/sites/{SITE}/years/{YEAR}")

    assert "You have no site yet" in own.submit("Withdraw now").text


def test_an_operator_with_an_end_date_cannot_outlast_it_or_remove_the_lasting_one(world):
    guest = world.other_operator
    with world.database.writing() as db:
        end = db.today + timedelta(days=5)
        add_operator(db, world.operator, guest, ends_on=end)

        with pytest.raises(InputError, match="Your own access ends"):
            change_member(
                db, guest, SITE, grant_of(db, world, guest), role=Role.OPERATOR, ends_on=None
            )
        with pytest.raises(InputError, match="Your own access ends"):
            add_operator(db, guest, world.agency, ends_on=end + timedelta(days=1))
        with pytest.raises(RefusalError, match="no operator"):
            withdraw_member(db, guest, SITE, grant_of(db, world, world.operator), even_if_last=True)


@pytest.mark.once
def test_staff_appoint_others_and_remove_the_last_operator_only_on_purpose(world, visitor):
    team = visitor(world.admin).get(TEAM)
    assert "yourself" in team.submit("Invite", {"name": "Me", "email": world.admin.email}).errors[0]
    last = team.follow("Change operator@")
    assert "no operator" in last.submit("Withdraw now").errors[0]
    last.submit("Withdraw now", {"even_if_last": "yes"})
    assert "No operator" in visitor(world.inspector).get("/register").texts("tbody")[0]

    invitation = {"name": "Heir", "email": world.preparer.email.replace("preparer", "heir")}
    visitor(world.inspector).get(TEAM).submit("Invite", invitation)

    assert "No operator" not in visitor(world.inspector).get("/register").texts("tbody")[0]
    assert visitor(world.agency).get(TEAM).status == 403
    assert visitor(world.other_inspector).get(TEAM).status == 404
