"""The page on which an inspector decides."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.checks.causes import says_something
from app.domain.declarations.differences import compare_revisions
from app.domain.messages import Message, msg
from app.records.declarations.action_plans import list_actions
from app.records.review.activity_moves import can_move_balances
from app.records.review.amendments import pending_amendment
from app.records.review.decisions import approve, reopen, return_for_correction
from app.records.review.dossier import read_dossier
from app.records.review.questions import read_discussion
from app.records.tables.declarations import Declaration
from app.serving.table_downloads import TableFormat
from app.web.access import Inspector, QueueReader
from app.web.authority.charts import CHART_HEADERS, chart_rows, history_chart, peer_places
from app.web.authority.queue_filter import SortedQueue, Wanted, filter_query, next_after
from app.web.forms import Serial, Text
from app.web.visit import Visit

router = APIRouter(prefix="/review/{declaration_id:int}")


class DecisionForm(BaseModel):
    number: Serial
    comment: Text = ""


@router.get("")
def show_review(visit: QueueReader, declaration_id: int, wanted: Wanted) -> Response:
    dossier = read_dossier(visit.db, visit.actor, declaration_id)
    declaration = dossier.declaration
    return visit.page(
        "authority/decision.html",
        dossier=dossier,
        planned=list_actions(visit.db, declaration),
        says_something=says_something,
        declaration=declaration,
        query=filter_query(wanted),
        next_id=next_after(visit, wanted, declaration),
        can_move=can_move_balances(declaration),
        changes=dossier.previous
        and compare_revisions(dossier.previous.content, dossier.revision.content),
        discussion=read_discussion(visit.db, visit.actor, declaration_id),
        amendment=pending_amendment(visit.db, declaration),
        history=history_chart(dossier, visit.wording),
        peer_places=list(peer_places(dossier, visit.wording)),
    )


@router.get("/charts/download")
def download_review_charts(
    visit: QueueReader, declaration_id: int, format: TableFormat = "csv"
) -> Response:
    rows = list(chart_rows(read_dossier(visit.db, visit.actor, declaration_id)))
    return visit.issue_rows("review", CHART_HEADERS, rows, format)


@router.post("/approve")
def approve_declaration(visit: Inspector, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        form = visit.read(DecisionForm)
        done = approve(
            visit.db,
            visit.actor,
            declaration_id,
            number=form.number,
            comment=form.comment or None,
            insist=True,
        )
        news = msg("{site}, {year} is approved.", site=done.facility.name, year=done.year)
        return _go_on(visit, wanted, done, news)
    return show_review(visit, declaration_id, wanted)


@router.post("/return")
def return_declaration(visit: Inspector, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        form = visit.read(DecisionForm)
        done = return_for_correction(
            visit.db, visit.actor, declaration_id, number=form.number, comment=form.comment
        )
        news = msg(
            "{site}, {year} is returned to the operator.", site=done.facility.name, year=done.year
        )
        return _go_on(visit, wanted, done, news)
    return show_review(visit, declaration_id, wanted)


@router.post("/reopen")
def reopen_declaration(visit: Inspector, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        form = visit.read(DecisionForm)
        reopen(visit.db, visit.actor, declaration_id, number=form.number, comment=form.comment)
        news = msg("The declaration is reopened for the operator.")
        return visit.go_to("show_review", news, **filter_query(wanted))
    return show_review(visit, declaration_id, wanted)


def _go_on(visit: Visit, wanted: SortedQueue, done: Declaration, news: Message) -> Response:
    next_id = next_after(visit, wanted, done)
    if next_id is None:
        return visit.go_to("show_queue", news, **filter_query(wanted))
    news = msg("{news} Here is the next in the queue.", news=news)
    return visit.go_to("show_review", news, declaration_id=next_id, **filter_query(wanted))
