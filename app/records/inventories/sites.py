"""The sites behind an inventory, and the declarations that it does not count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import and_, case, func, or_, select, tuple_

from app.domain.balance.balance import SiteBalance
from app.domain.declarations.workflow import State
from app.domain.inventory.account import Absence
from app.domain.inventory.placement import Placement
from app.domain.inventory.plan import Plan
from app.domain.inventory.reported import Exclusion
from app.records.database import Transaction
from app.records.inventories.changes import require_compiler
from app.records.inventories.counted import Query, counted, sector_of
from app.records.roles import Actor
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    IS_WITHDRAWN,
    Declaration,
    RevisionBalance,
)
from app.records.tables.facilities import Facility

_ROWS_PER_FETCH = 1_000
# With nothing counted, these were set aside: only an approval or a withdrawal leads to them.
_SET_ASIDE = Declaration.state.in_((State.APPROVED, State.DRAFT)) & ~IS_WITHDRAWN


@dataclass(frozen=True, slots=True)
class FilingProgress:
    """How a year's filed declarations stand. A correction that waits is also `counted`."""

    counted: int
    waiting: int
    returned: int
    set_aside: int


@dataclass(frozen=True, slots=True)
class AbsentRow:
    absence: Absence
    name: str
    state: State | None
    """None where it has filed nothing for the year."""
    counts: bool


def filing_progress(db: Transaction, actor: Actor | None, *, year: int) -> FilingProgress:
    require_compiler(actor)
    uncounted = Declaration.counted_number.is_(None)
    kinds = (
        ~uncounted,
        Declaration.state == State.SUBMITTED,
        uncounted & ((Declaration.state == State.RETURNED) | IS_WITHDRAWN),
        uncounted & _SET_ASIDE,
    )
    query: Query = select(*(func.count(case((kind, 1))) for kind in kinds))
    filed = query.where(Declaration.year == year, Declaration.latest_number > 0)
    return FilingProgress(*map(int, db.execute(filed).one()))


def uncounted_declarations(actor: Actor, *, year: int) -> Query:
    """Rows of a declaration, its site's name, and whether it was set aside. The largest first."""
    require_compiler(actor)
    return (
        select(Declaration, Facility.name, _SET_ASIDE.label("set_aside"))
        .join(Facility)
        .where(Declaration.year == year, Declaration.latest_number > 0)
        .where(or_(Declaration.counted_number.is_(None), Declaration.state == State.SUBMITTED))
        .order_by(Declaration.emissions_g.desc().nulls_last(), Declaration.id)
    )


def sector_balances(
    actor: Actor,
    *,
    plan: Plan,
    year: int,
    key: str | None,
    carried: Sequence[tuple[str, int, str | None]] | None = None,
) -> Query:
    """A sector's balances with their revision, the largest first. No `key` gives those left out.

    With `carried`, it is the earlier ones that stand in: each a site, a year and a code.
    """
    require_compiler(actor)
    sector, balance = sector_of(Placement(plan, year)), RevisionBalance
    activity = tuple_(Declaration.facility_id, Declaration.year, balance.snap)
    query = (
        select(Declaration.facility_id, Declaration.year, Facility.name, sector.label("place"))
        .add_columns(*balance.__table__.columns)
        .join_from(Declaration, balance, COUNTED_BALANCE)
        .join(Facility, Facility.id == Declaration.facility_id)
        .where(Declaration.year == year if carried is None else activity.in_(carried))
    )
    places = [why.value for why in Exclusion] if key is None else [key]
    return query.where(sector.in_(places)).order_by(
        balance.emissions_g.desc(), Declaration.facility_id, balance.position
    )


def site_balances(
    db: Transaction, actor: Actor, *, plan: Plan, year: int, key: str | None = None
) -> Iterator[SiteBalance]:
    """The year's counted balances, or one sector's, fetched a few at a time."""
    require_compiler(actor)
    columns = Facility.id, Facility.name, Facility.nace, Facility.area_code, RevisionBalance.balance
    query = counted(year, *columns).join(Facility, Facility.id == Declaration.facility_id)
    if key is not None:
        query = query.where(sector_of(Placement(plan, year)) == key)
    query = query.order_by(Facility.id, RevisionBalance.position)
    for facility_id, name, nace, area, balance in db.execute(
        query.execution_options(yield_per=_ROWS_PER_FETCH)
    ):
        yield SiteBalance(
            facility_id=facility_id,
            facility_name=name,
            nace=nace,
            area=area,
            year=year,
            balance=balance,
        )


def absent_rows(db: Transaction, *, year: int, absences: Sequence[Absence]) -> list[AbsentRow]:
    """With each site's name, and how its filing for the year stands."""
    filed = and_(
        Declaration.facility_id == Facility.id,
        Declaration.year == year,
        Declaration.latest_number > 0,
    )
    query = select(Facility.id, Facility.name, Declaration.state, Declaration.counted_number)
    query = query.outerjoin(Declaration, filed)
    query = query.where(Facility.id.in_({each.facility_id for each in absences}))
    sites = {row.id: (row.name, row.state, bool(row.counted_number)) for row in db.execute(query)}
    return [AbsentRow(each, *sites[each.facility_id]) for each in absences]
