"""Create and find accounts, and tell their owners when the way in changes."""

from collections.abc import Iterable

import email_validator
from sqlalchemy import ColumnElement, select

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.language.catalogue import Language
from app.records.accounts.passwords import hash_password
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.mail.notices import notify
from app.records.roles import Actor, Role
from app.records.tables.accounts import Account, AccountRole
from app.records.tables.audit_events import Event

LONGEST_NAME = 200
# An administration's own network may well use these.
for _name in ("local", "test"):
    email_validator.SPECIAL_USE_DOMAIN_NAMES.remove(_name)


def read_email(text: str) -> str:
    if (email := _normal_address(text)) is None:
        raise InputError(msg("Enter an email address such as name@example.org."), field="email")
    return email


def _normal_address(text: str) -> str | None:
    try:
        checked = email_validator.validate_email(text.strip()[:300], check_deliverability=False)
    except email_validator.EmailNotValidError:
        return None
    return checked.normalized.lower()


def read_name(text: str) -> str:
    name = " ".join(text.split())
    if not name or len(name) > LONGEST_NAME:
        raise InputError(
            msg("Enter a name of up to {longest} characters.", longest=LONGEST_NAME), field="name"
        )
    return name


def has_address(email: str) -> ColumnElement[bool]:
    """As it is typed too: release 1.0.0 stored addresses that would be refused today."""
    return Account.email.in_({email.strip().lower(), _normal_address(email) or ""})


def lock_account(db: Transaction, which: ColumnElement[bool]) -> Account | None:
    """Changes to one account take turns, so that no sign-in slips past a new password."""
    query = select(Account).where(which).with_for_update(key_share=True)
    return db.scalar(query.execution_options(populate_existing=True))


def get_account(db: Transaction, account_id: int) -> Account:
    """The account, locked for a change."""
    return or_not_found(lock_account(db, Account.id == account_id))


def find_account(db: Transaction, email: str) -> Account | None:
    return db.scalar(select(Account).where(has_address(email)))


def any_account_exists(db: Transaction) -> bool:
    return db.scalar(select(Account.id).limit(1)) is not None


def create_account(
    db: Transaction,
    actor: Actor | None,
    *,
    email: str,
    name: str,
    roles: Iterable[Role],
    password: str | None = None,
    language: Language = Language.ENGLISH,
    by_its_owner: bool = False,
) -> Account:
    """The caller has checked that `actor` may do this. `None` stands for the command line."""
    email = read_email(email)
    if find_account(db, email):
        raise InputError(
            msg("There is already an account for {email}.", email=email), field="email"
        )
    account = Account(
        email=email,
        name=read_name(name),
        language=language,
        password_hash=None if password is None else hash_password(password),
        created_at=db.now,
        role_rows=[AccountRole(role=role) for role in set(roles)],
    )
    db.add(account)
    db.flush()
    actor = account.actor if by_its_owner else actor
    record(db, Event.ACCOUNT_CREATED, actor, email=email, roles=", ".join(sorted(account.roles)))
    return account


def tell_owner(db: Transaction, account: Account, what_changed: Message) -> None:
    advice = msg("If you neither did this nor asked for it, tell your administrator at once.")
    notify(db, [account.id], subject=what_changed, body=advice, path="/account")
