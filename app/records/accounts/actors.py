"""Find who is behind a sign-in or an API token, in one query."""

from typing import Any

from sqlalchemy import Select, select

from app.records.database import SET_UP, Transaction
from app.records.roles import STAFF_ROLES, Actor, Role
from app.records.tables.accounts import Account, AccountRole

ACTIVE_PEOPLE = (
    select(
        Account.id,
        Account.name,
        Account.email,
        Account.language,
        Account.covers_all_areas,
        Account.totp_secret.is_not(None).label("has_two_step"),
        AccountRole.role,
        *SET_UP,
    )
    .select_from(Account)
    .outerjoin(AccountRole)
    .where(Account.active)
)


def must_use_two_step(db: Transaction, roles: frozenset[Role]) -> bool:
    return db.settings.require_two_step and not roles.isdisjoint(STAFF_ROLES)


def find_actor(db: Transaction, query: Select[*tuple[Any, ...]], **bound: object) -> Actor | None:
    """`query` narrows `ACTIVE_PEOPLE` to one. Staff who owe a second factor count as nobody."""
    db.flush()
    if rows := db.connection().execute(query, bound).all():
        db.note_set_up(rows[0])
    roles = frozenset(row.role for row in rows if row.role)
    if not rows or (must_use_two_step(db, roles) and not rows[0].has_two_step):
        return None
    return Actor(
        id=rows[0].id,
        name=rows[0].name,
        email=rows[0].email,
        language=rows[0].language,
        covers_all_areas=rows[0].covers_all_areas,
        roles=roles,
    )
