"""The ids of sites that were merged into others."""

from collections.abc import Iterable

from sqlalchemy import ColumnElement, SQLColumnExpression, bindparam, select
from sqlalchemy.orm import aliased

from app.domain.site_ids import SiteIds
from app.records.database import Transaction
from app.records.tables.facilities import Facility

_Former = aliased(Facility, name="former")
_MERGED = select(Facility.id).filter_by(merged_into=bindparam("into")).order_by(Facility.id)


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
