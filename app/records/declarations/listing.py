"""All the declarations that a person may read."""

from sqlalchemy import Select

from app.domain.declarations.workflow import State
from app.records.accounts.policy import Permission, require
from app.records.accounts.roles import Actor
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope
from app.records.declarations.tables import Declaration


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
