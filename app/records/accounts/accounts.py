"""Create and find accounts."""

import re
from collections.abc import Iterable

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.language.catalogue import Language
from app.records.accounts.passwords import hash_password
from app.records.accounts.roles import Actor, Role
from app.records.accounts.tables import Account, AccountRole
from app.records.audit.events import Event
from app.records.audit.log import record
from app.records.database import Transaction

_EMAIL = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[\w-]+(\.[\w-]+)+")


def read_email(text: str) -> str:
    email = text.strip().lower()
    if len(email) > 254 or not _EMAIL.fullmatch(email):
        raise InputError(msg("Enter an email address such as name@example.org."), field="email")
    return email


def find_account(db: Transaction, email: str) -> Account | None:
    return db.scalar(select(Account).where(Account.email == email.strip().lower()))


def create_account(
    db: Transaction,
    by: Actor | None,
    *,
    email: str,
    name: str,
    roles: Iterable[Role],
    password: str | None = None,
    language: Language = Language.ENGLISH,
) -> Account:
    """The caller has checked that `by` may do this. `None` stands for the command line."""
    email = read_email(email)
    if find_account(db, email):
        raise InputError(
            msg("There is already an account for {email}.", email=email), field="email"
        )
    if not name.strip():
        raise InputError(msg("Enter the person's name."), field="name")
    account = Account(
        email=email,
        name=" ".join(name.split()),
        language=language,
        password_hash=None if password is None else hash_password(password),
        created_at=db.now,
        role_rows=[AccountRole(role=role) for role in set(roles)],
    )
    db.add(account)
    db.flush()
    record(db, Event.ACCOUNT_CREATED, by, email=email, roles=", ".join(sorted(account.roles)))
    return account
