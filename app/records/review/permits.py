"""An inspector records the limits of an installation's own permit."""

from collections.abc import Iterator
from dataclasses import asdict

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.permits import (
    PermitLimits,
    check_permit,
    doubt_about_lapse,
    doubt_about_rival,
)
from app.domain.checks.limits import LIMIT_CODES
from app.domain.declarations.rescreening import doubt_codes, rescreen
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.path_keys import path_key
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.lookup import get_revision
from app.records.errors import NotFoundError
from app.records.facilities.lookup import get_facility, lock_site
from app.records.facilities.standing import SiteStanding
from app.records.mail.notices import notify_team
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import (
    LATEST_BALANCE,
    Declaration,
    RevisionBalance,
    spaced_codes,
)
from app.records.tables.facilities import Facility
from app.records.tables.review import Permit


def list_permits(db: Transaction, facility: Facility) -> list[Permit]:
    """The newest first. `facility` was found for `DECIDE`."""
    query = select(Permit).filter_by(facility_id=facility.id)
    return list(db.scalars(query.order_by(Permit.first_year.desc(), Permit.id)))


def readable_permits(db: Transaction, standing: SiteStanding) -> list[Permit]:
    """A former operator sees none that starts after its time."""
    left_by, permits = standing.left_by, list_permits(db, standing.facility)
    return [each for each in permits if not left_by or each.first_year < left_by.first_year]


def lapsing_limits(db: Transaction, facility: Facility) -> list[Message]:
    """Wherever a record leaves out a limit of the one that held for its installation till then."""
    doubts = (
        doubt_about_lapse(before.limits, permit.limits, year=permit.first_year)
        for before, permit in _successions(list_permits(db, facility))
    )
    return [doubt for doubt in doubts if doubt]


def limits_lost_in_merge(db: Transaction, kept: Facility, other: Facility) -> list[Message]:
    """Wherever one site's record would take over from the other's."""
    doubts = (
        doubt_about_rival(before.limits, permit.limits, year=permit.first_year)
        for before, permit in _successions(list_permits(db, kept) + list_permits(db, other))
        if before.facility_id != permit.facility_id
    )
    return [doubt for doubt in doubts if doubt]


def _successions(permits: list[Permit]) -> Iterator[tuple[Permit, Permit]]:
    """Each record after the one that held for its installation till then."""
    held: dict[BalanceKey, Permit] = {}
    # A whole activity's record comes first, as it serves its lines until they have their own.
    for permit in sorted(permits, key=lambda x: (x.first_year, x.balance_key.installation, x.id)):
        key = permit.balance_key
        if before := held.get(key) or held.get(key._replace(installation="")):
            yield before, permit
        held[key] = permit


def filed_installations(db: Transaction, facility: Facility) -> dict[BalanceKey, Balance]:
    """Each activity that the site has filed, as it last did. For its inspectors alone."""
    balances = db.scalars(
        select(RevisionBalance.balance)
        .join(Declaration, LATEST_BALANCE)
        .where(Declaration.facility_id == facility.id, RevisionBalance.snap.is_not(None))
        .order_by(Declaration.year.desc(), RevisionBalance.position)
    )
    installations: dict[BalanceKey, Balance] = {}
    for balance in balances:
        installations.setdefault(balance.key, balance)
    return installations


def save_permit(
    db: Transaction,
    actor: Actor,
    facility_id: str,
    *,
    key: BalanceKey,
    first_year: int,
    limits: PermitLimits,
    permit_id: int | None = None,
) -> None:
    """With a `permit_id` it takes the place of that one. No signed revision changes."""
    facility, permits = _permits_to_change(db, actor, facility_id)
    if permit_id is not None and permit_id not in permits:
        raise NotFoundError
    check_permit(limits)
    others = (each for each in permits.values() if each.id != permit_id)
    if any((each.balance_key, each.first_year) == (key, first_year) for each in others):
        raise InputError(
            msg("This installation has limits from {year} already. Change those.", year=first_year),
            field="first_year",
        )
    begin_sealed_change(db, Sealed.PERMITS)
    permit = Permit(facility_id=facility.id) if permit_id is None else permits[permit_id]
    permit.balance_key, permit.first_year, permit.limits = key, first_year, limits
    db.add(permit)
    db.flush()
    _announce(db, actor, facility, permit, Event.PERMIT_RECORDED)
    relist_limit_findings(db, facility.id)


def remove_permit(db: Transaction, actor: Actor, facility_id: str, permit_id: int) -> None:
    facility, permits = _permits_to_change(db, actor, facility_id)
    if permit_id not in permits:
        raise NotFoundError
    begin_sealed_change(db, Sealed.PERMITS)
    _announce(db, actor, facility, permits[permit_id], Event.PERMIT_REMOVED)
    db.delete(permits[permit_id])
    relist_limit_findings(db, facility.id)


def follow_move(
    db: Transaction,
    actor: Actor,
    facility_id: str,
    *,
    year: int,
    before: BalanceKey,
    after: BalanceKey,
) -> None:
    """The limits go with a balance that is moved, from its year on, unless it gets others there.

    They stay under the old activity too, for the years that were filed under it.
    """
    facility, permits = _permits_to_change(db, actor, facility_id)
    if any(each.balance_key == after and each.first_year <= year for each in permits.values()):
        return
    taken = {each.first_year for each in permits.values() if each.balance_key == after}
    oldest_first = sorted(permits.values(), key=lambda each: each.first_year)
    from_year = {max(x.first_year, year): x.limits for x in oldest_first if x.balance_key == before}
    for first_year in from_year.keys() - taken:
        begin_sealed_change(db, Sealed.PERMITS)
        limits = from_year[first_year]
        permit = Permit(
            facility_id=facility.id, balance_key=after, first_year=first_year, limits=limits
        )
        db.add(permit)
        _record(db, actor, facility, permit, Event.PERMIT_RECORDED)
    relist_limit_findings(db, facility.id)


def relist_limit_findings(db: Transaction, facility_id: str) -> None:
    """Bring the queue's findings on limits into step with the site's permits, in every filed year.

    The background screening only reaches what is still waiting. No revision changes.
    """
    db.flush()
    years = select(Declaration).filter_by(facility_id=facility_id).order_by(Declaration.id)
    query = years.where(Declaration.latest_number > 0).execution_options(populate_existing=True)
    for declaration in db.scalars(query.options(joinedload(Declaration.facility))).all():
        filed = get_revision(db, declaration, declaration.latest_number).content.assessment
        codes = doubt_codes(filed, rescreen(filed, check_context(db, declaration)))
        others = set(declaration.finding_codes.split()) - LIMIT_CODES
        declaration.finding_codes = spaced_codes(others | (codes & LIMIT_CODES))
    db.flush()


def _permits_to_change(
    db: Transaction, actor: Actor, facility_id: str
) -> tuple[Facility, dict[int, Permit]]:
    facility = get_facility(db, actor, facility_id, Permission.DECIDE)
    lock_site(db, facility.id)
    return facility, {permit.id: permit for permit in list_permits(db, facility)}


def _record(
    db: Transaction, actor: Actor, facility: Facility, permit: Permit, event: Event
) -> None:
    given = asdict(permit.limits).items()
    limits = {name: str(each) for name, each in given if each is not None and each is not False}
    record(
        db,
        event,
        actor,
        facility_id=facility.id,
        year=None,
        first_year=permit.first_year,
        snap=permit.balance_key.snap or "",
        installation=permit.balance_key.installation,
        **limits,
    )


def _announce(
    db: Transaction, actor: Actor, facility: Facility, permit: Permit, event: Event
) -> None:
    _record(db, actor, facility, permit, event)
    notify_team(
        db,
        facility.id,
        max(permit.first_year, db.today.year),
        subject=msg("Permit limits changed: {site}", site=facility.name),
        body=msg(
            "The authority has changed the limits that your balances are compared with, "
            "from {year}. Read them in the portal.",
            year=permit.first_year,
        ),
        path=f"/sites/{path_key(facility.id)}/permits",
    )
