"""Undo a start or a signature that was a mistake."""

from sqlalchemy import delete

from app.domain.declarations.workflow import Action, State
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.drafts.draft import open_draft
from app.records.declarations.drafts.new_draft import resume_draft
from app.records.declarations.lookup import get_declaration
from app.records.declarations.transitions import move
from app.records.errors import ConflictError, required_text
from app.records.mail.notices import (
    notify_inspectors,
    notify_site,
    site_and_year,
)
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.schema import all_tables
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration


def discard_draft(db: Transaction, actor: Actor, declaration_id: int, *, version: int) -> None:
    """The year is as if nobody had started it. `version` is that of the draft that was shown."""
    declaration = open_draft(db, actor, declaration_id)
    if declaration.latest_number:
        raise ConflictError(msg("This declaration has a revision, so it cannot be discarded."))
    if version != declaration.version:
        raise ConflictError(
            msg("Someone has changed the draft since you opened this page. Look at it again.")
        )
    record_about(db, Event.DRAFT_DISCARDED, actor, declaration)
    for table in reversed(all_tables().sorted_tables):
        # What is append-only belongs to a revision, and there is none.
        if table.info.get("append_only"):
            continue
        for key in table.foreign_keys:
            if key.column.table is Declaration.__table__:
                db.execute(delete(table).where(key.parent == declaration.id))
    db.delete(declaration)


def withdraw_revision(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, reason: str
) -> None:
    """The revision stays on record. An earlier one that was approved goes on counting."""
    declaration = get_declaration(db, actor, declaration_id, Permission.SIGN, to_change=True)
    if number != declaration.latest_number:
        raise ConflictError(
            msg(
                "Revision {latest} has replaced the one that you read.",
                latest=declaration.latest_number,
            )
        )
    if declaration.is_withdrawn:
        return
    if declaration.state is not State.SUBMITTED:
        raise ConflictError(
            msg("The authority has already decided on this revision, so it cannot be withdrawn.")
        )
    reason = required_text(reason, msg("Say why you withdraw it. The inspector reads this."))
    move(db, actor, declaration, Action.WITHDRAW, number=number, comment=reason)
    resume_draft(db, declaration)
    subject = msg("Withdrawn: {site}, {year}", **site_and_year(declaration))
    body = msg(
        "{signer} has withdrawn {reference}. It is a draft again, and is not filed until it is "
        "signed.",
        signer=actor.name,
        reference=declaration.reference(number),
    )
    notify_site(db, declaration, subject=subject, body=body)
    path = f"/declarations/{declaration.id}"
    notify_inspectors(db, declaration.facility, subject=subject, body=body, path=path)
