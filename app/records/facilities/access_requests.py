"""An inspector of the area approves or refuses a request for access."""

from sqlalchemy import ColumnElement, Select, and_, func, or_, select
from sqlalchemy.orm import contains_eager

from app.domain.errors import InputError
from app.domain.facility import SiteDetails
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ForbiddenError, or_not_found, required_text
from app.records.facilities.register import add_facility
from app.records.facilities.requesting import end_wait
from app.records.facilities.teams import admit, get_team
from app.records.mail.notices import notify
from app.records.policy import Permission, area_scope, facility_scope, require
from app.records.roles import Actor, Role
from app.records.statements import Dated, built_once
from app.records.tables.access_requests import AccessRequest, RequestState
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Area, Facility

_IS_WAITING = AccessRequest.state == RequestState.WAITING


def requests_to_decide(db: Transaction, actor: Actor) -> Select[AccessRequest]:
    """Those that wait come first, the oldest on top. Each comes with its account."""
    return (
        select(AccessRequest)
        .join(AccessRequest.account)
        .outerjoin(AccessRequest.facility)
        .options(contains_eager(AccessRequest.account))
        .where(_in_scope(db, actor))
        .order_by(~_IS_WAITING, AccessRequest.decided_at.desc(), AccessRequest.id)
    )


def count_waiting(db: Transaction, actor: Actor) -> int:
    """Those that this person can decide. Zero for anyone but an inspector."""
    return db.scalar(_waiting_count(db, actor)) or 0


def get_request(
    db: Transaction, actor: Actor, request_id: int, *, to_change: bool = False
) -> AccessRequest:
    require(actor, Permission.DECIDE)
    query = requests_to_decide(db, actor).where(AccessRequest.id == request_id)
    if to_change:
        query = query.with_for_update(of=AccessRequest).execution_options(populate_existing=True)
    return or_not_found(db.scalar(query))


def approve_request(
    db: Transaction,
    actor: Actor,
    request_id: int,
    *,
    role: Role,
    facility_id: str | None = None,
    new_site: SiteDetails | None = None,
) -> None:
    """For a new site give its `facility_id`, and `new_site` unless the register has it after all.

    Access is to the present operator's years.
    """
    request = _decide(db, actor, request_id, RequestState.APPROVED)
    if request.facility_id is None:
        request.facility_id = _place(db, actor, facility_id, new_site)
    team = get_team(db, actor, request.facility_id, to_change=True)
    facility, term, account = team.standing.facility, team.terms[0], request.account
    operators = {
        each.grant.account_id
        for each in team.members
        if each.term == term and each.grant.role is Role.OPERATOR and not each.has_lapsed
    }
    # Someone who was made an operator while the request waited stays one.
    admit(
        db,
        actor,
        account,
        facility,
        role=Role.OPERATOR if account.id in operators else role,
        term=term,
    )
    notify(
        db,
        operators - {account.id},
        subject=msg("New in your team: {site}", site=facility.name),
        body=msg(
            "The authority has given {email} access to {site}, at their request. "
            "If this is a mistake, withdraw it on the site's team page.",
            email=account.email,
            site=facility.name,
        ),
        path="/sites",
    )


def refuse_request(db: Transaction, actor: Actor, request_id: int, *, reason: str) -> None:
    request = _decide(db, actor, request_id, RequestState.REFUSED)
    request.reason = required_text(reason, msg("Tell the person why, and what to do instead."))
    record(
        db,
        Event.ACCESS_REFUSED,
        actor,
        facility_id=request.facility_id,
        email=request.account.email,
        reason=request.reason,
    )
    notify(
        db,
        [request.account_id],
        subject=msg("Access refused: {site}", site=request.site.name),
        body=msg("The authority has refused your request. Read its reason in the portal."),
        path="/access-requests",
    )


@built_once
def _waiting_count(db: Dated, actor: Actor) -> Select[int]:
    query = select(func.count()).select_from(AccessRequest).outerjoin(AccessRequest.facility)
    return query.where(_IS_WAITING, AccessRequest.account_id != actor.id, _in_scope(db, actor))


def _in_scope(db: Dated, actor: Actor) -> ColumnElement[bool]:
    areas = select(Area.code).where(area_scope(actor, Permission.DECIDE)).correlate(None)
    return or_(
        and_(Facility.id.is_not(None), facility_scope(db, actor, Permission.DECIDE)),
        and_(Facility.id.is_(None), AccessRequest.area_code.in_(areas)),
    )


def _decide(db: Transaction, actor: Actor, request_id: int, state: RequestState) -> AccessRequest:
    request = get_request(db, actor, request_id, to_change=True)
    if request.account_id == actor.id:
        raise ForbiddenError(msg("This is your own request, so another inspector must decide."))
    end_wait(db, actor, request, state)
    return request


def _place(
    db: Transaction, actor: Actor, facility_id: str | None, new_site: SiteDetails | None
) -> str:
    if not facility_id:
        raise InputError(msg("Enter the site's register id."), field="facility_id")
    if new_site:
        return add_facility(db, actor, facility_id, new_site).id
    mine = facility_scope(db, actor, Permission.DECIDE)
    if db.scalar(select(Facility.id).where(Facility.id == facility_id, mine)) is None:
        raise InputError(
            msg("There is no site {id} in your areas. Check the id.", id=facility_id),
            field="facility_id",
        )
    return facility_id
