"""Personal tokens, with which a script acts as its owner."""

from datetime import timedelta

from sqlalchemy import bindparam, select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.accounts.accounts import get_account, read_name
from app.records.accounts.sign_ins import ACTIVE_PEOPLE, find_actor
from app.records.accounts.tokens import hash_token, new_token
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.roles import Actor
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event
from app.records.tables.sign_ins import ApiToken

MOST_TOKENS = 20
LONGEST_LIFE_DAYS = 365
# Lets a person, or a scanner of leaked secrets, tell what it is.
_PREFIX = "ledger_"

_HOLDER = ACTIVE_PEOPLE.join(ApiToken, ApiToken.account_id == Account.id).where(
    ApiToken.token_hash == bindparam("token_hash"), ApiToken.ends_on >= bindparam("today")
)


def actor_for_token(db: Transaction, token: str) -> Actor | None:
    return find_actor(db, _HOLDER, token_hash=hash_token(token), today=db.today)


def list_tokens(db: Transaction, account_id: int) -> list[ApiToken]:
    return list(db.scalars(select(ApiToken).filter_by(account_id=account_id).order_by(ApiToken.id)))


def create_token(db: Transaction, actor: Actor, *, name: str, days: int) -> str:
    """Gives the token, which cannot be read again."""
    name = read_name(name)
    if not 1 <= days <= LONGEST_LIFE_DAYS:
        raise InputError(
            msg("A token lasts from 1 to {most} days.", most=LONGEST_LIFE_DAYS), field="days"
        )
    held = list_tokens(db, get_account(db, actor.id).id)
    if any(each.name == name for each in held):
        raise InputError(
            msg("You already have a token called {name}. Choose another name.", name=name),
            field="name",
        )
    if len(held) >= MOST_TOKENS:
        raise InputError(msg("You can have {most} tokens. Revoke one first.", most=MOST_TOKENS))
    token = _PREFIX + new_token()
    db.add(
        ApiToken(
            account_id=actor.id,
            name=name,
            token_hash=hash_token(token),
            created_at=db.now,
            ends_on=db.today + timedelta(days=days),
        )
    )
    record(db, Event.TOKEN_CREATED, actor, name=name)
    return token


def revoke_token(db: Transaction, actor: Actor, token_id: int) -> None:
    token = db.get(ApiToken, token_id, with_for_update=True)
    if token is None or token.account_id != actor.id:
        raise NotFoundError
    db.delete(token)
    record(db, Event.TOKEN_REVOKED, actor, name=token.name)


def end_tokens(db: Transaction, actor: Actor | None, account_id: int) -> None:
    """After a reset: whoever had taken the account over may have made one."""
    for token in list_tokens(db, account_id):
        db.delete(token)
        record(db, Event.TOKEN_REVOKED, actor, name=token.name)
