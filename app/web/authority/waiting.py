"""What else waits for an inspector, beside the queue itself."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from sqlalchemy import CompoundSelect, Select, literal, literal_column, select, union_all

from app.domain.messages import Message, msg, plural
from app.records.errors import or_not_found
from app.records.facilities.access_requests import count_waiting
from app.records.policy import Permission
from app.records.review.agency_queries import queried_declarations
from app.records.review.amendments import pending_amendments
from app.records.review.earlier_years import pending_year_requests
from app.records.review.queue import answered_declarations
from app.records.review.waivers import pending_waivers
from app.records.statements import MOST_KEPT
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.review import WaiverRequest, YearRequest
from app.web.access import QueueReader
from app.web.paging import PageNumber, page_of
from app.web.visit import Visit

router = APIRouter()

_SHOWN = 3


@dataclass(frozen=True, slots=True)
class _Kind:
    title: Message
    query: Select[*tuple[Any, ...]]
    route: str
    parameter: str = "declaration_id"
    target: Any = Declaration.id
    year: Any = Declaration.year
    whole_order: tuple[Any, ...] = ()
    """Of the full list, where the queue has no time to sort it."""

    @property
    def rows(self) -> Select[str, int, int]:
        return _rows(self.query, self.year, self.target)

    def link(self, visit: Visit, site: str, year: int, target: int) -> tuple[Message, str]:
        address = visit.url(self.route, **{self.parameter: target})
        return msg("{site}, {year}", site=site, year=year), address


@lru_cache(MOST_KEPT)
def _rows(query: Select[*tuple[Any, ...]], year: Any, target: Any) -> Select[str, int, int]:
    return query.with_only_columns(Facility.name, year, target)


@lru_cache(MOST_KEPT)
def _heads(*lists: Select[str, int, int]) -> CompoundSelect[*tuple[Any, ...]]:
    """The first rows of each, after its place among `lists`."""
    # Written into the statement, or PostgreSQL would plan it again at each visit.
    firsts = (rows.limit(literal_column(str(_SHOWN + 1))).subquery() for rows in lists)
    return union_all(*(select(literal(place), first) for place, first in enumerate(firsts)))


@dataclass(frozen=True, slots=True)
class Pile:
    title: Message
    links: list[tuple[Message, str]]
    rest_address: str | None = None
    """Where to see them all, if there are more than these."""


def other_work(visit: Visit) -> list[Pile]:
    kinds, piles = _kinds(visit), []
    heads = visit.db.execute(_heads(*(kind.rows for kind in kinds.values()))).all()
    for place, (name, kind) in enumerate(kinds.items()):
        first = [row[1:] for row in heads if row[0] == place]
        rest = visit.url("show_waiting", kind=name) if len(first) > _SHOWN else None
        piles.append(Pile(kind.title, [kind.link(visit, *row) for row in first[:_SHOWN]], rest))
    if requests := count_waiting(visit.db, visit.actor):
        label = plural("{count} request", "{count} requests", count=requests)
        piles.append(Pile(msg("Access to a site"), [(label, visit.url("show_access_requests"))]))
    return [pile for pile in piles if pile.links]


@router.get("/review/waiting")
def show_waiting(
    visit: QueueReader, kind: Annotated[str, Query(max_length=20)] = "queries", page: PageNumber = 1
) -> Response:
    chosen = or_not_found(_kinds(visit).get(kind))
    rows = chosen.rows
    if chosen.whole_order:
        rows = rows.order_by(None).order_by(*chosen.whole_order)
    listed = page_of(visit.db, rows, page)
    links = [chosen.link(visit, *row) for row in listed.items]
    return visit.page("authority/waiting.html", title=chosen.title, page=listed, links=links)


def _kinds(visit: Visit) -> dict[str, _Kind]:
    db, actor = visit.db, visit.actor
    queries = _Kind(
        msg("The agency's open queries"), queried_declarations(db, actor), "show_review"
    )
    if not visit.may(Permission.DECIDE):
        return {"queries": queries}
    return {
        "waivers": _Kind(
            msg("Requests for a waiver"),
            pending_waivers(db, actor),
            "show_waiver",
            "waiver_id",
            WaiverRequest.id,
        ),
        "amendments": _Kind(
            msg("Requests to amend"), pending_amendments(db, actor), "show_amendment"
        ),
        "years": _Kind(
            msg("Requests for an earlier year"),
            pending_year_requests(db, actor),
            "show_year_request",
            "request_id",
            YearRequest.id,
            YearRequest.year,
        ),
        "answers": _Kind(
            msg("Answered questions"),
            answered_declarations(db, actor),
            "show_questions",
            whole_order=(Declaration.submitted_at, Declaration.id),
        ),
        "queries": queries,
    }
