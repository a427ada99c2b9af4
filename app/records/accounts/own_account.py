"""What people change on their own account."""

from app.domain.errors import InputError
from app.domain.messages import msg
from app.language.catalogue import Language
from app.records.accounts.accounts import get_account, read_name
from app.records.accounts.links import set_password
from app.records.accounts.passwords import password_matches
from app.records.accounts.sign_ins import must_use_two_step
from app.records.accounts.two_step import check_code, make_recovery_codes, remove_two_step
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ForbiddenError
from app.records.roles import Actor
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event


def save_profile(db: Transaction, actor: Actor, *, name: str, language: Language) -> None:
    account, name = get_account(db, actor.id), read_name(name)
    if name != account.name:
        record(db, Event.ACCOUNT_CHANGED, actor, email=account.email, name=name)
    account.name, account.language = name, language


def confirm_password(db: Transaction, actor: Actor, password: str) -> Account:
    """A browser left signed in is not enough to take an account over."""
    account = get_account(db, actor.id)
    if not password_matches(password, account.password_hash):
        raise InputError(msg("This is not your current password."), field="current_password")
    return account


def change_password(db: Transaction, actor: Actor, *, current: str, new: str) -> Account:
    account = confirm_password(db, actor, current)
    set_password(db, account, new)
    return account


def renew_recovery_codes(db: Transaction, actor: Actor, *, code: str) -> list[str]:
    account = get_account(db, actor.id)
    check_code(db, account, code)
    record(db, Event.RECOVERY_CODES_RENEWED, actor, email=account.email)
    return make_recovery_codes(db, account)


def turn_off_two_step(db: Transaction, actor: Actor, *, code: str) -> None:
    if must_use_two_step(db, actor.roles):
        raise ForbiddenError(msg("Your role must use two-step sign-in."))
    account = get_account(db, actor.id)
    check_code(db, account, code)
    remove_two_step(db, actor, account)
