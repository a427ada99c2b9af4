"""What waits for review, with the largest effect on the national total first."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, case, func, select, true, tuple_
from sqlalchemy.orm import InstrumentedAttribute

from app.domain.declarations.workflow import State
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope
from app.records.facilities.lookup import facility_matches, lies_in
from app.records.policy import Permission, area_scope, declaration_scope, require
from app.records.review.to_read import TO_READ
from app.records.roles import Actor
from app.records.short_lists import among
from app.records.statements import Dated, Lines, built_once
from app.records.tables.declarations import LATEST_BALANCE, Declaration, RevisionBalance
from app.records.tables.facilities import Area, Facility
from app.records.tables.questions import Thread, ThreadState
from app.records.tables.screening import ANY_SITE, BY_DOUBT, BY_EFFECT

NO_FINDING = "none"
ANY_FINDING = "any"
# Counting stops here, so that a long queue opens as fast as a short one.
MOST_COUNTED = 1_000

_YEAR_SPAN = select(
    *(select(edge(Declaration.year)).scalar_subquery() for edge in (func.min, func.max))
)


@dataclass(frozen=True, slots=True, kw_only=True)
class QueueFilter:
    """A blank lets everything through."""

    search: str = ""
    year: int | None = None
    area_code: str = ""
    snap: str = ""
    state: State | None = State.SUBMITTED
    finding: str = ""
    """A finding's code, `NO_FINDING` or `ANY_FINDING`."""
    by_doubt: bool = False
    """Order by the doubt about the site's own emissions, whatever its effect."""

    @property
    def key(self) -> tuple[InstrumentedAttribute[Any], ...]:
        return BY_DOUBT if self.by_doubt else BY_EFFECT

    @property
    def order(self) -> list[ColumnElement[Any]]:
        return [column.desc() for column in self.key]


@dataclass(frozen=True, slots=True, kw_only=True)
class QueueSummary:
    declarations: int
    """Above `MOST_COUNTED` it may be short."""
    doubtful: int
    doubtful_g: int
    effect_size_g: int
    """Of those in doubt, each without its sign."""
    without_effect_g: int
    """The emissions in doubt that do not move the national total."""


@built_once
def queue_rows(db: Dated, actor: Actor, wanted: QueueFilter) -> Select[*tuple[Any, ...]]:
    """Of each declaration's latest revision. `snaps` are a line each, in no order."""
    snaps = select(Lines(RevisionBalance.snap)).where(LATEST_BALANCE)
    area_name = select(Area.name).where(Area.code == Facility.area_code)
    columns = select(
        Declaration.id,
        Declaration.facility_id,
        Declaration.year,
        Declaration.state,
        Declaration.latest_number,
        Declaration.counted_number,
        Declaration.withdrawn_number,
        Declaration.submitted_at,
        Declaration.late,
        Declaration.emissions_g,
        Declaration.doubtful_g,
        Declaration.effect_g,
        Declaration.effect_size_g,
        Declaration.finding_codes,
        TO_READ.label("to_read"),
        Facility.name,
        Facility.area_code,
        area_name.scalar_subquery().label("area_name"),
        snaps.scalar_subquery().label("snaps"),
    )
    return _matching(columns, _conditions(db, actor, wanted)).order_by(*wanted.order)


def summarise_queue(db: Transaction, actor: Actor, wanted: QueueFilter) -> QueueSummary:
    totals = db.execute(_summary(db, actor, wanted)).mappings().one()
    return QueueSummary(**{name: int(total or 0) for name, total in totals.items()})


def next_in_queue(
    db: Transaction, actor: Actor, wanted: QueueFilter, after: Declaration
) -> int | None:
    """The id of the one that follows. After the last comes the first that was passed over."""
    others = (
        _matching(select(Declaration.id), _conditions(db, actor, wanted))
        .where(Declaration.id != after.id)
        .order_by(*wanted.order)
        .limit(1)
    )
    later = tuple_(*wanted.key) < tuple(getattr(after, column.key) for column in wanted.key)
    found: int | None = db.scalar(others.where(later)) or db.scalar(others)
    return found


@built_once
def answered_declarations(db: Dated, actor: Actor) -> Select[Declaration]:
    """Those with an answer from the operator that no inspector has settled or replied to."""
    answered = select(Thread.declaration_id).filter_by(state=ThreadState.ANSWERED, internal=False)
    return (
        declarations_in_scope(db, actor, Permission.DECIDE)
        .where(among(Declaration.id, answered))
        .order_by(Declaration.id)
    )


def queue_years(db: Transaction) -> range:
    """The newest first."""
    earliest, latest = db.execute(_YEAR_SPAN).one()
    return range(0) if latest is None else range(latest, earliest - 1, -1)


