"""Pass a site to a new operator. Earlier years stay with the former one, as they are."""

from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import select

from app.domain.declarations.revision import Origin
from app.domain.errors import InputError
from app.domain.messages import Day, msg
from app.records.accounts.accounts import read_email
from app.records.accounts.grants import withdraw_grant
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.facilities.register import check_company_number, set_details, site_to_keep
from app.records.facilities.standing import SiteStanding
from app.records.facilities.teams import admit, invite_other, site_grants
from app.records.facilities.terms import OPEN_END, AccessTerm
from app.records.mail.notices import notify, notify_team, site_team
from app.records.roles import Actor, Role
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration, Revision
from app.records.tables.transfers import Transfer


@dataclass(frozen=True, slots=True, kw_only=True)
class Handover:
    transferred_on: date
    first_year: int
    site_name: str
    company: str
    siret: str | None = None
    email: str
    name: str
    """Of the new operator's person, like `email`."""
    passes_drafts: bool = False


def transfer_facility(db: Transaction, actor: Actor, facility_id: str, handover: Handover) -> None:
    begin_sealed_change(db, Sealed.REGISTER)
    standing = site_to_keep(db, actor, facility_id, to_change=True)
    facility, first_year = standing.facility, handover.first_year
    _check_timing(db, standing, handover)
    _check_filings(db, facility_id, handover)
    check_company_number(db, handover.siret)
    successor = invite_other(
        db, actor, email=handover.email, name=handover.name, role=Role.OPERATOR
    )
    former = facility.details
    notify_team(
        db,
        facility_id,
        OPEN_END,
        subject=msg("Site transferred: {site}", site=former.name),
        body=msg(
            "{site} passed to another operator on {day}. "
            "You keep your access to {year} and the years before, and still file them.",
            site=former.name,
            day=Day(handover.transferred_on),
            year=first_year - 1,
        ),
    )
    # Lapsed grants too, or a new end date would bring one back with the new operator's years.
    for grant in site_grants(db, facility_id):
        if AccessTerm.of(grant).bounds[0] >= first_year:
            withdraw_grant(db, actor, grant)
        elif AccessTerm.of(grant).has(first_year):
            grant.last_year = first_year - 1
    db.add(
        Transfer(
            facility_id=facility_id,
            first_year=first_year,
            transferred_on=handover.transferred_on,
            recorded_at=db.now,
            former=former,
        )
    )
    now = replace(former, name=handover.site_name, company=handover.company, siret=handover.siret)
    record(
        db,
        Event.FACILITY_TRANSFERRED,
        actor,
        facility_id=facility_id,
        year=None,
        transferred_on=handover.transferred_on.isoformat(),
        first_year=first_year,
        **set_details(facility, now),
    )
    admit(db, actor, successor, facility, role=Role.OPERATOR, term=AccessTerm(first_year))


def undo_transfer(db: Transaction, actor: Actor, facility_id: str, *, first_year: int) -> None:
    """For the latest transfer, made by mistake, while the new operator has started nothing."""
    begin_sealed_change(db, Sealed.REGISTER)
    standing = site_to_keep(db, actor, facility_id, to_change=True)
    if not standing.transfers or standing.transfers[-1].first_year != first_year:
        raise ConflictError(msg("This is no longer the site's latest transfer."))
    facility, transfer = standing.facility, standing.transfers[-1]
    worked_on = select(Declaration.year).where(
        Declaration.facility_id == facility_id,
        Declaration.year >= first_year,
        Declaration.saved_at > transfer.recorded_at,
    )
    if year := db.scalar(worked_on.limit(1)):
        raise ConflictError(
            msg(
                "The declaration for {year} has been worked on since the transfer, so the transfer "
                "cannot be undone. Change the team, or record another transfer.",
                year=year,
            )
        )
    told = [
        *site_team(db, facility_id=facility_id, year=first_year - 1),
        *site_team(db, facility_id=facility_id, year=first_year),
    ]
    for grant in site_grants(db, facility_id):
        if AccessTerm.of(grant).bounds[0] >= first_year:
            withdraw_grant(db, actor, grant)
        elif grant.last_year == first_year - 1:
            grant.last_year = None
    former = transfer.former
    back = replace(facility.details, name=former.name, company=former.company, siret=former.siret)
    changes = set_details(facility, back)
    db.delete(transfer)
    record(
        db,
        Event.FACILITY_TRANSFERRED,
        actor,
        facility_id=facility_id,
        year=None,
        undone=first_year,
        **changes,
    )
    notify(
        db,
        told,
        subject=msg("Transfer undone: {site}", site=former.name),
        body=msg(
            "The authority has undone the transfer of {site}. The operator who had it before "
            "files {year} and the years after.",
            site=former.name,
            year=first_year,
        ),
        path="/sites",
    )


def _check_timing(db: Transaction, standing: SiteStanding, handover: Handover) -> None:
    day, first_year = handover.transferred_on, handover.first_year
    if day > db.today:
        raise InputError(
            msg("This date is still to come. Record the transfer once it has taken place."),
            field="transferred_on",
        )
    if abs(first_year - day.year) > 1:
        raise InputError(
            msg("Choose the year of the transfer, the year before it or the year after it."),
            field="first_year",
        )
    if standing.transfers:
        last = standing.transfers[-1]
        if first_year <= last.first_year or day < last.transferred_on:
            raise InputError(
                msg(
                    "The site was transferred on {day}, from {year} on. "
                    "Give a later date and year, or undo that transfer first.",
                    day=Day(last.transferred_on),
                    year=last.first_year,
                ),
                field="first_year",
            )


def _check_filings(db: Transaction, facility_id: str, handover: Handover) -> None:
    """A year that changes hands must not carry the former operator's work with it unawares."""
    passing = select(Declaration.year).order_by(Declaration.year.desc())
    passing = passing.where(
        Declaration.facility_id == facility_id, Declaration.year >= handover.first_year
    )
    signed_by_others = (
        passing.join(Revision)
        .join(Account, Account.id == Revision.signer_id)
        .where(Revision.origin == Origin.SIGNED, Account.email != read_email(handover.email))
    )
    if year := db.scalar(signed_by_others.limit(1)):
        raise InputError(
            msg(
                "The present operator has filed {year}, and keeps it. Choose {next} or later.",
                year=year,
                next=year + 1,
            ),
            field="first_year",
        )
    year = db.scalar(passing.limit(1))
    if year and not handover.passes_drafts:
        raise InputError(
            msg(
                "The site has a draft or figures for {year}, which the new operator would see. "
                "Choose {next} as the first year, or tick the box if both operators agree.",
                year=year,
                next=year + 1,
            ),
            field="passes_drafts",
        )
