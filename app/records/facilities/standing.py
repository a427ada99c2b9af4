"""Where one person stands towards one site: as staff, as one of its team, or both."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Select, bindparam, select

from app.domain.facility import SiteDetails
from app.records.database import Transaction
from app.records.errors import NotFoundError, or_not_found
from app.records.facilities.terms import AccessTerm, list_transfers
from app.records.policy import Permission, facility_scope, grant_holds, require
from app.records.roles import Actor, Role
from app.records.statements import Dated, built_once
from app.records.tables.accounts import SiteGrant
from app.records.tables.facilities import Facility
from app.records.tables.transfers import Transfer

_STAFF_PERMISSIONS = (
    Permission.FOLLOW_CAMPAIGN,
    Permission.READ_QUEUE,
    Permission.DECIDE,
    Permission.EDIT_REGISTER,
    Permission.EXTEND_DEADLINE,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteStanding:
    actor: Actor
    facility: Facility
    transfers: Sequence[Transfer]
    grants: Sequence[SiteGrant]
    """The person's own, that hold today."""
    as_staff: frozenset[Permission]
    """What a staff role allows on this site."""

    @property
    def operator_grants(self) -> list[SiteGrant]:
        return [grant for grant in self.grants if grant.role is Role.OPERATOR]

    @property
    def manages_team(self) -> bool:
        return bool(self.operator_grants) or Permission.EDIT_REGISTER in self.as_staff

    @property
    def reads_figures(self) -> bool:
        return bool(self.grants) or Permission.READ_QUEUE in self.as_staff

    @property
    def left_by(self) -> Transfer | None:
        """The transfer after which the person may learn nothing more of the site."""
        if self.as_staff:
            return None
        last_year = max(AccessTerm.of(grant).bounds[1] for grant in self.grants)
        return next((each for each in self.transfers if each.first_year > last_year), None)

    @property
    def details(self) -> SiteDetails:
        return self.left_by.former if self.left_by else self.facility.details

    def works_on(self, year: int) -> bool:
        return any(AccessTerm.of(grant).has(year) for grant in self.grants)


def standing_on(
    db: Transaction, actor: Actor, facility_id: str, *, to_change: bool = False
) -> SiteStanding:
    """`to_change` locks the site, so that changes to it and its team happen one after another."""
    require(actor, Permission.SEE_SITE)
    site = {"facility_id": facility_id}
    row = or_not_found(db.execute(_site_and_scopes(db, actor, to_change=to_change), site).first())
    facility, *held = row
    if facility.merged_into and not to_change:
        return standing_on(db, actor, facility.merged_into)
    as_staff = frozenset(
        each for each, holds in zip(_STAFF_PERMISSIONS, held, strict=True) if holds
    )
    own = db.scalars(_own_grants(db), site | {"account_id": actor.id})
    grants = [each for each in own if each.role in actor.roles]
    if not as_staff and not grants:
        raise NotFoundError
    return SiteStanding(
        actor=actor,
        facility=facility,
        transfers=list_transfers(db, facility_id),
        grants=grants,
        as_staff=as_staff,
    )


@built_once
def _site_and_scopes(db: Dated, actor: Actor, *, to_change: bool) -> Select[*tuple[Any, ...]]:
    scopes = [facility_scope(db, actor, each).label(each.name) for each in _STAFF_PERMISSIONS]
    query = select(Facility, *scopes).where(Facility.id == bindparam("facility_id"))
    if to_change:
        query = query.with_for_update(of=Facility, key_share=True)
    return query.execution_options(populate_existing=to_change)


@built_once
def _own_grants(db: Dated) -> Select[SiteGrant]:
    own = select(SiteGrant).where(grant_holds(db))
    return own.filter_by(account_id=bindparam("account_id"), facility_id=bindparam("facility_id"))
