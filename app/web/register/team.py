"""A site's team."""

from fastapi import APIRouter, Response
from pydantic import BaseModel, Json

from app.domain.messages import Message, msg
from app.records.errors import NotFoundError
from app.records.facilities.standing import standing_on
from app.records.facilities.teams import add_member, change_member, get_team, withdraw_member
from app.records.facilities.terms import AccessTerm
from app.records.mail.outbox import sends_mail
from app.records.roles import Role
from app.web.access import SiteReader
from app.web.forms import Line, TypedDay
from app.web.register.fields import Name, SiteRole
from app.web.visit import Visit

router = APIRouter(prefix="/sites/{facility_id:key}/team")


class AccessForm(BaseModel):
    role: SiteRole
    ends_on: TypedDay | None = None


class InvitationForm(AccessForm):
    name: Line
    email: Name
    years: Json[tuple[int | None, int | None]]


@router.get("")
def show_team(visit: SiteReader, facility_id: str) -> Response:
    team = get_team(visit.db, visit.actor, facility_id)
    return visit.page(
        "register/team.html", team=team, standing=team.standing, sends_mail=sends_mail(visit.db)
    )


@router.post("")
def invite_to_team(visit: SiteReader, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(InvitationForm)
        add_member(
            visit.db,
            visit.actor,
            facility_id,
            email=form.email,
            name=form.name,
            role=Role(form.role),
            term=AccessTerm(*form.years),
            ends_on=form.ends_on,
        )
        return _back(visit, facility_id, msg("{email} is invited to the team.", email=form.email))
    return show_team(visit, facility_id)


@router.get("/{grant_id:int}")
def show_member(visit: SiteReader, facility_id: str, grant_id: int) -> Response:
    team = get_team(visit.db, visit.actor, facility_id)
    member = team.member(grant_id)
    return visit.page("register/member.html", team=team, standing=team.standing, member=member)


@router.post("/{grant_id:int}")
def save_member(visit: SiteReader, facility_id: str, grant_id: int) -> Response:
    with visit.attempt():
        form = visit.read(AccessForm)
        change_member(
            visit.db, visit.actor, facility_id, grant_id, role=Role(form.role), ends_on=form.ends_on
        )
        return _back(visit, facility_id, msg("The access is changed."))
    return show_member(visit, facility_id, grant_id)


@router.post("/{grant_id:int}/withdraw")
def remove_member(visit: SiteReader, facility_id: str, grant_id: int) -> Response:
    with visit.attempt():
        even_if_last = bool(visit.form.get("even_if_last"))
        withdraw_member(visit.db, visit.actor, facility_id, grant_id, even_if_last=even_if_last)
        return _back(visit, facility_id, msg("The access is withdrawn."))
    return show_member(visit, facility_id, grant_id)


def _back(visit: Visit, facility_id: str, confirmation: Message) -> Response:
    """To the team, unless the person has just given up their own place in it."""
    try:
        manages = standing_on(visit.db, visit.actor, facility_id).manages_team
    except NotFoundError:
        manages = False
    return visit.go_to("show_team" if manages else "show_my_sites", confirmation)
