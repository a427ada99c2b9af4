"""Limit how fast passwords and codes can be guessed, and links asked for, across all workers."""

from datetime import datetime, timedelta
from enum import StrEnum
from math import ceil

from sqlalchemy import case, delete, select, update
from sqlalchemy.dialects import postgresql, sqlite

from app.domain.errors import RefusalError
from app.domain.messages import plural
from app.records.accounts.tokens import delete_expired, hash_token
from app.records.database import Transaction
from app.records.tables.sign_ins import AttemptCount

WINDOW = timedelta(minutes=15)


class Attempt(StrEnum):
    PASSWORD = "password"
    CODE = "code"
    LINK = "link"


MOST_BY_EMAIL = {Attempt.PASSWORD: 10, Attempt.CODE: 5, Attempt.LINK: 3}
# Higher, as a whole office shares one network address.
MOST_BY_CLIENT = {Attempt.PASSWORD: 100, Attempt.CODE: 50, Attempt.LINK: 30}


class TooManyAttemptsError(RefusalError):
    def __init__(self, wait: timedelta) -> None:
        super().__init__(
            plural(
                "There have been too many attempts. Wait {count} minute, then try again.",
                "There have been too many attempts. Wait {count} minutes, then try again.",
                ceil(wait / timedelta(minutes=1)),
            )
        )
        self.wait_s = ceil(wait.total_seconds())


def count_attempt(db: Transaction, kind: Attempt, *, email: str, client: str) -> None:
    """Count before trying, so that attempts made at the same moment cannot pass the limit."""
    for key, most in (
        (_client_key(kind, client), MOST_BY_CLIENT[kind]),
        (_email_key(kind, email), MOST_BY_EMAIL[kind]),
    ):
        attempts, expires_at = _add_one(db, key)
        if attempts > most:
            raise TooManyAttemptsError(min(expires_at - db.now, WINDOW))
    delete_expired(db, AttemptCount.key_hash, AttemptCount.expires_at)


def forgive_attempt(db: Transaction, kind: Attempt, *, email: str, client: str) -> None:
    """It succeeded. The client's failures stand, or one good account would cover for guessing."""
    db.execute(
        update(AttemptCount)
        .where(AttemptCount.key_hash == _client_key(kind, client))
        .values(attempts=AttemptCount.attempts - 1)
    )
    forget_attempts(db, kind, email=email)


def forget_attempts(db: Transaction, kind: Attempt, *, email: str) -> None:
    db.execute(delete(AttemptCount).where(AttemptCount.key_hash == _email_key(kind, email)))


def _add_one(db: Transaction, key: str) -> tuple[int, datetime]:
    insert = (postgresql.insert if db.is_postgresql else sqlite.insert)(AttemptCount)
    running = AttemptCount.expires_at > db.now
    db.execute(
        insert.values(key_hash=key, attempts=1, expires_at=db.now + WINDOW).on_conflict_do_update(
            index_elements=[AttemptCount.key_hash],
            set_={
                "attempts": case((running, AttemptCount.attempts + 1), else_=1),
                "expires_at": case(
                    (running, AttemptCount.expires_at), else_=insert.excluded.expires_at
                ),
            },
        )
    )
    counted = select(AttemptCount.attempts, AttemptCount.expires_at).filter_by(key_hash=key)
    attempts, expires_at = db.execute(counted).one()
    return attempts, expires_at


def _email_key(kind: Attempt, email: str) -> str:
    return hash_token(f"{kind}:email:{email.strip().lower()}")


def _client_key(kind: Attempt, client: str) -> str:
    return hash_token(f"{kind}:client:{client}")
