"""What happened to a site or one of its years, as far as the reader may know, and the whole log."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from sqlalchemy import ColumnElement, Select, and_, bindparam, false, func, literal, or_, select

from app.records.database import Transaction
from app.records.facilities.standing import SiteStanding, standing_on
from app.records.facilities.terms import AccessTerm
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.searching import mentions
from app.records.statements import MOST_KEPT, sliced
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Facility
from app.records.timelines.happenings import (
    REGISTER_EVENTS,
    REQUEST_EVENTS,
    TEAM_EVENTS,
    Happening,
    happening,
)

LONGEST_TIMELINE = 200

# An event that is in none of these sets is on nobody's timeline.
_SHARED = REGISTER_EVENTS | {
    *TEAM_EVENTS,
    Event.IMPORTED,
    Event.PERMIT_RECORDED,
    Event.PERMIT_REMOVED,
    Event.SIGNED,
    Event.WITHDRAWN,
    Event.APPROVED,
    Event.RETURNED,
    Event.REOPENED,
    Event.SET_ASIDE,
    Event.ENTERED_BY_AUTHORITY,
    Event.ACTIVITY_MOVED,
    Event.AMENDMENT_REQUESTED,
    Event.AMENDMENT_REFUSED,
    Event.QUESTION_ASKED,
    Event.QUESTION_ANSWERED,
    Event.QUESTION_CLOSED,
    Event.WAIVER_REQUESTED,
    Event.WAIVER_WITHDRAWN,
    Event.WAIVER_GRANTED,
    Event.WAIVER_REFUSED,
}
_FOR_TEAM = _SHARED | {Event.DRAFT_STARTED, Event.DRAFT_UPLOADED}
_FOR_STAFF = _SHARED | REQUEST_EVENTS
_FOR_REVIEWERS = _FOR_STAFF | {Event.QUERIED, Event.QUERY_CLOSED}


def timeline(
    db: Transaction, actor: Actor, facility_id: str, *, year: int | None = None
) -> list[Happening]:
    """The newest first. With a `year`, that of one declaration."""
    return read_timeline(db, standing_on(db, actor, facility_id), year=year)


def read_timeline(
    db: Transaction,
    standing: SiteStanding,
    *,
    year: int | None = None,
    skip: int = 0,
    most: int = LONGEST_TIMELINE,
) -> list[Happening]:
    is_reviewer = Permission.READ_QUEUE in standing.as_staff
    as_staff = _FOR_REVIEWERS if is_reviewer else _FOR_STAFF if standing.as_staff else None
    tenures = tuple(_tenure(db, standing, AccessTerm.of(grant)) for grant in standing.grants)
    query = sliced(_entries(tenures, as_staff, year), skip, most)
    entries = db.scalars(query, {"site": standing.facility.id})

    def reads_comments(entry: AuditEntry) -> bool:
        return is_reviewer or (entry.year is not None and standing.works_on(entry.year))

    return [happening(entry, with_comments=reads_comments(entry)) for entry in entries]


@dataclass(frozen=True, slots=True)
class _Tenure:
    """A term, with the moments of the transfers that began and ended it."""

    term: AccessTerm
    since: datetime | None
    until: datetime | None
    handed_over_at: datetime | None


def audit_entries(
    db: Transaction,
    actor: Actor,
    *,
    event: Event | None = None,
    facility_id: str = "",
    person: str = "",
    first_day: date | None = None,
    last_day: date | None = None,
) -> Select[AuditEntry]:
    """For an admin. The newest first. Show each through `happening`, without comments."""
    require(actor, Permission.MANAGE_ACCOUNTS)
    query = select(AuditEntry).order_by(AuditEntry.position.desc())
    if event:
        query = query.where(AuditEntry.event == event)
    if facility_id:
        query = query.where(AuditEntry.facility_id == facility_id)
    if person:
        query = query.where(
            mentions(person, func.coalesce(AuditEntry.alias, AuditEntry.account_name))
        )
    if first_day:
        query = query.where(AuditEntry.at >= end_of_day(db, first_day - timedelta(days=1)))
    if last_day:
        query = query.where(AuditEntry.at < end_of_day(db, last_day))
    return query


def end_of_day(db: Transaction, day: date) -> datetime:
    return datetime.combine(day + timedelta(days=1), time(), db.installation.time_zone)


def _tenure(db: Transaction, standing: SiteStanding, term: AccessTerm) -> _Tenure:
    start = next((x for x in standing.transfers if x.first_year == term.first_year), None)
    end = next((x for x in standing.transfers if x.first_year - 1 == term.last_year), None)
    since = start.recorded_at if start else None
    if end is None:
        return _Tenure(term, since, None, None)
    until = min(end_of_day(db, end.transferred_on), end.recorded_at)
    return _Tenure(term, since, until, end.recorded_at)


@lru_cache(MOST_KEPT)
def _entries(
    tenures: tuple[_Tenure, ...], as_staff: frozenset[Event] | None, year: int | None
) -> Select[AuditEntry]:
    site = bindparam("site", type_=Facility.id.type)
    visible = and_(_is_one_of(_FOR_TEAM), or_(false(), *map(_within, tenures)))
    if as_staff:
        visible |= _is_one_of(as_staff)
    ids = select(Facility.id).where(or_(Facility.id == site, Facility.merged_into == site))
    query = select(AuditEntry).where(AuditEntry.facility_id.in_(ids), visible)
    # A site that was deleted may have left its id to another.
    deletion = select(func.coalesce(func.max(AuditEntry.position), 0)).filter_by(
        facility_id=site, event=Event.FACILITY_DELETED
    )
    is_later = AuditEntry.position > deletion.correlate(None).scalar_subquery()
    query = query.where(or_(is_later, AuditEntry.facility_id != site))
    if year is not None:
        query = query.where(AuditEntry.year == year, ~_is_one_of(TEAM_EVENTS))
    return query.order_by(AuditEntry.position.desc())


def _is_one_of(events: frozenset[Event]) -> ColumnElement[bool]:
    # A plain list would be expanded into the statement's text each time it runs.
    return AuditEntry.event.in_([literal(each, AuditEntry.event.type) for each in sorted(events)])


def _within(tenure: _Tenure) -> ColumnElement[bool]:
    """An entry about a year goes by that year. One about the site goes by when it was made."""
    term, at = tenure.term, AuditEntry.at
    in_time: list[ColumnElement[bool]] = [AuditEntry.year.is_(None)]
    if term.first_year is not None:
        in_time.append(at >= tenure.since if tenure.since else false())
    if tenure.until:
        itself = and_(AuditEntry.event == Event.FACILITY_TRANSFERRED, at == tenure.handed_over_at)
        in_time.append(or_(at < tenure.until, itself))
    elif term.last_year is not None:
        in_time.append(false())
    return or_(AuditEntry.year.between(*term.bounds), and_(*in_time))
