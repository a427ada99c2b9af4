"""The queue's filters and order. They travel in the address, so that "next" keeps to them."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Query
from sqlalchemy import Select, and_, case, or_, select

from app.domain.declarations.workflow import State
from app.records.review.queue import QueueFilter, next_in_queue, queue_rows
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.web.forms import Words
from app.web.sorting import Sort, Sortable
from app.web.visit import Visit

_HAS_EFFECT = or_(Declaration.effect_g.is_not(None), Declaration.doubtful_g == 0)
COLUMNS = Sortable(
    words={"name": Facility.name, "submitted": Declaration.submitted_at},
    figures={
        "emissions": Declaration.emissions_g,
        "doubt": Declaration.doubtful_g,
        "effect": case((_HAS_EFFECT, Declaration.effect_size_g)),
    },
    default="-effect",
)
BY_DOUBT = COLUMNS.by("-doubt")
ANY_STATE = "any"

_Year = Annotated[str, Query(pattern="^([0-9]{4})?$")]
_AskedState = Annotated[str, Query(pattern=f"^({'|'.join((*State, ANY_STATE))})?$")]
_Order = Annotated[str, Query(pattern="^(effect|doubt)?$")]


@dataclass(frozen=True, slots=True, kw_only=True)
class SortedQueue(QueueFilter):
    sort: Sort

    @property
    def is_ranked(self) -> bool:
        """By effect or by doubt, the largest first. These two orders have an index."""
        return self.by_doubt or not self.sort.chosen


def sorted_rows(visit: Visit, wanted: SortedQueue) -> Select[*tuple[Any, ...]]:
    rows = queue_rows(visit.db, visit.actor, wanted)
    return rows if wanted.is_ranked else wanted.sort.rows(rows, Declaration.id)


def next_after(visit: Visit, wanted: SortedQueue, after: Declaration) -> int | None:
    """The id of the one that follows. After the last comes the first that was passed over."""
    db = visit.db
    if wanted.is_ranked:
        return next_in_queue(db, visit.actor, wanted, after)
    rows = sorted_rows(visit, wanted)
    value, is_later_tie = wanted.sort.value_in(rows), Declaration.id > after.id
    own = db.scalar(
        select(value).join_from(Declaration, Facility).where(Declaration.id == after.id)
    )
    if own is None:
        later = and_(value.is_(None), is_later_tie)
    else:
        beyond = value < own if wanted.sort.falls else value > own
        later = or_(beyond, value.is_(None), and_(value == own, is_later_tie))
    others = rows.with_only_columns(Declaration.id).where(Declaration.id != after.id).limit(1)
    found: int | None = db.scalar(others.where(later)) or db.scalar(others)
    return found


def _read_filter(
    *,
    sort: Annotated[Sort, COLUMNS.asked()],
    search: Words = "",
    year: _Year = "",
    area: Words = "",
    sector: Words = "",
    state: _AskedState = "",
    finding: Words = "",
    order: _Order = "",
) -> SortedQueue:
    if order == "doubt" and not sort.chosen:
        sort = BY_DOUBT
    return SortedQueue(
        search=search,
        year=int(year) if year else None,
        area_code=area,
        snap=sector,
        state=None if state == ANY_STATE else State(state or State.SUBMITTED),
        finding=finding,
        by_doubt=sort == BY_DOUBT,
        sort=sort,
    )


Wanted = Annotated[SortedQueue, Depends(_read_filter)]


def filter_query(wanted: SortedQueue) -> dict[str, str | int]:
    """The parameters that read back as this filter. Empty for the queue as it first opens."""
    query: dict[str, str | int | None] = {
        "search": wanted.search,
        "year": wanted.year,
        "area": wanted.area_code,
        "sector": wanted.snap,
        "state": None if wanted.state is State.SUBMITTED else wanted.state or ANY_STATE,
        "finding": wanted.finding,
        "order": "doubt" if wanted.by_doubt else None,
        "sort": None if wanted.by_doubt else wanted.sort.chosen,
    }
    return {name: value for name, value in query.items() if value}
