"""Add a site to the register, correct it, and close it."""

from dataclasses import replace
from datetime import date

from sqlalchemy import and_, func, or_, select

from app.domain.errors import InputError
from app.domain.facility import DETAILS, SiteDetails, detail_labels
from app.domain.messages import Day, Listing, Message, msg
from app.domain.site_ids import spellings
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.errors import ConflictError, NotFoundError
from app.records.facilities.standing import SiteStanding, standing_on
from app.records.facilities.terms import OPEN_END
from app.records.mail.notices import notify_team
from app.records.policy import Permission, area_scope, require
from app.records.roles import Actor, Role
from app.records.tables.audit_events import Event
from app.records.tables.declarations import HAS_FILED, Declaration
from app.records.tables.facilities import Area, Facility


class EditConflictError(ConflictError):
    """`seen` takes in what the message showed, so that saving again is a decision."""

    def __init__(self, message: Message, seen: SiteDetails) -> None:
        super().__init__(message)
        self.seen = seen


def site_to_keep(
    db: Transaction, actor: Actor, facility_id: str, *, to_change: bool = False
) -> SiteStanding:
    """A site whose entry in the register the actor may change."""
    require(actor, Permission.EDIT_REGISTER)
    standing = standing_on(db, actor, facility_id, to_change=to_change)
    if Permission.EDIT_REGISTER not in standing.as_staff:
        raise NotFoundError
    return standing


def add_facility(db: Transaction, actor: Actor, facility_id: str, details: SiteDetails) -> Facility:
    require(actor, Permission.EDIT_REGISTER)
    begin_sealed_change(db, Sealed.REGISTER)
    if held := db.scalar(select(Facility).where(Facility.id.in_(spellings(facility_id)))):
        raise InputError(
            msg(
                "Site {id} is in the register already. Check the id.",
                id=held.merged_into or held.id,
            ),
            field="facility_id",
        )
    check_company_number(db, details.siret)
    _check_area(db, actor, details.area_code)
    facility = Facility(id=facility_id)
    set_details(facility, details)
    db.add(facility)
    db.flush()
    record(db, Event.FACILITY_ADDED, actor, facility_id=facility_id, name=details.name)
    return facility


def doubt_about_twin(db: Transaction, site: Facility) -> Message | None:
    """A plant that is held twice counts twice, or seems to be missing."""
    same_id, same_name, same_town = (
        func.lower(func.coalesce(column, "")) == func.lower(text or "")
        for column, text in (
            (Facility.id, site.id),
            (Facility.name, site.name),
            (Facility.town, site.town),
        )
    )
    others = select(Facility).where(Facility.id != site.id, Facility.merged_into.is_(None))
    twin = db.scalar(
        others.where(or_(same_id, and_(same_name, same_town))).order_by(Facility.id).limit(1)
    )
    if twin is None:
        return None
    return msg(
        "The register already has “{name}”, as {id}. Check that this is another site.",
        name=twin.name,
        id=twin.id,
    )


def edit_facility(
    db: Transaction, actor: Actor, facility_id: str, *, seen: SiteDetails, wanted: SiteDetails
) -> None:
    """Only what differs from `seen` is written, so a colleague's other corrections are kept."""
    begin_sealed_change(db, Sealed.REGISTER)
    facility = site_to_keep(db, actor, facility_id, to_change=True).facility
    stored = facility.details
    mine = {name: getattr(wanted, name) for name in _differing(seen, wanted)}
    theirs = {name: getattr(stored, name) for name in _differing(seen, stored)}
    if clashes := {name: x for name, x in theirs.items() if mine.get(name, x) != x}:
        raise EditConflictError(_describe_clashes(db, clashes), replace(seen, **clashes))
    # An imported number that is wrong must not stand in the way of other corrections.
    if "siret" in mine:
        check_company_number(db, wanted.siret)
    if "area_code" in mine:
        _check_area(db, actor, wanted.area_code)
    if "opened_on" in mine:
        _check_dates(wanted.opened_on, facility.closed_on, field="opened_on")
    if changes := set_details(facility, replace(stored, **mine)):
        record(db, Event.FACILITY_EDITED, actor, facility_id=facility_id, year=None, **changes)


