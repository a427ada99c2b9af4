"""Clear out rows that strangers can add, once they have expired."""

from datetime import datetime

from sqlalchemy import delete, select
from sqlalchemy.orm import InstrumentedAttribute

from app.records.database import Transaction


def delete_expired(
    db: Transaction, key: InstrumentedAttribute[str], expires_at: InstrumentedAttribute[datetime]
) -> None:
    """Rows that another request holds are left for next time, so this never waits."""
    expired = select(key).where(expires_at <= db.now).with_for_update(skip_locked=True)
    db.execute(delete(key.class_).where(key.in_(expired)))
