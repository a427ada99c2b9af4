"""Links that let someone choose a password: to join, to register, or after forgetting one."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, select

from app.domain.messages import msg
from app.language.catalogue import Language
from app.records.accounts.accounts import (
    create_account,
    has_address,
    lock_account,
    read_name,
    tell_owner,
)
from app.records.accounts.api_tokens import end_tokens
from app.records.accounts.passwords import hash_password
from app.records.accounts.sign_ins import end_sign_ins
from app.records.accounts.throttle import Attempt, forget_attempts
from app.records.accounts.tokens import delete_expired, hash_token, new_token
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.roles import Role
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event
from app.records.tables.sign_ins import PasswordLink
from app.settings import Settings


@dataclass(frozen=True, slots=True)
class OneTimeLink:
    path: str
    expires_at: datetime

    def address(self, settings: Settings) -> str:
        return settings.public_url.rstrip("/") + self.path


class SpentLinkError(ConflictError):
    def __init__(self) -> None:
        super().__init__(msg("This link has expired, or has been used already."))


def make_link(db: Transaction, email: str, *, lifetime: timedelta) -> OneTimeLink:
    token, expires_at = new_token(), db.now + lifetime
    db.add(PasswordLink(token_hash=hash_token(token), email=email, expires_at=expires_at))
    delete_expired(db, PasswordLink.token_hash, PasswordLink.expires_at)
    return OneTimeLink(f"/password?token={token}", expires_at)


def linked_email(db: Transaction, token: str) -> str | None:
    """Whose link this is, if it still works. Looking does not use it up: mail scanners look too."""
    return db.scalar(
        select(PasswordLink.email).where(
            PasswordLink.token_hash == hash_token(token), PasswordLink.expires_at > db.now
        )
    )


def use_link(
    db: Transaction, token: str, *, password: str, name: str, language: Language
) -> Account:
    """An address with no account gets one, which has no site until an inspector grants it."""
    email = linked_email(db, token)
    if email is None:
        raise SpentLinkError
    account = lock_account(db, has_address(email))
    # Of two clicks at once, only one deletes the row.
    spent = delete(PasswordLink).filter_by(token_hash=hash_token(token))
    if not db.count_changed(spent) or (account and not account.active):
        raise SpentLinkError
    if account is None:
        account = create_account(
            db, None, email=email, name=name, roles=[Role.OPERATOR], by_its_owner=True
        )
    if not account.has_joined:
        account.name, account.language = read_name(name), language
    set_password(db, account, password)
    end_tokens(db, account.actor, account.id)
    forget_attempts(db, Attempt.PASSWORD, email=email)
    return account


def set_password(db: Transaction, account: Account, password: str) -> None:
    """Whoever was signed in, or held a link, is no longer let in."""
    if account.has_joined:
        tell_owner(db, account, msg("Your password was changed"))
    account.password_hash = hash_password(password)
    end_sign_ins(db, account.id)
    void_links(db, account.email)
    record(db, Event.PASSWORD_CHANGED, account.actor, email=account.email)


def void_links(db: Transaction, email: str) -> None:
    db.execute(delete(PasswordLink).where(PasswordLink.email == email))
