"""How an operator comes to change figures that are approved."""

from sqlalchemy import Select, and_, select

from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import Action, State
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.drafts.new_draft import resume_draft
from app.records.declarations.lookup import declarations_in_scope, get_declaration, list_revisions
from app.records.declarations.transitions import move, require_move
from app.records.errors import ConflictError, required_text
from app.records.mail.notices import (
    notify_inspectors,
    notify_site,
    site_and_year,
)
from app.records.policy import Permission
from app.records.review.decisions import reopen
from app.records.review.requests import NOT_WAITING, decide
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.review import AmendmentRequest

# A request ends by itself when its revision is reopened or replaced in some other way.
_PENDING = and_(
    AmendmentRequest.declaration_id == Declaration.id,
    AmendmentRequest.number == Declaration.latest_number,
    AmendmentRequest.granted.is_(None),
    Declaration.state == State.APPROVED,
)


def list_amendments(db: Transaction, declaration: Declaration) -> list[AmendmentRequest]:
    """The newest first."""
    query = select(AmendmentRequest).filter_by(declaration_id=declaration.id)
    return list(db.scalars(query.order_by(AmendmentRequest.id.desc())))


def pending_amendment(db: Transaction, declaration: Declaration) -> AmendmentRequest | None:
    query = select(AmendmentRequest).join(Declaration, _PENDING)
    return db.scalar(query.where(Declaration.id == declaration.id))


@built_once
def pending_amendments(db: Dated, actor: Actor) -> Select[Declaration, AmendmentRequest]:
    """The oldest first. Each declaration comes with its facility."""
    return (
        declarations_in_scope(db, actor, Permission.DECIDE)
        .add_columns(AmendmentRequest)
        .join(AmendmentRequest, _PENDING)
        # Or SQLite would look for a request in every declaration of the inspector's areas.
        .where(Declaration.id.in_(select(AmendmentRequest.declaration_id)))
        .order_by(AmendmentRequest.id)
    )


def request_amendment(
    db: Transaction, actor: Actor, declaration_id: int, *, reason: str
) -> AmendmentRequest:
    declaration = get_declaration(db, actor, declaration_id, Permission.SIGN, to_change=True)
    require_move(declaration, Action.REOPEN)
    reason = required_text(reason, msg("Say what needs to change, and why."))
    if request := pending_amendment(db, declaration):
        if request.reason == reason:
            return request
        raise ConflictError(msg("A request to amend this declaration is already waiting."))
    request = AmendmentRequest(
        declaration_id=declaration.id,
        number=declaration.latest_number,
        reason=reason,
        requested_by_id=actor.id,
        requested_by_name=actor.name,
        requested_at=db.now,
    )
    db.add(request)
    db.flush()
    record_about(
        db, Event.AMENDMENT_REQUESTED, actor, declaration, revision=request.number, comment=reason
    )
    notify_inspectors(
        db,
        declaration.facility,
        subject=msg("Amendment requested: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The operator asks to amend {reference}. Read why in the portal, and decide.",
            reference=declaration.reference(request.number),
        ),
        path=f"/declarations/{declaration.id}/amendment",
    )
    return request


def decide_amendment(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    request_id: int,
    *,
    granted: bool,
    reason: str,
) -> AmendmentRequest:
    declaration = get_declaration(db, actor, declaration_id, Permission.DECIDE, to_change=True)
    request = pending_amendment(db, declaration)
    if request is None or request.id != request_id:
        raise ConflictError(NOT_WAITING)
    reason = decide(db, actor, request, granted=granted, reason=reason)
    if granted:
        reopen(db, actor, declaration.id, number=request.number, comment=reason)
        return request
    record_about(
        db, Event.AMENDMENT_REFUSED, actor, declaration, revision=request.number, comment=reason
    )
    notify_site(
        db,
        declaration,
        subject=msg("Amendment refused: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "{reference} stays as it is. Read the inspector's reason in the portal.",
            reference=declaration.reference(request.number),
        ),
        page="/amendment",
    )
    return request


def awaits_own_figures(db: Transaction, declaration: Declaration) -> bool:
    """Whether the authority's figures stand in for a declaration that the site never filed."""
    return declaration.state is State.APPROVED and all(
        revision.origin is Origin.AUTHORITY for revision in list_revisions(db, declaration)
    )


def start_own_figures(db: Transaction, actor: Actor, declaration_id: int) -> Declaration:
    """A late filing needs no leave. The authority's figures count until it is approved."""
    declaration = get_declaration(db, actor, declaration_id, Permission.PREPARE, to_change=True)
    if declaration.state.is_editable:
        return declaration
    if not awaits_own_figures(db, declaration):
        raise ConflictError(msg("The site has filed for this year. Ask to amend its declaration."))
    move(db, actor, declaration, Action.REOPEN, number=declaration.latest_number)
    resume_draft(db, declaration)
    return declaration
