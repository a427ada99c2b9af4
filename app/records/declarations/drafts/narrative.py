"""What a draft tells besides its balances: how the plant works, and its reply to the authority."""

from dataclasses import dataclass

from sqlalchemy import select

from app.domain.balance.results import compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.past import add_up
from app.domain.declarations.differences import compare_assessments, compare_attachments
from app.domain.declarations.editing import Conflict, Edit, SharedEntries, Unread, merge
from app.domain.declarations.revision import EarlierYear, FiledAttachment, Narrative
from app.domain.declarations.workflow import Action
from app.domain.errors import RefusalError
from app.records.database import Transaction
from app.records.declarations.action_plans import actions_of
from app.records.declarations.drafts.draft import Draft, note_change
from app.records.declarations.lookup import get_revision
from app.records.declarations.transitions import list_transitions
from app.records.roles import Actor
from app.records.tables.attachments import Attachment
from app.records.tables.declarations import Declaration, Transition

_YEARS_TOLD = 5
PROCESS = "process"


@dataclass(frozen=True, slots=True)
class Correction:
    """The authority's request to correct a revision, which the draft has yet to answer."""

    move: Transition
    reply: str | None

    @property
    def reply_field(self) -> str:
        return _reply_field(self.move)


def asked_correction(db: Transaction, declaration: Declaration) -> Correction | None:
    """It still stands when its answer was signed and then withdrawn."""
    if not declaration.latest_number or not declaration.state.is_editable:
        return None
    for move in list_transitions(db, declaration):
        if move.action in (Action.RETURN, Action.REOPEN) and move.comment:
            return Correction(move, text_of(declaration, _reply_field(move)))
        if move.action in (Action.APPROVE, Action.ENTER, Action.REOPEN):
            break
    return None


def text_of(declaration: Declaration, name: str) -> str | None:
    entry = declaration.texts.values.get(name)
    return entry.text if isinstance(entry, Unread) else entry


def require_readable_texts(declaration: Declaration, correction: Correction | None) -> None:
    for name in (PROCESS, correction and correction.reply_field):
        if name and isinstance(entry := declaration.texts.values.get(name), Unread):
            raise RefusalError(entry.problem)


def save_texts(
    db: Transaction, actor: Actor, declaration: Declaration, edit: Edit
) -> dict[str, Conflict]:
    """`declaration` comes from `open_draft`."""
    merged, conflicts = merge(declaration.texts, edit)
    if merged != declaration.texts:
        declaration.texts = merged
        note_change(db, actor, declaration)
    return conflicts


def set_text(declaration: Declaration, name: str, text: str | None) -> None:
    """For a caller that knows that nobody else is editing. The version stays."""
    others = {key: entry for key, entry in declaration.texts.values.items() if key != name}
    values = others | {name: text} if text else others
    declaration.texts = SharedEntries(values, declaration.texts.writers)


def _reply_field(move: Transition) -> str:
    """Each request has its own, so that an old reply is never sent for a new comment."""
    return f"reply-{move.number}"


def draft_narrative(draft: Draft, correction: Correction | None) -> Narrative:
    return Narrative(
        process=text_of(draft.declaration, PROCESS),
        reply=correction.reply if correction else None,
        earlier_years=_earlier_years(draft.context),
    )


def list_attachments(db: Transaction, declaration: Declaration) -> list[Attachment]:
    """Those of the draft. `declaration` was found for `PREPARE` or `SIGN`."""
    query = select(Attachment).filter_by(declaration_id=declaration.id)
    return list(db.scalars(query.order_by(Attachment.id)))


def draft_attachments(db: Transaction, declaration: Declaration) -> tuple[FiledAttachment, ...]:
    return tuple(
        FiledAttachment(name=each.name, size_bytes=each.size_bytes, sha256=each.sha256)
        for each in list_attachments(db, declaration)
    )


def is_unchanged(db: Transaction, draft: Draft, correction: Correction | None) -> bool:
    """Whether it is the very revision that the authority asked to correct. A reply is no change."""
    if correction is None:
        return False
    declaration = draft.declaration
    filed = get_revision(db, declaration, correction.move.number).content
    return (
        compare_assessments(filed.assessment, draft.assessment).is_empty
        and not compare_attachments(filed.attachments, draft_attachments(db, declaration))
        and filed.actions == actions_of(db, declaration)
        and filed.narrative.process == text_of(declaration, PROCESS)
    )


def _earlier_years(context: CheckContext) -> tuple[EarlierYear, ...]:
    told = []
    for year in sorted(x for x in context.history if x < context.year)[-_YEARS_TOLD:]:
        if balances := context.history[year]:
            totals = add_up([compute_results(each) for each in balances])
            told.append(
                EarlierYear(
                    year=year, purchased_g=totals.purchased_g, emissions_g=totals.emissions_g
                )
            )
        else:
            told.append(EarlierYear(year=year, is_nil=True))
    return tuple(told)
