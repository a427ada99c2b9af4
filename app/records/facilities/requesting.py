"""A person asks for access to a site, or for a new one."""

from sqlalchemy import Select, select

from app.domain.errors import InputError, RefusalError
from app.domain.facility import SiteDetails
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError, NotFoundError, or_not_found, required_text
from app.records.facilities.register import check_company_number
from app.records.facilities.terms import OPEN_END
from app.records.mail.notices import active_admins, area_inspectors, notify
from app.records.policy import Permission, facility_scope, require
from app.records.roles import Actor
from app.records.tables.access_requests import AccessRequest, RequestState
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Area, Facility

MOST_WAITING_REQUESTS = 20


def own_requests(actor: Actor) -> Select[AccessRequest]:
    """The newest first."""
    return select(AccessRequest).filter_by(account_id=actor.id).order_by(AccessRequest.id.desc())


def site_to_ask_for(db: Transaction, actor: Actor, facility_id: str) -> Facility:
    require(actor, Permission.REQUEST_ACCESS)
    facility = db.get(Facility, facility_id)
    if facility is None or facility.merged_into:
        raise NotFoundError
    return facility


def request_access(
    db: Transaction, actor: Actor, facility_id: str, *, justification: str
) -> AccessRequest:
    facility = site_to_ask_for(db, actor, facility_id)
    operated = facility_scope(db, actor, Permission.SIGN, year=OPEN_END)
    if db.scalar(select(Facility.id).where(Facility.id == facility_id, operated)):
        raise RefusalError(msg("You are an operator of this site already. It is under My sites."))
    request = AccessRequest(facility_id=facility_id, site=facility.details)
    return _send(db, actor, request, justification)


def request_new_site(
    db: Transaction, actor: Actor, details: SiteDetails, *, justification: str
) -> AccessRequest:
    require(actor, Permission.REQUEST_ACCESS)
    check_company_number(db, details.siret)
    if details.area_code is None or db.get(Area, details.area_code) is None:
        raise InputError(msg("Choose the area in which the site lies."), field="area_code")
    return _send(db, actor, AccessRequest(area_code=details.area_code, site=details), justification)


def withdraw_request(db: Transaction, actor: Actor, request_id: int) -> None:
    request = or_not_found(
        db.scalar(own_requests(actor).filter_by(id=request_id).with_for_update())
    )
    end_wait(db, actor, request, RequestState.WITHDRAWN)
    record(
        db,
        Event.ACCESS_REQUESTED,
        actor,
        facility_id=request.facility_id,
        email=actor.email,
        undone=request.id,
    )


def end_wait(db: Transaction, actor: Actor, request: AccessRequest, state: RequestState) -> None:
    """`request` is locked."""
    if request.state is not RequestState.WAITING:
        raise ConflictError(
            msg("This request is no longer waiting: it is “{state}”.", state=request.state.label)
        )
    request.state, request.decided_at, request.decider_name = state, db.now, actor.name


def _send(
    db: Transaction, actor: Actor, request: AccessRequest, justification: str
) -> AccessRequest:
    justification = required_text(
        justification, msg("Say what your part in the site is."), field="justification"
    )
    # Two clicks at once take turns on the account's row.
    db.execute(select(Account.id).filter_by(id=actor.id).with_for_update(key_share=True))
    waiting = db.scalars(own_requests(actor).filter_by(state=RequestState.WAITING)).all()
    if any(_is_same(each, request) for each in waiting):
        raise ConflictError(
            msg("You have asked for this site already, and your request is waiting.")
        )
    if len(waiting) >= MOST_WAITING_REQUESTS:
        raise RefusalError(
            msg(
                "You have {most} requests waiting. Wait for an answer, or withdraw one.",
                most=MOST_WAITING_REQUESTS,
            )
        )
    request.account_id, request.created_at = actor.id, db.now
    request.justification = justification
    db.add(request)
    db.flush()
    record(db, Event.ACCESS_REQUESTED, actor, facility_id=request.facility_id, email=actor.email)
    _tell_authority(db, actor, request)
    return request


def _is_same(one: AccessRequest, other: AccessRequest) -> bool:
    return one.facility_id == other.facility_id and (
        bool(one.facility_id) or one.site == other.site
    )


def _tell_authority(db: Transaction, actor: Actor, request: AccessRequest) -> None:
    site = request.site.name
    subject = msg("Access requested: {site}", site=site)
    if inspectors := set(area_inspectors(db, request.site.area_code)) - {actor.id}:
        body = msg("{name} asks for access to {site}.", name=actor.name, site=site)
        notify(db, inspectors, subject=subject, body=body, path=f"/access-requests/{request.id}")
        return
    body = msg(
        "Someone asks for access to {site}, and no inspector can decide. "
        "Give the site an area, and the area an inspector.",
        site=site,
    )
    notify(db, active_admins(db), subject=subject, body=body, path="/admin/areas")
