"""A declaration's own page: what is left to do on a draft, or where a filed one stands."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.accounts.policy import Permission
from app.records.campaigns.deadlines import deadline_of
from app.records.declarations.drafts import read_draft, set_nil_return
from app.records.declarations.lookup import get_declaration, get_revision, holds_on
from app.records.declarations.transitions import list_transitions
from app.web.access import DeclarationReader, Preparer
from app.web.forms import Text
from app.web.operator.journey import draft_to_show, next_step, overview

router = APIRouter(prefix="/declarations/{declaration_id:int}")


class NilReturnForm(BaseModel):
    reason: Text = ""


@router.get("")
def show_declaration(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    if not holds_on(db, actor, declaration, Permission.PREPARE):
        return visit.redirect(visit.url("show_review", declaration_id=declaration_id))
    transitions = list_transitions(db, declaration)
    shared = {"declaration": declaration, "last_move": transitions[0] if transitions else None}
    if not declaration.state.is_editable:
        revision = get_revision(db, declaration, declaration.latest_number)
        return visit.page("operator/filed.html", **shared, revision=revision)
    draft = read_draft(db, declaration)
    return visit.page(
        "operator/tasks.html",
        **shared,
        draft=draft,
        next_step=next_step(visit, draft),
        deadline=deadline_of(db, facility_id=declaration.facility_id, year=declaration.year),
    )


@router.get("/nil-return")
def show_nil_return(visit: Preparer, declaration_id: int) -> Response:
    if draft := draft_to_show(visit, declaration_id):
        return visit.page("operator/nil_return.html", declaration=draft.declaration)
    return visit.redirect(overview(visit, declaration_id))


@router.post("/nil-return")
def make_nil_return(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        set_nil_return(visit.db, visit.actor, declaration_id, visit.read(NilReturnForm).reason)
        return visit.redirect(visit.url("show_answers", declaration_id=declaration_id))
    return show_nil_return(visit, declaration_id)


@router.post("/nil-return/undo")
def undo_nil_return(visit: Preparer, declaration_id: int) -> Response:
    set_nil_return(visit.db, visit.actor, declaration_id, None)
    return visit.redirect(overview(visit, declaration_id), msg("This is a full declaration again."))
