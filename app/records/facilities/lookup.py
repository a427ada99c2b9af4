"""Find sites within a person's scope, by their ids or those of sites that were merged into them."""

from collections.abc import Collection, Iterable

from sqlalchemy import ColumnElement, SQLColumnExpression, bindparam, exists, or_, select
from sqlalchemy.orm import aliased

from app.domain.site_ids import SiteIds, spellings
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.policy import Permission, facility_scope, require
from app.records.roles import Actor
from app.records.searching import contains
from app.records.tables.facilities import Area, Facility

_Named = aliased(Facility, name="named")
_Former = aliased(Facility, name="former")
_MERGED = select(Facility.id).filter_by(merged_into=bindparam("into")).order_by(Facility.id)


def get_facility(
    db: Transaction,
    actor: Actor,
    facility_id: str,
    permission: Permission,
    *,
    year: int | None = None,
) -> Facility:
    require(actor, permission)
    in_scope = facility_scope(db, actor, permission, year=year, of_one_site=True)
    return or_not_found(db.scalar(select(Facility).where(Facility.id == facility_id, in_scope)))


def facility_matches(words: str) -> ColumnElement[bool]:
    """The condition on `Facility` for a search box."""
    word = words.strip()
    ids = spellings(word)
    # Seldom true, and asked once, which spares each site the look at its former ids.
    is_known_otherwise = exists().where(
        _Named.id.in_(ids), _Named.merged_into.is_not(None) | (_Named.id != word)
    )
    return contains(Facility.search_text, word) | (is_known_otherwise & had_id(Facility.id, ids))


def lock_site(db: Transaction, facility_id: str) -> None:
    """Two clicks at once take turns on the site's row, where there is no other row to lock yet."""
    db.execute(select(Facility.id).filter_by(id=facility_id).with_for_update(key_share=True))


def lies_in(area_code: str) -> ColumnElement[bool]:
    """The condition on `Facility` for an area, which takes in those inside it."""
    inside = select(Area.code).where(or_(Area.code == area_code, Area.parent_code == area_code))
    return Facility.area_code.in_(inside)


def site_names(db: Transaction, facility_ids: Collection[str]) -> dict[str, str]:
    query = select(Facility.id, Facility.name).where(Facility.id.in_(facility_ids))
    return {row.id: row.name for row in db.execute(query)} if facility_ids else {}


def present_ids(db: Transaction) -> dict[str, str]:
    """For the id of each merged site, that of the site that stays."""
    query = select(Facility.id, Facility.merged_into).where(Facility.merged_into.is_not(None))
    return {former: str(present) for former, present in db.execute(query)}


def former_ids(db: Transaction, facility_id: str) -> list[str]:
    return list(db.scalars(_MERGED, {"into": facility_id}))


def site_ids(db: Transaction, among: Iterable[str] | None = None) -> SiteIds:
    """For reading a file. By default, of the whole register."""
    ids = set(db.scalars(select(Facility.id)) if among is None else among)
    return SiteIds(ids, {old: new for old, new in present_ids(db).items() if new in ids})


def had_id(column: SQLColumnExpression[str], ids: Iterable[str]) -> ColumnElement[bool]:
    """Whether a site has, or once had, one of these ids."""
    ids = tuple(ids)
    return column.in_(ids) | column.in_(select(_Former.merged_into).where(_Former.id.in_(ids)))
