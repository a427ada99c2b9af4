"""An inspector approves a submitted revision, returns it, or reopens an approved one."""

from collections.abc import Mapping

from sqlalchemy import select

from app.domain.checks.causes import says_something
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.rescreening import doubt_codes, rescreen
from app.domain.declarations.revision import FiledAttachment, Origin
from app.domain.declarations.workflow import Action, State
from app.domain.errors import InputError, RefusalError
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.drafts.new_draft import resume_draft
from app.records.declarations.lookup import get_declaration, latest_revision
from app.records.declarations.revisions.writing import add_revision
from app.records.declarations.transitions import move, require_move
from app.records.errors import ConflictError, ForbiddenError, required_text
from app.records.mail.notices import notify_site, site_and_year
from app.records.policy import Permission
from app.records.review.agency_queries import announce_correction, close_open_queries
from app.records.review.effects import Scales, effect_columns, why_deliberate
from app.records.review.to_read import REASONS_TO_READ, TO_READ
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, Revision
from app.records.tables.facilities import Facility

LARGEST_BATCH = 200


def approve(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    *,
    number: int,
    comment: str | None = None,
    insist: bool = False,
) -> Declaration:
    """A likely slip, or a large effect, calls for a `comment` on why the figures are right.

    With `insist` it is refused without one. Otherwise the question is recorded as unanswered.
    """
    declaration = decide_on(db, actor, declaration_id, number)
    require_independence(actor, declaration)
    require_move(declaration, Action.APPROVE)
    why, is_vouched = _weigh(db, declaration), says_something(comment or "")
    if why and insist and not is_vouched:
        problem = msg("{why} To approve it, say in a few words why the figures are right.", why=why)
        raise InputError(problem, field="comment")
    details = {"reason": "unanswered"} if why and not is_vouched else {}
    announce_correction(db, declaration, number)
    declaration.accepted_number, declaration.vouched = None if details else number, is_vouched
    move(db, actor, declaration, Action.APPROVE, number=number, comment=comment, **details)
    notify_site(
        db,
        declaration,
        subject=msg("Approved: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The authority has approved {reference}. You have nothing more to do.",
            reference=declaration.reference(number),
        ),
    )
    return declaration


def return_for_correction(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, comment: str
) -> Declaration:
    declaration = _hand_back(db, actor, declaration_id, Action.RETURN, number, comment)
    notify_site(
        db,
        declaration,
        subject=msg("Returned for correction: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The authority has returned {reference}. "
            "Read the comment in the portal, correct the declaration and sign it again.",
            reference=declaration.reference(number),
        ),
    )
    return declaration


def reopen(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, comment: str
) -> Declaration:
    """The approved revision goes on counting until another is approved."""
    declaration = _hand_back(db, actor, declaration_id, Action.REOPEN, number, comment)
    close_open_queries(db, actor, declaration, answer=comment.strip(), reopened=True)
    notify_site(
        db,
        declaration,
        subject=msg("Reopened: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The authority has reopened {reference}. "
            "Read the reason in the portal, correct the declaration and sign it again.",
            reference=declaration.reference(number),
        ),
    )
    return declaration


def put_in_force(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    assessment: Assessment,
    *,
    reason: str,
    attachments: tuple[FiledAttachment, ...] = (),
    late: bool = False,
) -> Revision:
    """A revision by the authority counts at once, and answers the agency's open query."""
    revision = add_revision(
        db,
        actor,
        declaration,
        assessment,
        origin=Origin.AUTHORITY,
        attachments=attachments,
        late=late,
        note=reason,
    )
    if declaration.accepted_number == declaration.counted_number:
        declaration.accepted_number = revision.number
    move(
        db,
        actor,
        declaration,
        Action.ENTER,
        number=revision.number,
        comment=reason,
        hash=revision.hash,
    )
    close_open_queries(db, actor, declaration, answer=reason)
    return revision


def decide_on(db: Transaction, actor: Actor, declaration_id: int, number: int) -> Declaration:
    """The declaration, locked, if `number` is still its latest revision."""
    declaration = get_declaration(db, actor, declaration_id, Permission.DECIDE, to_change=True)
    require_latest(declaration, number)
    return declaration


def require_latest(declaration: Declaration, number: int) -> None:
    if number != declaration.latest_number:
        raise ConflictError(
            msg(
                "Revision {latest} has replaced the one that you read. Read it before you decide.",
                latest=declaration.latest_number,
            )
        )


def require_independence(actor: Actor, declaration: Declaration) -> None:
    if actor.id in declaration.preparer_ids:
        raise ForbiddenError(
            msg("You prepared or signed this declaration, so another inspector must approve it.")
        )


def approve_together(db: Transaction, actor: Actor, numbers: Mapping[int, int]) -> None:
    """Where there is nothing in them to read. It is all of them or none.

    `numbers` has the revision that was listed, by declaration.
    """
    if not 0 < len(numbers) <= LARGEST_BATCH:
        raise InputError(msg("Tick from 1 to {most} declarations to approve.", most=LARGEST_BATCH))
    # Always in one order, so that two batches cannot each wait for the other.
    for declaration_id, number in sorted(numbers.items()):
        declaration = get_declaration(db, actor, declaration_id, Permission.DECIDE, to_change=True)
        if declaration.state is State.APPROVED and declaration.counted_number == number:
            # A second click must not report that nothing was approved.
            continue
        try:
            require_latest(declaration, number)
            _require_clean(db, declaration)
            approve(db, actor, declaration_id, number=number)
        except RefusalError as error:
            raise ConflictError(
                msg(
                    "Nothing was approved, because of {site}, {year}. {cause}",
                    site=declaration.facility.name,
                    year=declaration.year,
                    cause=error.message,
                )
            ) from error


def _require_clean(db: Transaction, declaration: Declaration) -> None:
    """The queue can lag behind the checks, so they run again here."""
    filed = latest_revision(db, declaration).content.assessment
    if filed.nil_reason is not None:
        raise RefusalError(msg("It is a nil return. Open it, and read its reason."))
    if doubt_codes(filed, rescreen(filed, check_context(db, declaration))):
        raise RefusalError(msg("It has findings. Open it, and read them."))
    to_read = select(TO_READ).join_from(Declaration, Facility)
    if why := db.scalar(to_read.where(Declaration.id == declaration.id)):
        raise RefusalError(msg("{why} Open it, and decide there.", why=REASONS_TO_READ[why]))


def _weigh(db: Transaction, declaration: Declaration) -> Message | None:
    """Keep the effect as it stands at the decision, and say why that needs a reason."""
    filed = latest_revision(db, declaration).content.assessment
    context = check_context(db, declaration)
    today = rescreen(filed, context)
    effect = Scales(db, declaration.year).effect(
        declaration.facility_id, today, is_counted=declaration.counted_number is not None
    )
    declaration.doubtful_g = today.doubtful_g
    for name, value in effect_columns(effect, today.doubtful_g).items():
        setattr(declaration, name, value)
    return why_deliberate(today, effect, context.thresholds)


def _hand_back(
    db: Transaction, actor: Actor, declaration_id: int, action: Action, number: int, comment: str
) -> Declaration:
    declaration = decide_on(db, actor, declaration_id, number)
    comment = required_text(comment, msg("Tell the operator what to correct."), field="comment")
    move(db, actor, declaration, action, number=number, comment=comment)
    resume_draft(db, declaration)
    return declaration
