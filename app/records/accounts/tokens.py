"""Random secrets that are handed out once and stored only as a hash."""

import hashlib
import secrets
from datetime import datetime

from sqlalchemy import delete, select
from sqlalchemy.orm import InstrumentedAttribute

from app.records.database import Transaction


def new_token() -> str:
    return secrets.token_urlsafe(32)


def hash_token(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def delete_expired(
    db: Transaction, key: InstrumentedAttribute[str], expires_at: InstrumentedAttribute[datetime]
) -> None:
    """Of rows that strangers can add. Those that another request holds wait for next time."""
    expired = select(key).where(expires_at <= db.now).with_for_update(skip_locked=True)
    db.execute(delete(key.class_).where(key.in_(expired)))
