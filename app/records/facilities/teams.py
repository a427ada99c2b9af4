"""Who works on a site. An operator runs its own team, and the authority can run any."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import contains_eager

from app.domain.errors import InputError, RefusalError
from app.domain.messages import Day, msg
from app.records.accounts.accounts import read_email
from app.records.accounts.grants import grant_site, withdraw_grant
from app.records.accounts.invitations import invite
from app.records.database import Transaction
from app.records.errors import ForbiddenError, NotFoundError, required_text
from app.records.facilities.standing import SiteStanding, standing_on
from app.records.facilities.terms import AccessTerm, details_in, terms_between
from app.records.mail.notices import notify
from app.records.policy import Permission
from app.records.roles import Actor, Role
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.audit import AuditEntry
from app.records.tables.facilities import Facility

_NOT_ONESELF = msg("You cannot give access to yourself. Ask a colleague to do it.")
_LAST_OPERATOR = msg(
    "This would leave the site with no operator who can be counted on to sign. "
    "Add another operator with no end date first. They can then make this change."
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Member:
    grant: SiteGrant
    name: str | None
    """Hidden until they act on the site, or inviting an address would tell whose account it is."""
    has_lapsed: bool

    @property
    def term(self) -> AccessTerm:
        return AccessTerm.of(self.grant)

    @property
    def is_lasting_operator(self) -> bool:
        grant = self.grant
        return grant.role is Role.OPERATOR and grant.ends_on is None and grant.account.active


@dataclass(frozen=True, slots=True, kw_only=True)
class Team:
    """The part of a site's team that one person may manage."""

    standing: SiteStanding
    terms: list[AccessTerm]
    """Those in which the person may give access, the latest first."""
    members: list[Member]

    @property
    def is_run_by_staff(self) -> bool:
        return Permission.EDIT_REGISTER in self.standing.as_staff

    def member(self, grant_id: int) -> Member:
        for member in self.members:
            if member.grant.id == grant_id:
                return member
        raise NotFoundError

    def depends_on(self, member: Member) -> bool:
        """Whether the site would be without a lasting operator if this one went."""
        heirs = [
            other
            for other in self.members
            if other is not member and other.is_lasting_operator and other.term.covers(member.term)
        ]
        # An heir who has never acted may be no more than a mistyped address.
        if member.grant.account_id == self.standing.actor.id:
            heirs = [heir for heir in heirs if heir.name]
        return member.is_lasting_operator and not heirs


def get_team(db: Transaction, actor: Actor, facility_id: str, *, to_change: bool = False) -> Team:
    standing = standing_on(db, actor, facility_id, to_change=to_change)
    if not standing.manages_team:
        raise ForbiddenError
    if Permission.EDIT_REGISTER in standing.as_staff:
        reach, terms = {AccessTerm()}, set(terms_between(standing.transfers))
    else:
        reach = terms = {AccessTerm.of(grant) for grant in standing.operator_grants}
    acted = select(AuditEntry.account_id).filter_by(facility_id=facility_id).distinct()
    known = {actor.id, *db.scalars(acted)}
    return Team(
        standing=standing,
        terms=sorted(terms, key=lambda term: term.bounds, reverse=True),
        members=[
            Member(
                grant=grant,
                name=grant.account.name if grant.account_id in known else None,
                has_lapsed=grant.ends_on is not None and grant.ends_on < db.today,
            )
            for grant in site_grants(db, facility_id)
            if any(term.covers(AccessTerm.of(grant)) for term in reach)
        ],
    )


def site_grants(db: Transaction, facility_id: str) -> Sequence[SiteGrant]:
    """Operators first, each with its account. Lapsed ones are included."""
    query = select(SiteGrant).join(SiteGrant.account).options(contains_eager(SiteGrant.account))
    query = query.where(SiteGrant.facility_id == facility_id)
    return db.scalars(query.order_by(SiteGrant.role, Account.email, SiteGrant.id)).all()


