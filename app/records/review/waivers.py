"""An operator asks to file a balance that does not add up, and an inspector decides."""

from dataclasses import dataclass

from sqlalchemy import Select, select
from sqlalchemy.orm import contains_eager

from app.domain.checks.waivers import is_waivable
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark
from app.domain.declarations.editing import Edit, Writer, fingerprint
from app.domain.declarations.workflow import State
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.drafts.draft import (
    Draft,
    note_preparer,
    open_draft,
    read_draft,
    save_reasons,
)
from app.records.declarations.lookup import latest_revision
from app.records.errors import ConflictError, ForbiddenError, or_not_found, required_text
from app.records.mail.notices import (
    notify_inspectors,
    notify_site,
    site_and_year,
)
from app.records.policy import Permission, facility_scope, require
from app.records.review.requests import decide
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.review import RequestStatus, WaiverRequest


@dataclass(frozen=True, slots=True)
class AskedWaiver:
    request: WaiverRequest
    status: RequestStatus


@dataclass(frozen=True, slots=True)
class Imbalance:
    assessed: AssessedBalance
    remark: FindingRemark


def list_waivers(
    db: Transaction, declaration: Declaration, draft: Draft | None = None
) -> list[AskedWaiver]:
    """The newest first. Pass the draft if it has been read already."""
    if not (requests := _requests(db, declaration)):
        return []
    figures = draft.assessment if draft else _present_figures(db, declaration)
    return [AskedWaiver(each, _status(each, figures)) for each in requests]


def waiver_status(
    db: Transaction, request: WaiverRequest, declaration: Declaration
) -> RequestStatus:
    return _status(request, _present_figures(db, declaration))


def errors_to_waive(db: Transaction, draft: Draft) -> list[Imbalance]:
    """The draft's errors for which a waiver can be asked, and none is waiting."""
    waiting = [each for each in _requests(db, draft.declaration) if each.decided_at is None]
    return [
        each
        for each in _imbalances(draft.assessment)
        if is_waivable(each.remark.finding) and not any(_is_for(x, each) for x in waiting)
    ]


def request_waiver(
    db: Transaction, actor: Actor, declaration_id: int, *, remark_key: str, explanation: str
) -> WaiverRequest:
    """`remark_key` names the error with its figures, so that nobody asks for ones unseen."""
    declaration = open_draft(db, actor, declaration_id)
    draft = read_draft(db, declaration)
    error = next(
        (each for each in _imbalances(draft.assessment) if each.remark.key == remark_key), None
    )
    if error is None or not is_waivable(error.remark.finding):
        raise ConflictError(
            msg("The figures have changed since you opened this page. Read them again.")
        )
    explanation = required_text(
        explanation, msg("Explain why these figures are right."), field="explanation"
    )
    for earlier in _requests(db, declaration):
        if earlier.decided_at is None and _is_for(earlier, error):
            return earlier
        if (
            earlier.decided_at is None
            and _status(earlier, draft.assessment) is RequestStatus.LAPSED
        ):
            _withdraw(db, actor, declaration, earlier)
    request = WaiverRequest(
        declaration_id=declaration.id,
        balance=error.assessed.balance,
        finding=error.remark.finding,
        explanation=explanation,
        requested_by_id=actor.id,
        requested_at=db.now,
    )
    db.add(request)
    db.flush()
    # Once waived the error is a warning, whose reason the operator has just written.
    base = {remark_key: fingerprint(declaration.reasons.values.get(remark_key))}
    reason = Edit(base=base, mine={remark_key: explanation}, writer=Writer(actor.name, "waiver"))
    save_reasons(db, actor, declaration, reason)
    note_preparer(declaration, actor)
    record_about(db, Event.WAIVER_REQUESTED, actor, declaration)
    notify_inspectors(
        db,
        declaration.facility,
        subject=msg("Waiver requested: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The operator asks to file a balance that does not add up. "
            "It cannot sign until you decide."
        ),
        path=f"/waivers/{request.id}",
    )
    return request


def withdraw_waiver(db: Transaction, actor: Actor, declaration_id: int, waiver_id: int) -> None:
    declaration = open_draft(db, actor, declaration_id)
    request = or_not_found(
        next((each for each in _requests(db, declaration) if each.id == waiver_id), None)
    )
    if request.granted is not None:
        raise ConflictError(msg("The inspector has already decided on this request."))
    if request.decided_at is None:
        _withdraw(db, actor, declaration, request)


