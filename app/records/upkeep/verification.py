"""Name every record that is no longer what was written, and say what was looked at."""

from collections.abc import Iterator

from sqlalchemy import func, select

from app.domain.messages import Message
from app.records.append_only import guarded_tables, missing_guards
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change, broken_seals, is_sealed
from app.records.audit.verification import altered_entries
from app.records.database import Transaction
from app.records.declarations.revisions.verification import (
    altered_files,
    altered_revisions,
    altered_standings,
)
from app.records.facilities.verification import altered_closures
from app.records.kept_sums.keeping import altered_sums
from app.records.publication.public_verification import altered_publications
from app.records.publication.verification import altered_inventories
from app.records.schema import all_tables
from app.records.submissions.verification import altered_submissions
from app.records.tables.audit_events import Event

_VERIFIERS = (
    altered_entries,
    altered_revisions,
    altered_standings,
    altered_closures,
    altered_files,
    altered_inventories,
    altered_submissions,
    altered_publications,
    broken_seals,
    missing_guards,
)
_COUNTED = {
    "audit_log": "entries of the audit log, as a hash chain",
    "revisions": "revisions, against their hashes and the log",
    "declarations": "declarations, for state, date, emissions, counted revision and acceptance",
    "kept_sums": "kept sums, against a fresh count of the declarations",
    "facilities": "sites, for their closure",
    "stored_files": "attachments, against their checksums",
    "frozen_inventories": "frozen inventories, against their hashes and the log",
    "submissions": "submissions, against their hashes, their years and the log",
    "public_years": "public years, against the log and their frozen inventories",
}
_SEALED = {
    Sealed.INPUTS: "the inventory's statistics, own factors, plans and choices",
    Sealed.REGISTER: "sites, with their mergers and transfers, and areas with their populations",
    Sealed.CAMPAIGNS: "campaigns, with their thresholds, extensions and decisions on who must file",
    Sealed.PERMITS: "permits",
}


def find_alterations(db: Transaction) -> Iterator[Message]:
    found = [message for verifier in _VERIFIERS for message in verifier(db)]
    # An altered declaration makes the sums differ too, and counting again would not mend it.
    yield from found or altered_sums(db)


def describe_checks(db: Transaction) -> Iterator[str]:
    """For the command line, which speaks English."""
    tables = all_tables().tables
    yield "Checked:"
    for name, what in _COUNTED.items():
        yield f"  {db.scalar(select(func.count()).select_from(tables[name])):,} {what}"
    yield f"  {len(guarded_tables())} tables, for the triggers that guard them"
    sealed = [group for group in _SEALED if is_sealed(db, group)]
    yield from (f"  {_SEALED[group]}, against the log" for group in sealed)
    yield "Not checked:"
    for group in (each for each in _SEALED if each not in sealed):
        yield f"  {_SEALED[group]}, which are sealed from their next change"
    yield "  drafts and their waivers, accounts, messages, peer figures and the order of the queue"


def accept_as_they_are(db: Transaction, group: Sealed, *, reason: str) -> None:
    """For tables that were changed by hand on purpose. The log keeps the reason."""
    begin_sealed_change(db, group)
    record(db, Event.SEAL_RENEWED, None, accepted=group.value, reason=reason)
