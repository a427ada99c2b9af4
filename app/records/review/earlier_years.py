"""A site asks to file for a year that had no campaign, and an inspector decides."""

from sqlalchemy import Select, select

from app.domain.campaigns.years import check_site_year
from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.campaigns.campaigns import find_campaign
from app.records.database import Transaction
from app.records.declarations.drafts.new_draft import ensure_declaration, start_declaration
from app.records.errors import ConflictError, NotFoundError, or_not_found, required_text
from app.records.facilities.lookup import get_facility, lock_site
from app.records.mail.notices import (
    notify_inspectors,
    notify_team,
)
from app.records.policy import Permission, facility_scope, grant_holds, require
from app.records.review.requests import decide
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.accounts import SiteGrant
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.review import YearRequest


def ask_for_year(
    db: Transaction, actor: Actor, *, facility_id: str, year: int, reason: str
) -> Declaration | None:
    """The year's declaration, where it needs no leave. Otherwise the request is sent."""
    facility = get_facility(db, actor, facility_id, Permission.PREPARE)
    try:
        get_facility(db, actor, facility_id, Permission.PREPARE, year=year)
    except NotFoundError:
        problem = msg("Your access to this site does not cover {year}.", year=year)
        raise InputError(problem, field="year") from None
    lock_site(db, facility_id)
    here = {"facility_id": facility_id, "year": year}
    if find_campaign(db, year) or db.scalar(select(Declaration.id).filter_by(**here)):
        return start_declaration(db, actor, facility_id=facility_id, year=year)
    _check_year(db, facility, year)
    reason = required_text(reason, msg("Say why the site files for this year now."))
    if waiting := db.scalar(select(YearRequest).filter_by(**here, granted=None)):
        if waiting.reason == reason:
            return None
        raise ConflictError(msg("A request for {year} is already waiting.", year=year))
    request = YearRequest(**here, reason=reason, requested_by_name=actor.name, requested_at=db.now)
    db.add(request)
    db.flush()
    record(db, Event.YEAR_REQUESTED, actor, facility_id=facility_id, year=year, comment=reason)
    notify_inspectors(
        db,
        facility,
        subject=msg("Earlier year requested: {site}, {year}", site=facility.name, year=year),
        body=msg("The site asks to file for a year that had no campaign. Read why, and decide."),
        path=f"/year-requests/{request.id}",
    )
    return None


def own_year_requests(db: Transaction, actor: Actor, facility: Facility) -> list[YearRequest]:
    """The newest first, and only for years that the person works on."""
    granted = select(SiteGrant.id).where(
        SiteGrant.account_id == actor.id,
        SiteGrant.facility_id == facility.id,
        grant_holds(db, YearRequest.year),
    )
    query = select(YearRequest).filter_by(facility_id=facility.id).where(granted.exists())
    return list(db.scalars(query.order_by(YearRequest.id.desc())))


@built_once
def pending_year_requests(db: Dated, actor: Actor) -> Select[YearRequest, Facility]:
    """The oldest first."""
    pending = _in_scope(db, actor).where(YearRequest.granted.is_(None))
    # Or SQLite would look for a request at every site of the inspector's areas.
    asking = select(YearRequest.facility_id).filter_by(granted=None).correlate(None)
    return pending.where(Facility.id.in_(asking)).order_by(YearRequest.id)


def get_year_request(
    db: Transaction, actor: Actor, request_id: int, *, to_change: bool = False
) -> tuple[YearRequest, Facility]:
    require(actor, Permission.DECIDE)
    query = _in_scope(db, actor).where(YearRequest.id == request_id)
    if to_change:
        query = query.with_for_update(of=YearRequest).execution_options(populate_existing=True)
    request, facility = or_not_found(db.execute(query).first())
    return request, facility


def decide_year_request(
    db: Transaction, actor: Actor, request_id: int, *, granted: bool, reason: str
) -> None:
    """Granting it starts the site's draft. The year stays shut to other sites."""
    request, facility = get_year_request(db, actor, request_id, to_change=True)
    reason = decide(db, actor, request, granted=granted, reason=reason, needs_reason=not granted)
    year = request.year
    event = Event.YEAR_GRANTED if granted else Event.YEAR_REFUSED
    record(db, event, actor, facility_id=facility.id, year=year, comment=reason)
    if granted:
        path = f"/declarations/{ensure_declaration(db, facility, year)[0].id}"
        subject = msg("Earlier year opened: {site}, {year}", site=facility.name, year=year)
        body = msg("You can now fill in and sign this year's declaration.")
    else:
        path = "/sites"
        subject = msg("Earlier year refused: {site}, {year}", site=facility.name, year=year)
        body = msg("The authority's reason: {reason}", reason=reason)
    notify_team(db, facility.id, year, subject=subject, body=body, path=path)


def _in_scope(db: Dated, actor: Actor) -> Select[YearRequest, Facility]:
    return (
        select(YearRequest, Facility)
        .join(Facility, Facility.id == YearRequest.facility_id)
        .where(facility_scope(db, actor, Permission.DECIDE))
    )


def _check_year(db: Transaction, facility: Facility, year: int) -> None:
    check_site_year(year, last=db.today.year - 1, field="year")
    if not facility.runs_in(year):
        problem = msg(
            "The register says that the site was not running in {year}. "
            "Choose another year, or ask the authority to correct the register.",
            year=year,
        )
        raise InputError(problem, field="year")
