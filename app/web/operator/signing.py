"""Check your answers, print the draft, sign, and the receipt."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.checks.history import earlier_balances
from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.filings.plan_document import PrintedPlan, draft_plan
from app.records.declarations.action_plans import actions_of, list_actions
from app.records.declarations.drafts.draft import Draft
from app.records.declarations.drafts.narrative import (
    PROCESS,
    asked_correction,
    draft_attachments,
    draft_narrative,
    is_unchanged,
    text_of,
)
from app.records.declarations.lookup import get_declaration, get_revision, holds_on
from app.records.declarations.revisions.writing import filed_site
from app.records.declarations.signing import SignerAnswers, sign_declaration
from app.records.facilities.terms import details_in
from app.records.installation import letterhead
from app.records.policy import Permission
from app.serving.downloads import download
from app.web.access import Preparer, Signer
from app.web.forms import Serial, Text
from app.web.operator.journey import draft_to_show, next_step
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}")


class SignatureForm(BaseModel):
    version: Serial
    certified: bool = False
    reply: Text = ""
    unchanged: bool = False


def read_signature(visit: Visit) -> tuple[int, SignerAnswers]:
    """The version of the draft that the signer read, and what else they said."""
    form = visit.read(SignatureForm)
    if not form.certified:
        raise InputError(msg("Tick the box to certify the figures."), field="certified")
    reply = form.reply if "reply" in visit.form else None
    return form.version, SignerAnswers(reply=reply, unchanged=form.unchanged)


def signature_values(visit: Visit, draft: Draft) -> dict[str, object]:
    """What a page with a signature needs."""
    db, declaration = visit.db, draft.declaration
    correction = asked_correction(db, declaration)
    return {
        "declaration": declaration,
        "attachments": draft_attachments(db, declaration),
        "may_sign": holds_on(db, visit.actor, declaration, Permission.SIGN),
        "correction": correction,
        "is_unchanged": is_unchanged(db, draft, correction),
    }


@router.get("/answers")
def show_answers(visit: Preparer, declaration_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    return visit.page(
        "operator/answers.html",
        **signature_values(visit, draft),
        draft=draft,
        planned=list_actions(visit.db, draft.declaration),
        earlier=earlier_balances([part.assessed.balance for part in draft.parts], draft.context),
        process=text_of(draft.declaration, PROCESS),
        next_step=next_step(visit, draft),
    )


@router.post("/answers")
def sign(visit: Signer, declaration_id: int) -> Response:
    with visit.attempt():
        version, answers = read_signature(visit)
        revision = sign_declaration(
            visit.db, visit.actor, declaration_id, version=version, answers=answers
        )
        return visit.go_to("show_receipt", number=revision.number)
    return show_answers(visit, declaration_id)


@router.get("/revisions/{number:int}/receipt")
def show_receipt(visit: Preparer, declaration_id: int, number: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    revision = get_revision(visit.db, declaration, number)
    return visit.page("operator/receipt.html", declaration=declaration, revision=revision)


@router.get("/draft/pdf")
def download_draft_plan(visit: Preparer, declaration_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    db, declaration = visit.db, draft.declaration
    facility, year = declaration.facility, declaration.year
    plan = PrintedPlan(
        site=filed_site(facility, details_in(db, facility, year)),
        year=year,
        assessment=draft.assessment,
        narrative=draft_narrative(draft, asked_correction(db, declaration)),
        actions=actions_of(db, declaration),
        attachments=draft_attachments(db, declaration),
        letterhead=letterhead(db),
    )
    pdf = draft_plan(plan, visit.wording, made_at=db.now, synthetic=visit.settings.synthetic)
    return download(pdf, name=f"{year}-{facility.id}-draft.pdf")
