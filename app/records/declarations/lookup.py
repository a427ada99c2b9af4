"""Find declarations and revisions within a person's scope."""

from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm import contains_eager, undefer

from app.domain.declarations.workflow import State
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.errors import ConflictError, or_not_found
from app.records.policy import Permission, declaration_scope, require
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.declarations import Declaration, Revision


@built_once
def declarations_in_scope(
    db: Dated, actor: Actor, permission: Permission, *, of_one_site: bool = False
) -> Select[Declaration]:
    """Each comes with its facility."""
    return (
        select(Declaration)
        .join(Declaration.facility)
        .options(contains_eager(Declaration.facility))
        .where(declaration_scope(db, actor, permission, of_one_site=of_one_site))
    )


def readable_declarations(
    db: Transaction,
    actor: Actor,
    *,
    facility_id: str | None = None,
    year: int | None = None,
    state: State | None = None,
) -> Select[Declaration]:
    """By id, so that one started meanwhile shifts no page."""
    require(actor, Permission.READ_DECLARATION)
    wanted = {"facility_id": facility_id, "year": year, "state": state}
    conditions = (getattr(Declaration, k) == x for k, x in wanted.items() if x is not None)
    query = declarations_in_scope(db, actor, Permission.READ_DECLARATION)
    return query.where(*conditions).order_by(Declaration.id)


def get_declaration(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    permission: Permission,
    *,
    to_change: bool = False,
) -> Declaration:
    """`to_change` locks the row, so that changes to one declaration happen one after another."""
    require(actor, permission)
    query = _one_in_scope(db, actor, permission, to_change=to_change)
    declaration = or_not_found(db.scalar(query, {"declaration_id": declaration_id}))
    if to_change and declaration.facility.merged_into:
        raise ConflictError(
            msg(
                "This declaration gave way to another when its site was merged into {site}. "
                "Work on that one.",
                site=declaration.facility.merged_into,
            )
        )
    return declaration


def holds_on(
    db: Transaction, actor: Actor, declaration: Declaration, permission: Permission
) -> bool:
    """Whether a page should offer something that needs this permission."""
    query = _one_in_scope(db, actor, permission, to_change=False)
    return db.scalar(query, {"declaration_id": declaration.id}) is not None


def get_revision(db: Transaction, declaration: Declaration, number: int) -> Revision:
    return or_not_found(
        db.get(Revision, (declaration.id, number), options=[undefer(Revision.content_json)])
    )


def readable_revision(
    db: Transaction, actor: Actor, declaration_id: int, number: int
) -> tuple[Declaration, Revision]:
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    return declaration, get_revision(db, declaration, number)


def latest_revision(db: Transaction, declaration: Declaration) -> Revision:
    return get_revision(db, declaration, declaration.latest_number)


def list_revisions(db: Transaction, declaration: Declaration) -> list[Revision]:
    """The newest first."""
    query = select(Revision).filter_by(declaration_id=declaration.id)
    return list(db.scalars(query.order_by(Revision.number.desc())))


@built_once
def _one_in_scope(
    db: Dated, actor: Actor, permission: Permission, *, to_change: bool
) -> Select[Declaration]:
    query = declarations_in_scope(db, actor, permission, of_one_site=True)
    query = query.where(Declaration.id == bindparam("declaration_id"))
    if to_change:
        return query.with_for_update(of=Declaration).execution_options(populate_existing=True)
    return query
