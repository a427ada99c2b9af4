"""Tables that people may change, but only through the portal.

Each change logs a digest of what it found and of what it left. A change made in any other way then
shows as a break between one entry and the next, or between the last and the tables.
"""

import hashlib
import json
from collections.abc import Iterator
from enum import StrEnum
from typing import Any

from sqlalchemy import Column, DefaultClause, Table, Text, event, exists, select, type_coerce

from app.domain.messages import Message, msg
from app.records.audit.log import waiting_entries
from app.records.audit.verification import stored_entries
from app.records.database import Lock, Transaction
from app.records.schema import all_tables
from app.records.tables.columns import Base, Json

_FOUND = "seals_found"
# By module of `records/tables`, so that a table added to one is sealed too. One that moves in or
# out with its rows would break the seal of every installation.
_MODULES = {
    "register": ("facilities", "transfers"),
    "inputs": ("inventories",),
    "public": ("public_register", "installation"),
}
# By name, where the rest of a module is written too often to digest.
_TABLES = {"campaigns": ("campaigns", "extensions", "rulings"), "permits": ("permits",)}
_UNSEALED = {
    # A closure is held to the log by itself, and the other two move no figure.
    *("facilities.closed_on", "facilities.opened_on", "facilities.search_text"),
    # Background jobs write these, with no entry in the log.
    *("campaigns.announced_on", "campaigns.peers"),
}


class Sealed(StrEnum):
    INPUTS = "inputs"
    PUBLIC = "public"
    REGISTER = "register"
    """Sites and areas, which decide where emissions are placed and whose figures are protected."""
    CAMPAIGNS = "campaigns"
    PERMITS = "permits"
    """These two begin after the lock on any site, and in this order."""

    @property
    def lock(self) -> Lock:
        return {
            Sealed.REGISTER: Lock.IMPORT,
            Sealed.CAMPAIGNS: Lock.CAMPAIGNS,
            Sealed.PERMITS: Lock.PERMITS,
        }.get(self, Lock.PUBLICATION)

    @property
    def label(self) -> Message:
        return {
            Sealed.INPUTS: msg("The inventory's statistics, factors, plans or choices"),
            Sealed.PUBLIC: msg("The public register"),
            Sealed.REGISTER: msg("The details of sites or areas"),
            Sealed.CAMPAIGNS: msg("Campaigns, extended deadlines or decisions on who must file"),
            Sealed.PERMITS: msg("Permit limits"),
        }[self]


def begin_sealed_change(db: Transaction, group: Sealed) -> None:
    """Changes take turns, with each other and with importing or freezing."""
    db.hold(group.lock)
    found = db.info.setdefault(_FOUND, {})
    if group not in found:
        found[group] = digest(db, group)


def is_sealed(db: Transaction, group: Sealed) -> bool:
    key = f"{group}_left"
    return any(key in entry.details for entry in stored_entries(db, naming=key))


def has_rows(db: Transaction, group: Sealed) -> bool:
    return any(db.scalar(select(exists().select_from(table))) for table in sealed_tables(group))


def broken_seals(db: Transaction) -> Iterator[Message]:
    left: dict[Sealed, object] = {}
    breaks: dict[Sealed, list[int]] = {group: [] for group in Sealed}
    for entry in stored_entries(db, naming="_found"):
        for group in Sealed:
            if (found := entry.details.get(f"{group}_found")) is None:
                continue
            if entry.details.get("accepted") == group:
                breaks[group].clear()
            elif left.get(group, found) != found:
                breaks[group].append(entry.position)
            left[group] = entry.details.get(f"{group}_left")
    for group in Sealed:
        for position in breaks[group]:
            yield msg(
                "{what}: changed outside the portal, before audit entry {number}.",
                what=group.label,
                number=position,
            )
        if group in left and left[group] != digest(db, group):
            yield msg("{what}: changed outside the portal.", what=group.label)


def digest(db: Transaction, group: Sealed) -> str:
    """The same on either database, and after a migration has added a table or a column."""
    db.flush()
    lines = sorted(line for table in sealed_tables(group) for line in _lines(db, table))
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def sealed_tables(group: Sealed) -> list[Table]:
    known = all_tables().tables
    modules = {f"app.records.tables.{x}" for x in _MODULES.get(group, ())}
    names = (x.__tablename__ for x in Base.__subclasses__() if x.__module__ in modules)
    return [known[name] for name in (*names, *_TABLES.get(group, ()))]


def _lines(db: Transaction, table: Table) -> Iterator[str]:
    sealed = [x for x in table.columns if f"{table.name}.{x.name}" not in _UNSEALED]
    columns = [type_coerce(x, Text) if isinstance(x.type, Json) else x for x in sealed]
    blanks = [(column.name, _blank(column)) for column in sealed]
    for row in db.execute(select(*columns)):
        cells = zip(blanks, row, strict=True)
        given = {name: x for (name, blank), x in cells if x is not None and str(x) != blank}
        yield json.dumps([table.name, given], sort_keys=True, default=str)


def _blank(column: Column[Any]) -> str | None:
    default = column.server_default
    return str(default.arg) if isinstance(default, DefaultClause) else None


# Ahead of the log's own listener, which writes the entries.
@event.listens_for(Transaction, "before_commit", insert=True)
def _log_digests(db: Transaction) -> None:
    if db.in_nested_transaction():
        return
    entries = [entry for entry in waiting_entries(db) if entry.facility_id is None]
    for group, found in db.info.pop(_FOUND, {}).items():
        for entry in (entries or waiting_entries(db))[-1:]:
            entry.details |= {f"{group}_found": found, f"{group}_left": digest(db, group)}


@event.listens_for(Transaction, "after_rollback")
def _forget_digests(db: Transaction) -> None:
    if not db.in_nested_transaction():
        db.info.pop(_FOUND, None)
