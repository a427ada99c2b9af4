"""Where each site stands in a campaign."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Row,
    Select,
    and_,
    case,
    cast,
    exists,
    literal,
    or_,
    select,
    true,
)

from app.domain.campaigns.duties import MUST_FILE, Duty
from app.domain.campaigns.progress import Standing
from app.domain.declarations.workflow import State
from app.records.campaigns.duties import EMISSIONS_BEFORE_G, duty_of, is_for, site_years
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.facilities.lookup import facility_matches
from app.records.policy import Permission, facility_scope, may, require
from app.records.roles import Actor
from app.records.statements import Dated
from app.records.tables.campaigns import SITE_DEADLINE, Campaign, Extension, Ruling
from app.records.tables.declarations import HAS_FILED, IS_SET_ASIDE, Declaration
from app.records.tables.facilities import Area, Facility

NO_AREA = "-"
"""As an area's code in a filter: the sites that have none."""


def campaign_sites(year: int, *columns: Any) -> Select[*tuple[Any, ...]]:
    """`site_years` for one year, with each site's `Declaration` and `Extension` if it has them."""
    return (
        site_years(*columns, year=year)
        .outerjoin(Declaration, is_for(Declaration))
        .outerjoin(Extension, is_for(Extension))
    )


def site_facts(db: Dated) -> dict[str, ColumnElement[Any]]:
    """The columns that a standing follows from."""
    # A year that the agency set aside needs a new revision, just as a returned one does.
    returned = literal(State.RETURNED, Declaration.state.type)
    return {
        "duty": duty_of(db),
        "state": case((IS_SET_ASIDE, returned), else_=Declaration.state),
        "has_filed": HAS_FILED,
        "late": Declaration.late.expression,
        # The first half spares a running campaign the search through all its sites.
        "is_past_deadline": and_(Campaign.deadline < db.today, db.today > SITE_DEADLINE),
    }


def has_standing(standing: Standing, facts: Any) -> ColumnElement[bool]:
    """`facts` are the `site_facts`, or those columns of a subquery."""
    state, must_file = facts["state"], facts["duty"].in_(MUST_FILE)
    # A site that starts a declaration unasked is taken to know that it passed a threshold.
    has_started = and_(state.is_not(None), facts["duty"] != Duty.EXCUSED)
    is_expected = or_(facts["has_filed"], has_started, must_file)
    match standing:
        case Standing.EXPECTED:
            return is_expected
        case Standing.NOT_EXPECTED:
            return ~is_expected
        case Standing.NOT_STARTED:
            return and_(state.is_(None), must_file)
        case Standing.LATE:
            return and_(facts["has_filed"], facts["late"])
        case Standing.MISSING:
            return and_(~facts["has_filed"], facts["is_past_deadline"], must_file)
        case _:
            return and_(state == State(standing), is_expected)


def sees_figures(actor: Actor) -> bool:
    """An admin does not, even as an area's total: an area may have one site."""
    return may(actor, Permission.READ_QUEUE)


def followed_sites(db: Dated, actor: Actor) -> ColumnElement[bool]:
    require(actor, Permission.FOLLOW_CAMPAIGN)
    return facility_scope(db, actor, Permission.FOLLOW_CAMPAIGN)


def followed_areas(db: Transaction, actor: Actor) -> list[tuple[str, str]]:
    """The code and name of each area that has a site to follow."""
    has_site = exists().where(Facility.area_code == Area.code, followed_sites(db, actor))
    areas = select(Area.code, Area.name).where(has_site).order_by(Area.name)
    return [(code, name) for code, name in db.execute(areas)]


def list_sites(
    db: Transaction,
    actor: Actor,
    year: int,
    *,
    standing: Standing | None = None,
    area_code: str = "",
    words: str = "",
) -> Select[*tuple[Any, ...]]:
    """By name. A figure is None for whoever may not read it, and no draft's figure is here."""
    facts = site_facts(db)
    readable = facility_scope(db, actor, Permission.READ_QUEUE)
    query = campaign_sites(
        year,
        Facility.id,
        Facility.name,
        Facility.town,
        Area.name.label("area"),
        *(column.label(name) for name, column in facts.items()),
        has_standing(Standing.MISSING, facts).label("is_missing"),
        IS_SET_ASIDE.label("is_set_aside"),
        Declaration.id.label("declaration_id"),
        SITE_DEADLINE.label("deadline"),
        Extension.reason.label("extension_reason"),
        Ruling.reason.label("ruling_reason"),
        cast(case((readable, EMISSIONS_BEFORE_G)), BigInteger).label("emissions_before_g"),
    ).outerjoin(Area, Area.code == Facility.area_code)
    query = query.where(followed_sites(db, actor), _in_area(area_code))
    if standing:
        query = query.where(has_standing(standing, facts))
    if words:
        query = query.where(facility_matches(words))
    return query.order_by(Facility.name, Facility.id)


def get_site(
    db: Transaction, actor: Actor, *, facility_id: str, year: int
) -> Row[*tuple[Any, ...]]:
    return or_not_found(
        db.execute(list_sites(db, actor, year).where(Facility.id == facility_id)).first()
    )


def _in_area(code: str) -> ColumnElement[bool]:
    if not code:
        return true()
    return Facility.area_code.is_(None) if code == NO_AREA else Facility.area_code == code
