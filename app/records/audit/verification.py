"""Walk the audit log's hash chain."""

import json
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Text, select, type_coerce

from app.domain.messages import Message, msg
from app.records.audit.log import chain_hash
from app.records.database import Transaction
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event

# As plain text, so that an entry which was made unreadable is named and does not stop the walk.
_AS_STORED = select(
    *(
        type_coerce(column, Text).label(column.name)
        if column.name in ("event", "details")
        else column
        for column in AuditEntry.__table__.columns
    )
).order_by(AuditEntry.position)
_DETAILS = type_coerce(AuditEntry.details, Text)


def stored_entries(db: Transaction, *events: Event, naming: str = "") -> Iterator[AuditEntry]:
    """All, or those of some events, or those whose details hold some text."""
    query = _AS_STORED.where(AuditEntry.event.in_(events)) if events else _AS_STORED
    if naming:
        query = query.where(_DETAILS.contains(naming))
    for row in db.execute(query, execution_options={"yield_per": 1_000}).mappings():
        yield AuditEntry(**{**row, "details": _details(row["details"])})


def logged_hashes(db: Transaction, event: Event, key: str) -> dict[object, object]:
    """Of what was frozen, by the number that its entry gives under `key`."""
    texts = select(_DETAILS).where(AuditEntry.facility_id.is_(None), AuditEntry.event == event)
    details = map(_details, db.scalars(texts))
    return {each[key]: each.get("hash") for each in details if key in each}


def altered_entries(db: Transaction) -> Iterator[Message]:
    position, previous_hash = 0, ""
    for entry in stored_entries(db):
        if entry.position != position + 1:
            yield msg(
                "The audit log has lost entries before entry {number}.", number=entry.position
            )
        elif entry.hash != chain_hash(entry, previous_hash):
            yield msg("Audit entry {number} has been altered.", number=entry.position)
        position, previous_hash = entry.position, entry.hash


def last_hash(db: Transaction) -> str | None:
    return db.scalar(select(AuditEntry.hash).order_by(AuditEntry.position.desc()).limit(1))


def has_hash(db: Transaction, entry_hash: str) -> bool:
    return db.scalar(select(AuditEntry.position).filter_by(hash=entry_hash)) is not None


def _details(text: str) -> dict[str, Any]:
    try:
        details = json.loads(text)
    except ValueError:
        details = None
    return details if isinstance(details, dict) else {"unreadable": text}