def add_member(
    db: Transaction,
    actor: Actor,
    facility_id: str,
    *,
    email: str,
    name: str,
    role: Role,
    term: AccessTerm,
    ends_on: date | None = None,
) -> None:
    team = get_team(db, actor, facility_id, to_change=True)
    if term not in team.terms:
        raise ForbiddenError(msg("You can give access to your own years only."))
    email = read_email(email)
    if any(x.grant.account.email == email and x.term == term for x in team.members):
        raise InputError(
            msg("{email} is in the team already. Change their access in the list.", email=email),
            field="email",
        )
    _check_end(db, team, term, ends_on)
    account = invite_other(db, actor, email=email, name=name, role=role)
    admit(db, actor, account, team.standing.facility, role=role, term=term, ends_on=ends_on)


def change_member(
    db: Transaction,
    actor: Actor,
    facility_id: str,
    grant_id: int,
    *,
    role: Role,
    ends_on: date | None,
) -> None:
    team = get_team(db, actor, facility_id, to_change=True)
    member = team.member(grant_id)
    grant = member.grant
    if (role, ends_on) == (grant.role, grant.ends_on):
        return
    if grant.account_id == actor.id and team.is_run_by_staff:
        raise ForbiddenError(_NOT_ONESELF)
    _check_end(db, team, member.term, ends_on)
    if team.depends_on(member):
        raise RefusalError(_LAST_OPERATOR)
    facility = team.standing.facility
    admit(db, actor, grant.account, facility, role=role, term=member.term, ends_on=ends_on)


def withdraw_member(
    db: Transaction, actor: Actor, facility_id: str, grant_id: int, *, even_if_last: bool = False
) -> None:
    """It holds from the person's next request. Only the authority may remove the last operator."""
    team = get_team(db, actor, facility_id, to_change=True)
    member = team.member(grant_id)
    if team.depends_on(member) and not (even_if_last and team.is_run_by_staff):
        raise RefusalError(_LAST_OPERATOR)
    site = details_in(db, team.standing.facility, member.term.bounds[1]).name
    notify(
        db,
        [member.grant.account_id],
        subject=msg("Access withdrawn: {site}", site=site),
        body=msg("{name} has withdrawn your access to {site}.", name=actor.name, site=site),
        path="/",
    )
    withdraw_grant(db, actor, member.grant)


def invite_other(db: Transaction, actor: Actor, *, email: str, name: str, role: Role) -> Account:
    """Staff who could name themselves would read drafts and figures that their role hides."""
    if read_email(email) == actor.email:
        raise InputError(_NOT_ONESELF, field="email")
    # Asked for whether or not the address has an account, so that the reply is the same.
    required_text(name, msg("Enter the person's name."), field="name")
    return invite(db, actor, email=email, name=name, roles=[role], language=actor.language)


def admit(
    db: Transaction,
    actor: Actor,
    account: Account,
    facility: Facility,
    *,
    role: Role,
    term: AccessTerm,
    ends_on: date | None = None,
) -> None:
    """Give or change access, and tell the person. The caller has checked that `actor` may."""
    grant_site(
        db,
        actor,
        account,
        facility_id=facility.id,
        role=role,
        first_year=term.first_year,
        last_year=term.last_year,
        ends_on=ends_on,
    )
    site = details_in(db, facility, term.bounds[1]).name
    notify(
        db,
        [account.id],
        subject=msg("Your access to {site}", site=site),
        body=msg(
            "{name} has set your access to {site}. Role: {role}. Years: {years}. Last day: {end}.",
            name=actor.name,
            site=site,
            role=role.label,
            years=term.label,
            end=Day(ends_on) if ends_on else msg("No end date"),
        ),
        path="/sites",
    )


def _check_end(db: Transaction, team: Team, term: AccessTerm, ends_on: date | None) -> None:
    if ends_on is not None and ends_on < db.today:
        raise InputError(
            msg("This date has passed. Choose today or later, or leave it blank."), field="ends_on"
        )
    if team.is_run_by_staff:
        return
    own = [x for x in team.standing.operator_grants if AccessTerm.of(x).covers(term)]
    own_end = max(grant.ends_on or date.max for grant in own)
    if (ends_on or date.max) > own_end:
        raise InputError(
            msg("Your own access ends on {day}. Choose that day or earlier.", day=Day(own_end)),
            field="ends_on",
        )
