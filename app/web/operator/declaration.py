"""A declaration's own page, and what is done to it whole: a nil return, discarding, withdrawal."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.declarations.workflow import State
from app.domain.messages import msg
from app.records.campaigns.deadlines import deadline_of
from app.records.declarations.drafts.draft import (
    assess_nil_return,
    open_draft,
    read_draft,
    set_nil_return,
)
from app.records.declarations.drafts.narrative import (
    PROCESS,
    asked_correction,
    draft_attachments,
    set_text,
    text_of,
)
from app.records.declarations.lookup import get_declaration, holds_on, latest_revision
from app.records.declarations.signing import sign_nil_return
from app.records.declarations.taking_back import discard_draft, withdraw_revision
from app.records.declarations.transitions import list_transitions
from app.records.policy import Permission
from app.records.review.amendments import awaits_own_figures, pending_amendment
from app.records.review.questions import count_questions
from app.records.review.waivers import list_waivers
from app.records.tables.questions import ThreadState
from app.web.access import DeclarationReader, Preparer, Signer
from app.web.forms import Serial, Text
from app.web.operator.journey import draft_to_show, find_draft, next_step
from app.web.operator.signing import read_signature, signature_values

router = APIRouter(prefix="/declarations/{declaration_id:int}")


class NilReturnForm(BaseModel):
    reason: Text = ""
    explanation: Text = ""
    reply: Text = ""
    sign: bool = False


@router.get("")
def show_declaration(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    if not holds_on(db, actor, declaration, Permission.PREPARE):
        return visit.go_to("show_review")
    transitions = list_transitions(db, declaration)
    shared = {
        "declaration": declaration,
        "last_move": transitions[0] if transitions else None,
        "correction": asked_correction(db, declaration),
        "question_count": count_questions(db, declaration)[ThreadState.ASKED],
    }
    if not declaration.state.is_editable:
        revision = latest_revision(db, declaration)
        return visit.page(
            "operator/filed.html",
            **shared,
            revision=revision,
            may_sign=holds_on(db, actor, declaration, Permission.SIGN),
            awaits_own_figures=awaits_own_figures(db, declaration),
            pending_amendment=pending_amendment(db, declaration),
        )
    draft = read_draft(db, declaration)
    return visit.page(
        "operator/tasks.html",
        **shared,
        draft=draft,
        process=text_of(declaration, PROCESS),
        waivers=list_waivers(db, declaration, draft),
        attachments=draft_attachments(db, declaration),
        next_step=next_step(visit, draft),
        deadline=deadline_of(db, facility_id=declaration.facility_id, year=declaration.year),
    )


@router.get("/nil-return")
def show_nil_return(visit: Preparer, declaration_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    nil = assess_nil_return(draft.declaration, draft.context)
    return visit.page(
        "operator/nil_return.html",
        **signature_values(visit, replace(draft, assessment=nil, parts=[])),
        warnings=nil.warnings,
    )


@router.post("/nil-return")
def make_nil_return(visit: Preparer, declaration_id: int) -> Response:
    """One sentence needs no page of answers to check, so it can be signed on the spot."""
    db, actor = visit.db, visit.actor
    with visit.attempt():
        form = visit.read(NilReturnForm)
        if not form.sign:
            set_nil_return(db, actor, declaration_id, form.reason, explanation=form.explanation)
            declaration = open_draft(db, actor, declaration_id)
            if "reply" in visit.form and (correction := asked_correction(db, declaration)):
                set_text(declaration, correction.reply_field, form.reply)
            return visit.go_to("show_declaration")
        version, answers = read_signature(visit)
        revision = sign_nil_return(
            db,
            actor,
            declaration_id,
            reason=form.reason,
            explanation=form.explanation,
            version=version,
            answers=answers,
        )
        return visit.go_to("show_receipt", number=revision.number)
    return show_nil_return(visit, declaration_id)


@router.post("/nil-return/undo")
def undo_nil_return(visit: Preparer, declaration_id: int) -> Response:
    set_nil_return(visit.db, visit.actor, declaration_id, None)
    return visit.go_to("show_declaration", msg("This is a full declaration again."))


class DiscardForm(BaseModel):
    version: Serial


class WithdrawalForm(BaseModel):
    number: Serial
    reason: Text = ""


@router.get("/discard")
def show_discard(visit: Preparer, declaration_id: int) -> Response:
    draft = find_draft(visit, declaration_id)
    if not visit.errors and (draft is None or draft.declaration.latest_number):
        return visit.go_to("show_declaration")
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return visit.page(
        "operator/discard.html",
        declaration=declaration,
        parts=draft.parts if draft else [],
        attachments=draft_attachments(visit.db, declaration),
    )


@router.post("/discard")
def discard(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        version = visit.read(DiscardForm).version
        discard_draft(visit.db, visit.actor, declaration_id, version=version)
        return visit.go_to("show_my_sites", msg("The draft is discarded."))
    return show_discard(visit, declaration_id)


@router.get("/withdraw")
def show_withdrawal(visit: Signer, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.SIGN)
    if not visit.errors and declaration.state is not State.SUBMITTED:
        return visit.go_to("show_declaration")
    deadline = deadline_of(visit.db, facility_id=declaration.facility_id, year=declaration.year)
    return visit.page("operator/withdrawal.html", declaration=declaration, deadline=deadline)


@router.post("/withdraw")
def withdraw(visit: Signer, declaration_id: int) -> Response:
    with visit.attempt():
        form = visit.read(WithdrawalForm)
        withdraw_revision(
            visit.db, visit.actor, declaration_id, number=form.number, reason=form.reason
        )
        return visit.go_to(
            "show_declaration", msg("The submission is withdrawn, and is a draft again.")
        )
    return show_withdrawal(visit, declaration_id)
