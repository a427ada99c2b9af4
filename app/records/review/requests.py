"""The one rule for deciding on what a site asks: an amendment, a waiver or an earlier year."""

from app.domain.messages import msg
from app.records.database import Transaction
from app.records.errors import ConflictError, required_text
from app.records.roles import Actor
from app.records.tables.review import NamedRequest, WaiverRequest

NOT_WAITING = msg("This request is no longer waiting for a decision.")


def decide(
    db: Transaction,
    actor: Actor,
    request: NamedRequest | WaiverRequest,
    *,
    granted: bool,
    reason: str,
    needs_reason: bool = True,
) -> str:
    """`request` is locked. Returns the reason without the spaces around it."""
    if request.decided_at:
        raise ConflictError(NOT_WAITING)
    if needs_reason:
        required_text(reason, msg("Give the reason for your decision."))
    request.granted, request.decision_reason = granted, reason.strip() or None
    request.decided_at = db.now
    if isinstance(request, NamedRequest):
        request.decided_by_name = actor.name
    else:
        request.decided_by_id = actor.id
    return reason.strip()
