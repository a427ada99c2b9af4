"""What the authority decides for one site's year: a later deadline, and whether it must file."""

from datetime import date

from app.domain.errors import InputError
from app.domain.messages import Day, msg
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.campaigns.campaigns import get_campaign
from app.records.database import Transaction
from app.records.errors import required_text
from app.records.facilities.lookup import get_facility, lock_site
from app.records.mail.notices import notify_team
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.campaigns import Extension, Ruling
from app.records.tables.facilities import Facility


def extend_deadline(
    db: Transaction, actor: Actor, *, facility_id: str, year: int, deadline: date, reason: str
) -> None:
    """It replaces an earlier extension. A filing that was already marked late stays so."""
    facility = _site_to_change(db, actor, facility_id, year, reason)
    usual = get_campaign(db, year).deadline
    if deadline <= usual:
        raise InputError(
            msg("Choose a day after the campaign's deadline, {day}.", day=Day(usual)),
            field="deadline",
        )
    if deadline < db.today:
        raise InputError(msg("That day has passed. Choose today or later."), field="deadline")
    earlier = db.get(Extension, (facility_id, year))
    if earlier and (earlier.deadline, earlier.reason) == (deadline, reason):
        return
    db.merge(Extension(facility_id=facility_id, year=year, deadline=deadline, reason=reason))
    record(
        db,
        Event.DEADLINE_EXTENDED,
        actor,
        facility_id=facility_id,
        year=year,
        deadline=deadline.isoformat(),
        reason=reason,
    )
    notify_team(
        db,
        facility_id,
        year,
        subject=msg("New deadline: {site}, {year}", site=facility.name, year=year),
        body=msg(
            "This declaration is now due on {day}. The authority's reason: {reason}",
            day=Day(deadline),
            reason=reason,
        ),
    )


def rule_on_site(
    db: Transaction, actor: Actor, *, facility_id: str, year: int, must_file: bool, reason: str
) -> None:
    """Add a site to those that must file, or excuse it."""
    facility = _site_to_change(db, actor, facility_id, year, reason)
    earlier = db.get(Ruling, (facility_id, year))
    if earlier and (earlier.must_file, earlier.reason) == (must_file, reason):
        return
    db.merge(Ruling(facility_id=facility_id, year=year, must_file=must_file, reason=reason))
    event = Event.FILING_REQUIRED if must_file else Event.FILING_EXCUSED
    record(db, event, actor, facility_id=facility_id, year=year, reason=reason)
    if must_file:
        subject = msg("Declaration needed: {site}, {year}", site=facility.name, year=year)
        body = msg("The authority asks this site to file. Its reason: {reason}", reason=reason)
    else:
        subject = msg("No declaration needed: {site}, {year}", site=facility.name, year=year)
        body = msg("The authority excuses this site. Its reason: {reason}", reason=reason)
    notify_team(db, facility_id, year, subject=subject, body=body)


def _site_to_change(
    db: Transaction, actor: Actor, facility_id: str, year: int, reason: str
) -> Facility:
    facility = get_facility(db, actor, facility_id, Permission.EXTEND_DEADLINE)
    get_campaign(db, year)
    required_text(reason, msg("Give a reason. The operator will read it."))
    lock_site(db, facility_id)
    begin_sealed_change(db, Sealed.CAMPAIGNS)
    return facility
