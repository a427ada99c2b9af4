"""The page on which an inspector decides."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.checks.history import earlier_balances
from app.domain.messages import msg
from app.records.accounts.policy import Permission
from app.records.declarations.context import check_context
from app.records.declarations.lookup import get_declaration, get_revision
from app.records.review.decisions import approve, return_for_correction
from app.web.access import Inspector, QueueReader
from app.web.forms import Serial, Text

router = APIRouter(prefix="/review/{declaration_id:int}")


class DecisionForm(BaseModel):
    number: Serial
    comment: Text = ""


@router.get("")
def show_review(visit: QueueReader, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.READ_QUEUE)
    revision = get_revision(visit.db, declaration, declaration.latest_number)
    balances = [each.balance for each in revision.content.assessment.balances]
    return visit.page(
        "authority/decision.html",
        declaration=declaration,
        revision=revision,
        earlier=earlier_balances(balances, check_context(visit.db, declaration)),
    )


@router.post("/approve")
def approve_declaration(visit: Inspector, declaration_id: int) -> Response:
    with visit.attempt():
        form = visit.read(DecisionForm)
        approve(
            visit.db, visit.actor, declaration_id, number=form.number, comment=form.comment or None
        )
        return visit.redirect("/review", msg("The declaration is approved."))
    return show_review(visit, declaration_id)


@router.post("/return")
def return_declaration(visit: Inspector, declaration_id: int) -> Response:
    with visit.attempt():
        form = visit.read(DecisionForm)
        return_for_correction(
            visit.db, visit.actor, declaration_id, number=form.number, comment=form.comment
        )
        return visit.redirect("/review", msg("The declaration is returned to the operator."))
    return show_review(visit, declaration_id)
