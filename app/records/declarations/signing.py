"""Sign a draft: check it once more, freeze it, and submit it."""

from dataclasses import dataclass, replace

from app.domain.declarations.revision import Origin
from app.domain.declarations.scripted import obstacle_to_scripts
from app.domain.declarations.workflow import Action
from app.domain.errors import InputError, RefusalError
from app.domain.messages import Day, msg
from app.records.campaigns.deadlines import deadline_of
from app.records.database import Transaction
from app.records.declarations.drafts.draft import Draft, note_preparer, read_draft, set_nil_return
from app.records.declarations.drafts.narrative import (
    Correction,
    asked_correction,
    draft_attachments,
    draft_narrative,
    is_unchanged,
    require_readable_texts,
    set_text,
)
from app.records.declarations.lookup import get_declaration
from app.records.declarations.revisions.writing import add_revision
from app.records.declarations.transitions import move, require_move, standing_signatures
from app.records.errors import ConflictError
from app.records.mail.notices import notify_site, site_and_year
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, Revision

_CHANGED = msg("The draft has changed since you opened it. Read it again before you sign.")


@dataclass(frozen=True, slots=True, kw_only=True)
class SignerAnswers:
    """What only a page asks of a signer."""

    reply: str | None = None
    """To the authority's comment. `None` leaves the one that the draft has."""
    unchanged: bool = False
    """The signer knows that nothing was corrected."""


def sign_declaration(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    version: int,
    answers: SignerAnswers | None = None,
) -> Revision:
    """`version` is that of the draft which the signer read. Signing it again changes nothing.

    A script has no `answers`, and is spared the questions that only pages ask.
    """
    declaration = get_declaration(db, actor, declaration_id, Permission.SIGN, to_change=True)
    # An old page must not show a receipt for what has been taken back since.
    if revision := db.scalar(standing_signatures(declaration).filter_by(draft_version=version)):
        return revision
    require_move(declaration, Action.SIGN)
    if version != declaration.version:
        raise ConflictError(_CHANGED)
    draft, correction = read_draft(db, declaration), asked_correction(db, declaration)
    assessment = draft.assessment
    if obstacle := assessment.obstacle if answers else obstacle_to_scripts(assessment):
        raise RefusalError(obstacle)
    if answers and correction:
        correction = _answer(db, draft, correction, answers)
    require_readable_texts(declaration, correction)
    narrative = draft_narrative(draft, correction)

    revision = add_revision(
        db,
        actor,
        declaration,
        assessment,
        origin=Origin.SIGNED,
        attachments=draft_attachments(db, declaration),
        late=_is_late(db, declaration),
        narrative=narrative,
    )
    note_preparer(declaration, actor)
    move(
        db,
        actor,
        declaration,
        Action.SIGN,
        number=revision.number,
        comment=narrative.reply,
        hash=revision.hash,
    )
    notify_site(
        db,
        declaration,
        subject=msg("Receipt: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "{signer} signed and submitted this declaration on {day}. Its reference is "
            "{reference}. You will hear from us when the authority has reviewed it.",
            signer=actor.name,
            day=Day(db.today),
            reference=declaration.reference(revision.number),
        ),
    )
    return revision


def sign_nil_return(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    reason: str,
    version: int,
    explanation: str = "",
    answers: SignerAnswers | None = None,
) -> Revision:
    """In one step. `version` is that of the draft before it became a nil return."""
    declaration = get_declaration(db, actor, declaration_id, Permission.SIGN, to_change=True)
    if declaration.version == version:
        set_nil_return(db, actor, declaration_id, reason, explanation=explanation)
        if answers and read_draft(db, declaration).assessment.unexplained:
            raise InputError(
                msg("Say what became of the activity, or file a full declaration."),
                field="explanation",
            )
    elif declaration.state.is_editable or declaration.nil_reason != reason:
        raise ConflictError(_CHANGED)
    return sign_declaration(db, actor, declaration_id, version=version + 1, answers=answers)


def _answer(
    db: Transaction, draft: Draft, correction: Correction, answers: SignerAnswers
) -> Correction:
    if not answers.unchanged and is_unchanged(db, draft, correction):
        raise InputError(
            msg(
                "Nothing has changed. Correct the declaration, or tick the box to sign it as it is."
            ),
            field="unchanged",
        )
    if answers.reply is None:
        return correction
    set_text(draft.declaration, correction.reply_field, answers.reply)
    return replace(correction, reply=answers.reply or None)


def _is_late(db: Transaction, declaration: Declaration) -> bool:
    """The first signature that was not withdrawn decides, so a correction is never late."""
    first = db.scalar(standing_signatures(declaration).limit(1))
    first_signed_at = first.signed_at if first else db.now
    deadline = deadline_of(db, facility_id=declaration.facility_id, year=declaration.year)
    filed_on = first_signed_at.astimezone(db.installation.time_zone).date()
    return deadline is not None and filed_on > deadline
