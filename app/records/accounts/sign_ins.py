"""Sign-ins are kept on the server; the browser holds only a random token."""

from datetime import timedelta

from sqlalchemy import bindparam, delete, select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.accounts.accounts import find_account
from app.records.accounts.passwords import password_matches
from app.records.accounts.roles import Actor
from app.records.accounts.tables import Account, AccountRole, SignIn
from app.records.accounts.tokens import hash_token, new_token
from app.records.database import Transaction

_SIGNED_IN = (
    select(
        Account.id,
        Account.name,
        Account.email,
        Account.language,
        Account.covers_all_areas,
        AccountRole.role,
    )
    .join(SignIn, SignIn.account_id == Account.id)
    .outerjoin(AccountRole)
    .where(
        SignIn.token_hash == bindparam("token_hash"),
        SignIn.expires_at > bindparam("now"),
        Account.active,
    )
)


def check_password(db: Transaction, *, email: str, password: str) -> Account:
    account = find_account(db, email)
    matches = password_matches(password, account.password_hash if account else None)
    if account is None or not matches or not account.active:
        raise InputError(msg("The email address or the password is not right."), field="email")
    return account


def start_sign_in(db: Transaction, account: Account) -> str:
    db.execute(delete(SignIn).where(SignIn.account_id == account.id, SignIn.expires_at <= db.now))
    token = new_token()
    expires_at = db.now + timedelta(hours=db.settings.sign_in_hours)
    db.add(SignIn(token_hash=hash_token(token), account_id=account.id, expires_at=expires_at))
    return token


def signed_in_actor(db: Transaction, token: str) -> Actor | None:
    rows = db.execute(_SIGNED_IN, {"token_hash": hash_token(token), "now": db.now}).all()
    if not rows:
        return None
    return Actor(
        id=rows[0].id,
        name=rows[0].name,
        email=rows[0].email,
        language=rows[0].language,
        covers_all_areas=rows[0].covers_all_areas,
        roles=frozenset(row.role for row in rows if row.role),
    )


def end_sign_in(db: Transaction, token: str) -> None:
    db.execute(delete(SignIn).where(SignIn.token_hash == hash_token(token)))
