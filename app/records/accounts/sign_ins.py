"""Sign-ins are kept on the server; the browser holds only a random token."""

from datetime import timedelta
from typing import Any

from sqlalchemy import Select, bindparam, delete, func, select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.accounts.accounts import get_account, has_address, lock_account
from app.records.accounts.passwords import password_matches
from app.records.accounts.tokens import hash_token, new_token
from app.records.database import SET_UP, Transaction
from app.records.errors import ConflictError
from app.records.roles import STAFF_ROLES, Actor, Role
from app.records.tables.accounts import Account, AccountRole
from app.records.tables.sign_ins import SignIn

TIME_FOR_CODE = timedelta(minutes=20)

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
"""Gives who is behind a sign-in or an API token, in one query."""
_SIGNED_IN = ACTIVE_PEOPLE.join(SignIn, SignIn.account_id == Account.id).where(
    SignIn.token_hash == bindparam("token_hash"),
    SignIn.expires_at > bindparam("now"),
    ~SignIn.awaits_code,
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


def check_password(db: Transaction, *, email: str, password: str) -> Account:
    """A failure does the same work whether or not the address has an account."""
    usable = has_address(email) & Account.active
    stored = db.scalar(select(Account.password_hash).where(usable))
    if password_matches(password, stored) and (
        account := lock_account(db, usable & (Account.password_hash == stored))
    ):
        return account
    raise InputError(msg("The email address or the password is not right."), field="email")


def needs_code(db: Transaction, account: Account) -> bool:
    return account.has_two_step or must_use_two_step(db, account.roles)


def start_sign_in(db: Transaction, account: Account, *, awaits_code: bool = False) -> str:
    db.execute(delete(SignIn).where(SignIn.account_id == account.id, SignIn.expires_at <= db.now))
    token = new_token()
    lifetime = TIME_FOR_CODE if awaits_code else timedelta(hours=db.settings.sign_in_hours)
    db.add(
        SignIn(
            token_hash=hash_token(token),
            account_id=account.id,
            expires_at=db.now + lifetime,
            awaits_code=awaits_code,
        )
    )
    if not awaits_code:
        account.last_signed_in_at = db.now
    return token


def signed_in_actor(db: Transaction, token: str) -> Actor | None:
    return find_actor(db, _SIGNED_IN, token_hash=hash_token(token), now=db.now)


def account_awaiting_code(db: Transaction, token: str) -> Account | None:
    return db.scalar(
        select(Account)
        .join(SignIn)
        .where(SignIn.token_hash == hash_token(token), SignIn.expires_at > db.now)
        .where(SignIn.awaits_code, Account.active)
    )


def leave_first_step(db: Transaction, account_id: int, token: str) -> Account:
    """Lock the account and spend the token, unless a new password has ended it meanwhile."""
    account = get_account(db, account_id)
    if not end_sign_in(db, token):
        raise ConflictError(msg("This sign-in has ended. Sign in again."))
    return account


def count_sign_ins(db: Transaction, actor: Actor) -> int:
    running = (SignIn.account_id == actor.id, SignIn.expires_at > db.now, ~SignIn.awaits_code)
    return db.execute(select(func.count()).where(*running)).scalar_one()


def end_sign_in(db: Transaction, token: str) -> bool:
    """Whether there was one to end."""
    ended = delete(SignIn).where(SignIn.token_hash == hash_token(token))
    return db.count_changed(ended) > 0


def end_sign_ins(db: Transaction, account_id: int, *, except_token: str = "") -> None:
    kept = hash_token(except_token)
    db.execute(delete(SignIn).where(SignIn.account_id == account_id, SignIn.token_hash != kept))
