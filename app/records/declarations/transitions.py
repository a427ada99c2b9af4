"""Move a declaration through the workflow, and log the move."""

from sqlalchemy import Select, bindparam, select

from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import TRANSITIONS, Action, acceptance_word
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.kept_sums.keeping import count_again
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration, Revision, Transition

_EVENTS = {
    Action.SIGN: Event.SIGNED,
    Action.WITHDRAW: Event.WITHDRAWN,
    Action.APPROVE: Event.APPROVED,
    Action.RETURN: Event.RETURNED,
    Action.REOPEN: Event.REOPENED,
    Action.SET_ASIDE: Event.SET_ASIDE,
    Action.ENTER: Event.ENTERED_BY_AUTHORITY,
}

_TRANSITIONS = (
    select(Transition)
    .filter_by(declaration_id=bindparam("declaration_id"))
    .order_by(Transition.id.desc())
)


def require_move(declaration: Declaration, action: Action) -> None:
    if (declaration.state, action) not in TRANSITIONS:
        raise ConflictError(
            msg(
                "This cannot be done now, as the declaration's state is “{state}”. "
                "Someone may have acted on it since you opened the page.",
                state=declaration.state.label,
            )
        )


def move(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    action: Action,
    *,
    number: int,
    comment: str | None = None,
    **details: str,
) -> None:
    """`declaration` was loaded `to_change`. `number` is the revision concerned."""
    require_move(declaration, action)
    declaration.state = TRANSITIONS[declaration.state, action]
    if action in (Action.APPROVE, Action.ENTER):
        declaration.counted_number = number
        is_accepted = declaration.accepted_number == number
        details["acceptance"] = acceptance_word(is_accepted, is_vouched=declaration.vouched)
        count_again(db, [declaration.facility_id])
    elif action is Action.SET_ASIDE:
        declaration.counted_number = None
        count_again(db, [declaration.facility_id])
    elif action is Action.WITHDRAW:
        declaration.withdrawn_number = number
    db.add(
        Transition(
            declaration_id=declaration.id,
            number=number,
            action=action,
            account_id=actor.id,
            account_name=actor.name,
            comment=comment,
            at=db.now,
        )
    )
    if comment:
        details["comment"] = comment
    record_about(db, _EVENTS[action], actor, declaration, revision=number, **details)


def standing_signatures(declaration: Declaration) -> Select[Revision]:
    """The signed revisions that were not withdrawn, the oldest first."""
    withdrawn = select(Transition.number).filter_by(
        declaration_id=declaration.id, action=Action.WITHDRAW
    )
    signed = select(Revision).filter_by(declaration_id=declaration.id, origin=Origin.SIGNED)
    return signed.where(Revision.number.not_in(withdrawn)).order_by(Revision.number)


def list_transitions(db: Transaction, declaration: Declaration) -> list[Transition]:
    """The newest first."""
    return list(db.scalars(_TRANSITIONS, {"declaration_id": declaration.id}))
