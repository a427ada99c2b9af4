"""The second step of signing in: a code from an authenticator app, or a recovery code."""

import hmac
import re

import pyotp
from sqlalchemy import delete, func, select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.accounts.accounts import get_account, tell_owner
from app.records.accounts.app_keys import decrypt_key, encrypt_key
from app.records.accounts.sign_ins import end_sign_ins
from app.records.accounts.tokens import hash_token
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.roles import Actor
from app.records.tables.accounts import Account
from app.records.tables.audit_events import Event
from app.records.tables.sign_ins import RecoveryCode

RECOVERY_CODES = 10
_SECRET = re.compile(r"[A-Z2-7]{32}")


def secret_to_enrol(offered: str = "") -> str:
    """The one already on the person's page, which they may have scanned, or else a new one."""
    return offered if _SECRET.fullmatch(offered) else pyotp.random_base32()


def in_fours(text: str, separator: str) -> str:
    return separator.join(text[start : start + 4] for start in range(0, len(text), 4))


def turn_on_two_step(db: Transaction, account_id: int, *, secret: str, code: str) -> list[str]:
    """Gives the recovery codes, which cannot be read again. Every sign-in so far ends."""
    account = get_account(db, account_id)
    if account.has_two_step:
        raise ConflictError(msg("Two-step sign-in is already on for this account."))
    account.totp_secret = encrypt_key(db.settings, secret_to_enrol(secret))
    account.totp_last_step = None
    check_code(db, account, code)
    end_sign_ins(db, account.id)
    record(db, Event.TWO_STEP_ENABLED, account.actor, email=account.email)
    tell_owner(db, account, msg("Two-step sign-in was turned on for your account"))
    return make_recovery_codes(db, account)


def check_code(db: Transaction, account: Account, code: str) -> None:
    """Uses the code up. The caller has locked the account."""
    code = _bare(code)
    if _take_recovery_code(db, account, code):
        return
    key = account.totp_secret and decrypt_key(db.settings, account.totp_secret)
    if account.totp_secret and key is None:
        raise InputError(
            msg(
                "The portal cannot check your app's codes, as its secret has changed. "
                "Enter a recovery code, and tell your administrator."
            ),
            field="code",
        )
    if not (key and _take_app_code(db, account, key, code)):
        raise InputError(
            msg("This code is not right, or was used already. Enter the next one from your app."),
            field="code",
        )


def make_recovery_codes(db: Transaction, account: Account) -> list[str]:
    """They replace any earlier ones. At 80 random bits each, a fast hash is enough."""
    _delete_recovery_codes(db, account)
    codes = [_bare(pyotp.random_base32()[:16]) for _ in range(RECOVERY_CODES)]
    db.add_all(RecoveryCode(account_id=account.id, code_hash=hash_token(code)) for code in codes)
    return [in_fours(code, "-") for code in codes]


def count_recovery_codes(db: Transaction, actor: Actor) -> int:
    return db.execute(select(func.count()).where(RecoveryCode.account_id == actor.id)).scalar_one()


def remove_two_step(db: Transaction, actor: Actor | None, account: Account) -> None:
    """The caller has checked that `actor` may do this."""
    if not account.has_two_step:
        raise ConflictError(msg("Two-step sign-in is not on for {email}.", email=account.email))
    account.totp_secret = account.totp_last_step = None
    _delete_recovery_codes(db, account)
    record(db, Event.TWO_STEP_DISABLED, actor, email=account.email)
    tell_owner(db, account, msg("Two-step sign-in was turned off for your account"))


def _take_app_code(db: Transaction, account: Account, key: str, code: str) -> bool:
    totp = pyotp.TOTP(key)
    now = totp.timecode(db.now)
    # One step either way allows for a slow hand or a phone's clock.
    for step in (now + 1, now, now - 1):
        is_new = step > (account.totp_last_step or 0)
        if is_new and hmac.compare_digest(totp.generate_otp(step).encode(), code.encode()):
            account.totp_last_step = step
            return True
    return False


def _take_recovery_code(db: Transaction, account: Account, code: str) -> bool:
    taken = delete(RecoveryCode).filter_by(account_id=account.id, code_hash=hash_token(code))
    return db.count_changed(taken) > 0


def _delete_recovery_codes(db: Transaction, account: Account) -> None:
    db.execute(delete(RecoveryCode).filter_by(account_id=account.id))


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()