def close_facility(
    db: Transaction, actor: Actor, facility_id: str, *, closed_on: date, reason: str = ""
) -> None:
    """Declarations and the team stay as they are: the year of closing is still to be filed."""
    facility = site_to_keep(db, actor, facility_id, to_change=True).facility
    _check_dates(facility.opened_on, closed_on, field="closed_on")
    if facility.closed_on == closed_on:
        return
    facility.closed_on = closed_on
    day = closed_on.isoformat()
    record(db, Event.FACILITY_CLOSED, actor, facility_id=facility_id, closed_on=day, reason=reason)
    body = msg(
        "The register now shows {site} as closed from {day}. "
        "You can still file for {year} and the years before.",
        site=facility.name,
        day=Day(closed_on),
        year=closed_on.year,
    )
    subject = msg("Site closed: {site}", site=facility.name)
    notify_team(db, facility_id, OPEN_END, subject=subject, body=body)


def reopen_facility(db: Transaction, actor: Actor, facility_id: str) -> None:
    facility = site_to_keep(db, actor, facility_id, to_change=True).facility
    if facility.closed_on is None:
        return
    facility.closed_on = None
    record(db, Event.FACILITY_REOPENED, actor, facility_id=facility_id)
    body = msg("The register no longer shows {site} as closed.", site=facility.name)
    subject = msg("Site reopened: {site}", site=facility.name)
    notify_team(db, facility_id, OPEN_END, subject=subject, body=body)


def years_with_emissions(db: Transaction, facility_id: str) -> list[int]:
    """Those filed, by anyone. It tells no figure, so an admin may be shown them."""
    filed = select(Declaration.year).where(Declaration.facility_id == facility_id, HAS_FILED)
    return list(db.scalars(filed.where(Declaration.emissions_g > 0)))


def set_details(facility: Facility, details: SiteDetails) -> dict[str, str]:
    """Returns each change with its former value, for the audit log."""
    changes = {}
    for name in _differing(facility.details, details):
        changes[f"former_{name}"] = _as_text(getattr(facility, name))
        changes[name] = _as_text(getattr(details, name))
        setattr(facility, name, getattr(details, name))
    return changes


def check_company_number(db: Transaction, number: str | None) -> None:
    db.installation.profile.company_number.require_valid(number)


def _check_area(db: Transaction, actor: Actor, area_code: str | None) -> None:
    if area_code is None and (Role.ADMIN in actor.roles or actor.covers_all_areas):
        return
    covered = select(Area.code).where(area_scope(actor, Permission.EDIT_REGISTER))
    if db.scalar(covered.where(Area.code == area_code)) is None:
        raise InputError(
            msg("Choose one of the areas listed. An administrator can place a site in any other."),
            field="area_code",
        )


def _check_dates(opened_on: date | None, closed_on: date | None, *, field: str) -> None:
    if opened_on and closed_on and closed_on < opened_on:
        raise InputError(
            msg(
                "The site cannot close on {closed}, before it opened on {opened}. Check the date.",
                closed=Day(closed_on),
                opened=Day(opened_on),
            ),
            field=field,
        )


def _differing(one: SiteDetails, other: SiteDetails) -> list[str]:
    return [name for name in DETAILS if getattr(one, name) != getattr(other, name)]


def _describe_clashes(db: Transaction, theirs: dict[str, object]) -> Message:
    labels = detail_labels(db.installation.profile)
    values = tuple(
        msg("{label} is now blank", label=labels[name])
        if value is None
        else msg("{label} is now “{value}”", label=labels[name], value=str(value))
        for name, value in theirs.items()
    )
    return msg(
        "Someone changed this site while you were editing it: {values}. Nothing was saved. "
        "Your entries are below: save again to replace theirs.",
        values=Listing(values),
    )


def _as_text(value: object) -> str:
    return "" if value is None else str(value)
