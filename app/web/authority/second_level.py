"""After approval: the agency's query and its answer, setting aside, and moving a balance."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.domain.reference.plant_activities import find_plant_activity
from app.records.declarations.lookup import get_declaration, latest_revision
from app.records.policy import Permission
from app.records.review.activity_moves import can_move_balances, move_balance
from app.records.review.agency_queries import answer_query, raise_query, set_aside
from app.web.access import Inspector, SecondChecker
from app.web.authority.decision import show_review
from app.web.authority.queue_filter import Wanted, filter_query
from app.web.filings.revisions import filed_balance
from app.web.forms import Serial, Text
from app.web.operator.activities import ActivityForm, activity_groups

router = APIRouter(prefix="/review/{declaration_id:int}")


class QueryForm(BaseModel):
    number: Serial
    query: Text = ""


class AnswerForm(BaseModel):
    answer: Text = ""


class SetAsideForm(BaseModel):
    number: Serial
    reason: Text = ""


class MoveForm(ActivityForm):
    number: Serial
    reason: Text = ""


@router.post("/query")
def query_declaration(visit: SecondChecker, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        form = visit.read(QueryForm)
        raise_query(visit.db, visit.actor, declaration_id, number=form.number, text=form.query)
        news = msg("The query is with the inspectors. The figures count meanwhile.")
        return visit.go_to("show_review", news, **filter_query(wanted))
    return show_review(visit, declaration_id, wanted)


@router.post("/answer")
def answer_agency_query(visit: Inspector, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        answer_query(visit.db, visit.actor, declaration_id, answer=visit.read(AnswerForm).answer)
        return visit.go_to("show_review", msg("The query is closed."), **filter_query(wanted))
    return show_review(visit, declaration_id, wanted)


@router.post("/set-aside")
def set_revision_aside(visit: SecondChecker, declaration_id: int, wanted: Wanted) -> Response:
    with visit.attempt():
        form = visit.read(SetAsideForm)
        set_aside(visit.db, visit.actor, declaration_id, number=form.number, reason=form.reason)
        news = msg("The revision is set aside, and no longer counts.")
        return visit.go_to("show_review", news, **filter_query(wanted))
    return show_review(visit, declaration_id, wanted)


@router.get("/balances/{position:int}/activity")
def show_balance_move(visit: Inspector, declaration_id: int, position: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.DECIDE)
    assessed = filed_balance(latest_revision(visit.db, declaration), position)
    balance = assessed.balance
    return visit.page(
        "authority/move.html",
        declaration=declaration,
        assessed=assessed,
        can_move=can_move_balances(declaration),
        groups=activity_groups(),
        current=find_plant_activity(balance.snap, balance.ied_activity, balance.ied_variant),
    )


@router.post("/balances/{position:int}/activity")
def move_balance_to_activity(visit: Inspector, declaration_id: int, position: int) -> Response:
    with visit.attempt():
        form = visit.read(MoveForm)
        move_balance(
            visit.db,
            visit.actor,
            declaration_id,
            number=form.number,
            position=position,
            activity=form.chosen,
            installation=form.installation,
            reason=form.reason,
        )
        return visit.go_to(
            "show_review", msg("The balance is moved, and counts under its new activity.")
        )
    return show_balance_move(visit, declaration_id, position)