def queue_areas(db: Transaction, actor: Actor) -> list[tuple[str, str]]:
    """The code and name of those in which the person oversees a site, and of the regions above."""
    areas = db.execute(_areas_with_sites(db, actor)).all()
    regions = {region for _, _, region, has_sites in areas if has_sites}
    return [(code, name) for code, name, _, has_sites in areas if has_sites or code in regions]


@built_once
def _summary(db: Dated, actor: Actor, wanted: QueueFilter) -> Select[*tuple[Any, ...]]:
    conditions, is_doubtful = _conditions(db, actor, wanted), Declaration.doubtful_g > 0
    without_effect_g = case((Declaration.effect_size_g == 0, Declaration.doubtful_g))
    sums = select(
        func.count().filter(is_doubtful).label("doubtful"),
        func.sum(Declaration.doubtful_g).label("doubtful_g"),
        func.sum(Declaration.effect_size_g).filter(is_doubtful).label("effect_size_g"),
        func.sum(without_effect_g).label("without_effect_g"),
    )
    if _starts_from_own_sites(actor, wanted):
        return _matching(sums.add_columns(func.count().label("declarations")), conditions)
    counted = _matching(select(Declaration.id), conditions).limit(MOST_COUNTED + 1).subquery()
    count = select(func.count()).select_from(counted).scalar_subquery().label("declarations")
    # True of all that is in doubt. It lets the index of effects pass over the others.
    is_ranked = tuple_(Declaration.effect_size_g, Declaration.doubtful_g) > (0, 0)
    ranked = [is_ranked] if wanted.state is State.SUBMITTED else []
    return _matching(sums.add_columns(count), [*conditions, is_doubtful, *ranked])


def _starts_from_own_sites(actor: Actor, wanted: QueueFilter) -> bool:
    """A district's part of what waits is found from its sites, and not from the whole queue."""
    sees_all = area_scope(actor, Permission.READ_QUEUE).compare(true())
    return wanted.state is State.SUBMITTED and not sees_all


def _scope(db: Dated, actor: Actor, wanted: QueueFilter) -> ColumnElement[bool]:
    if not _starts_from_own_sites(actor, wanted):
        return declaration_scope(db, actor, Permission.READ_QUEUE)
    own_areas = select(Area.code).where(area_scope(actor, Permission.READ_QUEUE))
    sites = select(Facility.id).where(among(Facility.area_code, own_areas), ANY_SITE)
    return Declaration.facility_id.in_(sites.correlate(None))


@built_once
def _areas_with_sites(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    # Asked for equality, PostgreSQL may read every site to learn that a region has none of its own.
    onwards = select(Facility.area_code).filter_by(merged_into=None)
    first = onwards.where(Facility.area_code >= Area.code).order_by(Facility.area_code).limit(1)
    has_sites = area_scope(actor, Permission.READ_QUEUE) & (first.scalar_subquery() == Area.code)
    return select(Area.code, Area.name, Area.parent_code, has_sites).order_by(Area.name)


def _matching(
    columns: Select[*tuple[Any, ...]], conditions: list[ColumnElement[bool]]
) -> Select[*tuple[Any, ...]]:
    # Every declaration has its site, so it is joined only where something reads it. An outer join
    # keeps the database from starting with the sites.
    rows = columns.where(*conditions)
    is_read = Facility.__table__ in rows.get_final_froms()
    return rows.outerjoin_from(Declaration, Facility) if is_read else rows


def _conditions(db: Dated, actor: Actor, wanted: QueueFilter) -> list[ColumnElement[bool]]:
    require(actor, Permission.READ_QUEUE)
    conditions = [_scope(db, actor, wanted)]
    if wanted.search:
        conditions.append(facility_matches(wanted.search))
    if wanted.year is not None:
        conditions.append(Declaration.year == wanted.year)
    if wanted.state is not None:
        conditions.append(Declaration.state == wanted.state)
    if wanted.area_code:
        conditions.append(lies_in(wanted.area_code))
    if wanted.snap:
        balances = select(RevisionBalance.position).where(LATEST_BALANCE)
        conditions.append(balances.where(RevisionBalance.snap == wanted.snap).exists())
    if wanted.finding == NO_FINDING:
        conditions += [Declaration.doubtful_g == 0, Declaration.finding_codes == ""]
    elif wanted.finding == ANY_FINDING:
        conditions.append(Declaration.finding_codes != "")
    elif wanted.finding:
        conditions.append(
            Declaration.finding_codes.contains(f" {wanted.finding} ", autoescape=True)
        )
    return conditions
