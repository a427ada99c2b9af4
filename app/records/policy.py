"""Who may do what, and to which sites. Whatever is not granted here is denied."""

from enum import Enum, auto
from typing import Any

from sqlalchemy import ColumnElement, SQLColumnExpression, and_, false, or_, select, true

from app.records.errors import ForbiddenError
from app.records.roles import SITE_ROLES, STAFF_ROLES, Actor, Role
from app.records.statements import Dated, built_once
from app.records.tables.accounts import InspectorArea, SiteGrant
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area, Facility


class Permission(Enum):
    USE_OWN_ACCOUNT = auto()
    SEE_SITE = auto()
    READ_DECLARATION = auto()
    PREPARE = auto()
    SIGN = auto()
    MANAGE_TEAM = auto()
    REQUEST_ACCESS = auto()
    READ_QUEUE = auto()
    DECIDE = auto()
    CHECK_SECOND_LEVEL = auto()
    EDIT_THRESHOLDS = auto()
    COMPILE = auto()
    PUBLISH = auto()
    FOLLOW_CAMPAIGN = auto()
    EXTEND_DEADLINE = auto()
    MANAGE_CAMPAIGNS = auto()
    EDIT_REGISTER = auto()
    IMPORT_REGISTER = auto()
    MANAGE_ACCOUNTS = auto()


_GRANTED_TO: dict[Permission, frozenset[Role] | set[Role]] = {
    Permission.USE_OWN_ACCOUNT: set(Role),
    Permission.SEE_SITE: set(Role),
    Permission.READ_DECLARATION: SITE_ROLES | {Role.INSPECTOR, Role.AGENCY},
    Permission.PREPARE: SITE_ROLES,
    Permission.SIGN: {Role.OPERATOR},
    Permission.MANAGE_TEAM: {Role.OPERATOR},
    Permission.REQUEST_ACCESS: SITE_ROLES,
    Permission.READ_QUEUE: {Role.INSPECTOR, Role.AGENCY},
    Permission.DECIDE: {Role.INSPECTOR},
    Permission.CHECK_SECOND_LEVEL: {Role.AGENCY},
    Permission.EDIT_THRESHOLDS: {Role.AGENCY},
    Permission.COMPILE: {Role.AGENCY},
    Permission.PUBLISH: {Role.AGENCY},
    Permission.FOLLOW_CAMPAIGN: STAFF_ROLES,
    Permission.EXTEND_DEADLINE: {Role.INSPECTOR, Role.ADMIN},
    Permission.MANAGE_CAMPAIGNS: {Role.ADMIN},
    Permission.EDIT_REGISTER: {Role.INSPECTOR, Role.ADMIN},
    Permission.IMPORT_REGISTER: {Role.ADMIN},
    Permission.MANAGE_ACCOUNTS: {Role.ADMIN},
}


def may(actor: Actor, permission: Permission) -> bool:
    """Whether some role allows it. On which sites is a matter for the scopes below."""
    return not actor.roles.isdisjoint(_GRANTED_TO[permission])


def require(actor: Actor, permission: Permission) -> None:
    if not may(actor, permission):
        raise ForbiddenError


@built_once
def facility_scope(
    db: Dated,
    actor: Actor,
    permission: Permission,
    *,
    year: int | None = None,
    of_one_site: bool = False,
) -> ColumnElement[bool]:
    """The condition on `Facility` under which the actor holds a permission.

    A query that names its site says `of_one_site`, and is spared the list of the person's others.
    """
    roles = actor.roles & _GRANTED_TO[permission]
    granted = _granted_sites(db, actor, roles, year, site_by_site=of_one_site)
    reached = or_(granted, _overseen(Facility.area_code, actor, roles))
    return and_(Facility.merged_into.is_(None), reached)


@built_once
def declaration_scope(
    db: Dated, actor: Actor, permission: Permission, *, of_one_site: bool = False
) -> ColumnElement[bool]:
    """The same for `Declaration` joined to `Facility`. Staff see none that was never submitted."""
    roles = actor.roles & _GRANTED_TO[permission]
    granted = _granted_sites(db, actor, roles, Declaration.year, site_by_site=True)
    if roles <= SITE_ROLES:
        if of_one_site:
            return granted
        # The first half lets the database start from the person's sites, and not read every site.
        return and_(_granted_sites(db, actor, roles, None), granted)
    return or_(
        granted, and_(Declaration.latest_number > 0, _overseen(Facility.area_code, actor, roles))
    )


def area_scope(actor: Actor, permission: Permission) -> ColumnElement[bool]:
    """The condition on `Area` under which a member of staff holds a permission."""
    return _overseen(Area.code, actor, actor.roles & _GRANTED_TO[permission])


def grant_holds(
    db: Dated, year: int | SQLColumnExpression[int] | None = None
) -> ColumnElement[bool]:
    """The condition on `SiteGrant` for access today, to one year or to any."""
    running = or_(SiteGrant.ends_on.is_(None), SiteGrant.ends_on >= db.today)
    if year is None:
        return running
    return and_(
        running,
        or_(SiteGrant.first_year.is_(None), SiteGrant.first_year <= year),
        or_(SiteGrant.last_year.is_(None), SiteGrant.last_year >= year),
    )


def _granted_sites(
    db: Dated,
    actor: Actor,
    roles: frozenset[Role],
    year: int | SQLColumnExpression[int] | None,
    *,
    site_by_site: bool = False,
) -> ColumnElement[bool]:
    if roles.isdisjoint(SITE_ROLES):
        return false()
    grants = select(SiteGrant.facility_id).where(
        SiteGrant.account_id == actor.id,
        # With IN, SQLAlchemy would write the statement out again at each run.
        or_(*(SiteGrant.role == role for role in sorted(roles & SITE_ROLES))),
        grant_holds(db, year),
    )
    if site_by_site:
        own = grants.where(SiteGrant.facility_id == Facility.id)
        return own.correlate(Facility, Declaration).exists()
    return Facility.id.in_(grants.correlate(None))


def _overseen(
    area_code: SQLColumnExpression[Any], actor: Actor, roles: frozenset[Role]
) -> ColumnElement[bool]:
    if Role.AGENCY in roles or Role.ADMIN in roles:
        return true()
    if Role.INSPECTOR not in roles:
        return false()
    if actor.covers_all_areas:
        return true()
    assigned = select(InspectorArea.area_code).where(InspectorArea.account_id == actor.id)
    covered = select(Area.code).where(or_(Area.code.in_(assigned), Area.parent_code.in_(assigned)))
    return area_code.in_(covered.correlate(None))
