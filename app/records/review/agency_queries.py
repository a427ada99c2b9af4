"""Second-level checks: the agency queries what was approved, and may set it aside."""

from sqlalchemy import Select, select

from app.domain.declarations.workflow import Action, State
from app.domain.messages import Message, msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope, get_declaration
from app.records.declarations.transitions import move
from app.records.errors import ConflictError, required_text
from app.records.mail.notices import area_inspectors, notify, notify_site, site_and_year
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.review import AgencyQuery

IS_OPEN = AgencyQuery.closed_at.is_(None)


def raise_query(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, text: str
) -> None:
    """The revision goes on counting meanwhile. One query is open at a time."""
    declaration = _counted(db, actor, declaration_id, number)
    text = required_text(text, msg("Say what the inspector should look into."), field="query")
    if declaration.state is not State.APPROVED:
        raise ConflictError(msg("This declaration is being corrected already. Wait for that."))
    if _open_queries(db, declaration):
        raise ConflictError(msg("A query on this declaration is still open. Wait for its answer."))
    db.add(
        AgencyQuery(
            declaration_id=declaration.id,
            number=number,
            text=text,
            asked_by_id=actor.id,
            asked_by_name=actor.name,
            asked_at=db.now,
        )
    )
    record_about(db, Event.QUERIED, actor, declaration, revision=number)
    _tell_staff(
        db,
        area_inspectors(db, declaration.facility.area_code),
        declaration,
        subject=msg("Queried by the agency: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "The agency has a query about {reference}. Answer it, or reopen the declaration.",
            reference=declaration.reference(number),
        ),
    )


def answer_query(db: Transaction, actor: Actor, declaration_id: int, *, answer: str) -> None:
    """The inspector stands by the figures, and says why."""
    declaration = get_declaration(db, actor, declaration_id, Permission.DECIDE, to_change=True)
    answer = required_text(answer, msg("Tell the agency why the figures stand."), field="answer")
    if not close_open_queries(db, actor, declaration, answer=answer):
        raise ConflictError(msg("No query is open. Someone may have answered it already."))


def set_aside(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, reason: str
) -> None:
    """Nothing of this site's year counts until another revision is approved."""
    declaration = _counted(db, actor, declaration_id, number)
    reason = required_text(reason, msg("Say why these figures must not count."))
    move(db, actor, declaration, Action.SET_ASIDE, number=number, comment=reason)
    subject = msg("Set aside: {site}, {year}", **site_and_year(declaration))
    body = msg(
        "The agency has set {reference} aside, so its figures no longer count in the inventory. "
        "Read the reason in the portal.",
        reference=declaration.reference(number),
    )
    notify_site(db, declaration, subject=subject, body=body)
    inspectors = area_inspectors(db, declaration.facility.area_code)
    _tell_staff(db, inspectors, declaration, subject=subject, body=body)


def close_open_queries(
    db: Transaction, actor: Actor, declaration: Declaration, *, answer: str, reopened: bool = False
) -> list[AgencyQuery]:
    """`declaration` was loaded `to_change`."""
    queries = _open_queries(db, declaration)
    for query in queries:
        query.answer, query.reopened = answer, reopened
        query.closed_by_name, query.closed_at = actor.name, db.now
        record_about(db, Event.QUERY_CLOSED, actor, declaration, revision=query.number)
        reference = declaration.reference(query.number)
        _tell_staff(
            db,
            [query.asked_by_id],
            declaration,
            subject=msg("Query answered: {site}, {year}", **site_and_year(declaration)),
            body=msg("The inspector has reopened {reference} for correction.", reference=reference)
            if reopened
            else msg("The inspector has answered your query on {reference}.", reference=reference),
        )
    return queries


def announce_correction(db: Transaction, declaration: Declaration, number: int) -> None:
    """Just before revision `number` is approved: tell those whose query led to it."""
    if number == 1:
        return
    askers = select(AgencyQuery.asked_by_id).filter_by(declaration_id=declaration.id, reopened=True)
    _tell_staff(
        db,
        list(db.scalars(askers)),
        declaration,
        subject=msg("Correction approved: {site}, {year}", **site_and_year(declaration)),
        body=msg(
            "{reference} now counts in place of the figures that you queried.",
            reference=declaration.reference(number),
        ),
    )


def list_queries(db: Transaction, declaration: Declaration) -> list[AgencyQuery]:
    """The newest first. `declaration` was found for `READ_QUEUE`."""
    query = select(AgencyQuery).filter_by(declaration_id=declaration.id)
    return list(db.scalars(query.order_by(AgencyQuery.id.desc())))


@built_once
def queried_declarations(db: Dated, actor: Actor) -> Select[Declaration]:
    """Those with an open query, the longest waiting first."""
    return (
        declarations_in_scope(db, actor, Permission.READ_QUEUE)
        .join(AgencyQuery, AgencyQuery.declaration_id == Declaration.id)
        .where(IS_OPEN)
        .order_by(AgencyQuery.id)
    )


def _counted(db: Transaction, actor: Actor, declaration_id: int, number: int) -> Declaration:
    declaration = get_declaration(
        db, actor, declaration_id, Permission.CHECK_SECOND_LEVEL, to_change=True
    )
    if declaration.counted_number != number:
        raise ConflictError(
            msg(
                "Revision {number} is not the one that counts. Read the page again.",
                number=number,
            )
        )
    return declaration


def _open_queries(db: Transaction, declaration: Declaration) -> list[AgencyQuery]:
    return list(
        db.scalars(select(AgencyQuery).filter_by(declaration_id=declaration.id).where(IS_OPEN))
    )


def _tell_staff(
    db: Transaction,
    account_ids: list[int],
    declaration: Declaration,
    *,
    subject: Message,
    body: Message,
) -> None:
    notify(db, account_ids, subject=subject, body=body, path=f"/review/{declaration.id}")
