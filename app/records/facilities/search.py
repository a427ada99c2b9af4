"""Lists of sites: the register for staff, a person's own, and what anyone may know to find one."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Select, Text, cast, func, literal_column, or_, select, true
from sqlalchemy.dialects.postgresql import ARRAY

from app.domain.facility import SiteDetails
from app.domain.messages import Labelled, msg
from app.domain.site_ids import spellings
from app.records.database import Transaction
from app.records.facilities.lookup import facility_matches, lies_in
from app.records.facilities.standing import standing_on
from app.records.facilities.terms import OPEN_END
from app.records.policy import Permission, facility_scope, grant_holds, require
from app.records.roles import Actor, Role
from app.records.searching import contains, mentions, triples_of
from app.records.short_lists import among
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.facilities import TRIPLES, Facility
from app.records.tables.transfers import Transfer

MOST_SITES_FOUND = 20


class Condition(Labelled):
    OPEN = "open", msg("Open sites")
    CLOSED = "closed", msg("Closed sites")
    NO_AREA = "no-area", msg("Sites with no area")
    NO_OPERATOR = "no-operator", msg("Sites with no operator")


def register_sites(
    db: Transaction,
    actor: Actor,
    *,
    words: str = "",
    area_code: str = "",
    condition: Condition | None = None,
) -> Select[Facility, bool]:
    """Each site by name, and whether it has an operator. An area takes in those inside it."""
    require(actor, Permission.FOLLOW_CAMPAIGN)
    # PostgreSQL finds words sooner in the table than through the index of names.
    name = Facility.name + "" if words and db.is_postgresql else Facility.name
    query = select(Facility, _has_operator(db)).order_by(name, Facility.id)
    query = query.where(facility_scope(db, actor, Permission.FOLLOW_CAMPAIGN))
    query = query.where(*map(facility_matches, words.split()))
    if db.is_postgresql:
        query = query.where(*map(_may_match, words.split()))
    if area_code:
        query = query.where(lies_in(area_code))
    return query.where(_meets(db, condition)) if condition else query


def find_sites(db: Transaction, actor: Actor, words: str) -> Sequence[Facility]:
    """For someone with no access yet. One more than `MOST_SITES_FOUND` says that there are more."""
    require(actor, Permission.REQUEST_ACCESS)
    if not words.split():
        return []
    query = (
        select(Facility).filter_by(merged_into=None).where(*map(facility_matches, words.split()))
    )
    exact_first = (Facility.id != words, Facility.name, Facility.id)
    return db.scalars(query.order_by(*exact_first).limit(MOST_SITES_FOUND + 1)).all()


def look_alikes(db: Transaction, actor: Actor, details: SiteDetails) -> Sequence[Facility]:
    """Sites in the actor's scope that a site said to be new may be."""
    alike: ColumnElement[bool] = contains(Facility.search_text, details.name) & mentions(
        details.name, Facility.name
    )
    if details.siret:
        alike |= Facility.siret == details.siret
    return db.scalars(register_sites(db, actor).where(alike).limit(MOST_SITES_FOUND)).all()


def visible_sites(db: Transaction, actor: Actor, *, words: str = "") -> Select[Facility]:
    require(actor, Permission.SEE_SITE)
    query = select(Facility).where(facility_scope(db, actor, Permission.SEE_SITE))
    return query.where(*map(facility_matches, words.split())).order_by(Facility.id)


def visible_details(
    db: Transaction, actor: Actor, facilities: Sequence[Facility]
) -> dict[str, SiteDetails]:
    """By id. A former operator sees a site as it left it."""
    details = {each.id: each.details for each in facilities}
    sold = select(Transfer.facility_id).where(
        Transfer.facility_id.in_(details),
        Transfer.facility_id.not_in(
            select(Facility.id).where(facility_scope(db, actor, Permission.FOLLOW_CAMPAIGN))
        ),
    )
    return details | {each: standing_on(db, actor, each).details for each in set(db.scalars(sold))}


def _may_match(word: str) -> ColumnElement[bool]:
    """True wherever `facility_matches` is, and answered from PostgreSQL's indexes."""
    if not (triples := triples_of(word)):
        return true()
    indexed = literal_column(TRIPLES, ARRAY(Text))
    # As subqueries they seem rare. For a common word it would cut up every site's text anew.
    sought = (select(cast(each, ARRAY(Text))).scalar_subquery() for each in triples)
    named = select(func.coalesce(Facility.merged_into, Facility.id))
    by_id = among(Facility.id, named.where(Facility.id.in_(spellings(word))))
    return or_(*map(indexed.contains, sought), by_id)


def _meets(db: Transaction, condition: Condition) -> ColumnElement[bool]:
    match condition:
        case Condition.OPEN:
            return or_(Facility.closed_on.is_(None), Facility.closed_on > db.today)
        case Condition.CLOSED:
            return Facility.closed_on <= db.today
        case Condition.NO_AREA:
            return Facility.area_code.is_(None)
        case Condition.NO_OPERATOR:
            return ~_has_operator(db)


def _has_operator(db: Transaction) -> ColumnElement[bool]:
    return (
        select(SiteGrant.id)
        .join(Account)
        .where(SiteGrant.facility_id == Facility.id, SiteGrant.role == Role.OPERATOR)
        .where(grant_holds(db, OPEN_END), Account.active)
        # Not EXISTS, for which PostgreSQL would list every site's operators to show a page of them.
        .limit(1)
        .scalar_subquery()
        .is_not(None)
    )
