"""What every import shares: its lock, its batches and its audit entry."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from app.records.audit.log import record
from app.records.database import Lock, Transaction
from app.records.imports.outcome import ImportTally
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event

Item = TypeVar("Item")

# Large enough to make a round trip cheap, and well within both databases' limits on parameters.
BATCH_SIZE = 1_000


def begin_import(db: Transaction, actor: Actor | None) -> None:
    """`None` stands for the command line. Imports take turns."""
    if actor is not None:
        require(actor, Permission.IMPORT_REGISTER)
    db.hold(Lock.IMPORT)
    # Screening waits for rows that an import locks, so its own lock is taken before any of them.
    db.hold(Lock.SCREENING)


def record_import(
    db: Transaction, actor: Actor | None, tally: ImportTally, *, source: str, **details: str
) -> None:
    if tally.has_changes:
        record(
            db,
            Event.IMPORTED,
            actor,
            facility_id=None,
            year=None,
            subject=tally.subject,
            source=source,
            added=tally.added,
            changed=tally.changed,
            **details,
        )


def in_batches(items: Iterable[Item], size: int = BATCH_SIZE) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch
