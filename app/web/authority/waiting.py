"""What else waits for an inspector, beside the queue itself."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from sqlalchemy import Select

from app.domain.messages import Message, msg
from app.records.errors import NotFoundError
from app.records.review.queries import queried_declarations
from app.web.access import QueueReader
from app.web.paging import PageNumber, page_of
from app.web.visit import Visit

router = APIRouter()

_SHOWN = 3


@dataclass(frozen=True, slots=True)
class _Kind:
    title: Message
    declarations: Select[Any]
    route: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Pile:
    title: Message
    links: list[tuple[Message, str]]
    rest_address: str | None
    """Where to see them all, if there are more than these."""


def other_work(visit: Visit) -> list[Pile]:
    piles = []
    for name, kind in _kinds(visit).items():
        first = visit.db.scalars(kind.declarations.limit(_SHOWN + 1)).all()
        rest = visit.url("show_waiting", kind=name) if len(first) > _SHOWN else None
        links = [_link(visit, kind, declaration) for declaration in first[:_SHOWN]]
        piles.append(Pile(title=kind.title, links=links, rest_address=rest))
    return [pile for pile in piles if pile.links]


@router.get("/review/waiting")
def show_waiting(
    visit: QueueReader, kind: Annotated[str, Query(max_length=20)] = "queries", page: PageNumber = 1
) -> Response:
    chosen = _kinds(visit).get(kind)
    if chosen is None:
        raise NotFoundError
    listed = page_of(visit.db, chosen.declarations, page)
    return visit.page(
        "authority/waiting.html",
        title=chosen.title,
        page=listed,
        links=[_link(visit, chosen, declaration) for declaration in listed.items],
    )


def _kinds(visit: Visit) -> dict[str, _Kind]:
    db, actor = visit.db, visit.actor
    return {
        "queries": _Kind(
            msg("Queries from the agency"), queried_declarations(db, actor), "show_review"
        ),
    }


def _link(visit: Visit, kind: _Kind, declaration: Any) -> tuple[Message, str]:
    label = msg("{site}, {year}", site=declaration.facility.name, year=declaration.year)
    return label, visit.url(kind.route, declaration_id=declaration.id)