@built_once
def pending_waivers(db: Dated, actor: Actor) -> Select[WaiverRequest, Declaration]:
    """The oldest first. Each declaration comes with its facility."""
    editable = [state for state in State if state.is_editable]
    return (
        _in_scope(db, actor)
        .where(WaiverRequest.decided_at.is_(None), Declaration.state.in_(editable))
        # Or SQLite would look for a request in every declaration of the inspector's areas.
        .where(Declaration.id.in_(select(WaiverRequest.declaration_id).filter_by(decided_at=None)))
        .order_by(WaiverRequest.id)
    )


def get_waiver(
    db: Transaction, actor: Actor, waiver_id: int, *, to_change: bool = False
) -> tuple[WaiverRequest, Declaration]:
    """For an inspector of the area, even if the declaration was never submitted."""
    require(actor, Permission.DECIDE)
    query = _in_scope(db, actor).where(WaiverRequest.id == waiver_id)
    if to_change:
        # The request is read after the wait for the lock, so that it shows a rival's decision.
        db.execute(query.with_for_update(of=Declaration))
    request, declaration = or_not_found(
        db.execute(query.execution_options(populate_existing=True)).first()
    )
    return request, declaration


def decide_waiver(
    db: Transaction, actor: Actor, waiver_id: int, *, granted: bool, reason: str
) -> WaiverRequest:
    request, declaration = get_waiver(db, actor, waiver_id, to_change=True)
    if actor.id in declaration.preparer_ids:
        raise ForbiddenError(
            msg("You prepared this declaration, so another inspector must decide on its waiver.")
        )
    if granted and waiver_status(db, request, declaration) is RequestStatus.LAPSED:
        raise ConflictError(
            msg("The operator has changed these figures, so a waiver of them would have no effect.")
        )
    reason = decide(db, actor, request, granted=granted, reason=reason)
    event = Event.WAIVER_GRANTED if granted else Event.WAIVER_REFUSED
    record_about(db, event, actor, declaration, comment=reason)
    if granted:
        subject = msg("Waiver granted: {site}, {year}", **site_and_year(declaration))
        body = msg("You can now sign the declaration, as long as these figures do not change.")
    else:
        subject = msg("Waiver refused: {site}, {year}", **site_and_year(declaration))
        body = msg("Read the inspector's reason in the portal, and correct the balance.")
    notify_site(db, declaration, subject=subject, body=body, page="/waivers")
    return request


def _in_scope(db: Dated, actor: Actor) -> Select[WaiverRequest, Declaration]:
    return (
        select(WaiverRequest, Declaration)
        .join(Declaration, Declaration.id == WaiverRequest.declaration_id)
        .join(Declaration.facility)
        .options(contains_eager(Declaration.facility))
        .where(facility_scope(db, actor, Permission.DECIDE))
    )


def _requests(db: Transaction, declaration: Declaration) -> list[WaiverRequest]:
    query = select(WaiverRequest).filter_by(declaration_id=declaration.id)
    return list(db.scalars(query.order_by(WaiverRequest.id.desc())))


def _status(request: WaiverRequest, figures: Assessment) -> RequestStatus:
    stands = request.status in (RequestStatus.WAITING, RequestStatus.GRANTED)
    if stands and not any(_is_for(request, each) for each in _imbalances(figures)):
        return RequestStatus.LAPSED
    return request.status


def _present_figures(db: Transaction, declaration: Declaration) -> Assessment:
    """Staff learn no more of a draft from this than whether a request still fits it."""
    if declaration.state.is_editable:
        return read_draft(db, declaration).assessment
    return latest_revision(db, declaration).content.assessment


def _imbalances(figures: Assessment) -> list[Imbalance]:
    return [
        Imbalance(assessed, remark)
        for assessed in figures.balances
        for remark in assessed.remarks
        if is_waivable(remark.finding) or remark.finding.waived
    ]


def _is_for(request: WaiverRequest, error: Imbalance) -> bool:
    asked, found = request.finding, error.remark.finding
    same_figures = (asked.code, asked.basis) == (found.code, found.basis)
    return same_figures and request.balance.key == error.assessed.balance.key


def _withdraw(
    db: Transaction, actor: Actor, declaration: Declaration, request: WaiverRequest
) -> None:
    """It is closed with no decision."""
    request.decided_by_id, request.decided_at = actor.id, db.now
    record_about(db, Event.WAIVER_WITHDRAWN, actor, declaration)
