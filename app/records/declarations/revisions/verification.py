"""Check revisions against their hashes, and those against the audit log.

To alter a revision unseen, someone must also rewrite the log from there on, which changes its
last hash.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import partial
from itertools import groupby
from typing import Any

from pydantic import ValidationError
from sqlalchemy import RowMapping, Text, func, select, type_coerce

from app.domain.declarations.revision import Origin, RevisionContent, revision_reference
from app.domain.declarations.workflow import TRANSITIONS, Action, State, acceptance_word
from app.domain.messages import Message, msg
from app.records.audit.verification import stored_entries
from app.records.database import Transaction
from app.records.declarations.revisions.logged_decisions import logged_decisions
from app.records.declarations.revisions.writing import balance_rows, batch_hash, hash_content
from app.records.tables.attachments import StoredFile
from app.records.tables.audit_events import Event
from app.records.tables.declarations import (
    BALANCE_JSON,
    REVISION_JSON,
    Declaration,
    Revision,
    RevisionBalance,
    Transition,
)

_SUMMED = [
    x for x in RevisionBalance.__table__.columns if x.name not in ("declaration_id", "number")
]
"""A later column must have, as its default, what `balance_rows` gives for older revisions."""
_REVISIONS = (
    select(
        Declaration.facility_id,
        Declaration.year,
        Declaration.emissions_g.label("copied_g"),
        Declaration.submitted_at,
        Declaration.late,
        *Revision.__table__.columns,
        *(type_coerce(x, Text).label(x.name) if x.name == "balance" else x for x in _SUMMED),
    )
    .select_from(Revision)
    .join(Declaration)
    .outerjoin(RevisionBalance)
    .order_by(Revision.declaration_id, Revision.number, RevisionBalance.position)
)


def altered_revisions(db: Transaction) -> Iterator[Message]:
    hashes, batches, merged = [], {}, {}
    for entry in stored_entries(db):
        if entry.facility_id and "hash" in entry.details:
            hashes.append((entry.facility_id, entry.year, entry.details))
        if "revisions_hash" in entry.details:
            batches[entry.details["revisions_hash"]] = entry.position
        if entry.event == Event.FACILITY_MERGED:
            merged[str(entry.details.get("merged"))] = str(entry.facility_id)
    site_of = partial(_after_merges, merged)
    # A merged site may have two revisions of one year and number, one from each of its ids.
    logged: dict[tuple[str, Any, Any], list[object]] = defaultdict(list)
    for facility_id, year, details in hashes:
        logged[site_of(facility_id), year, details.get("revision")].append(details["hash"])
    files = set(db.scalars(select(StoredFile.sha256)))
    imported: dict[datetime, list[str]] = defaultdict(list)
    miscopied: dict[tuple[str, int], list[Message]] = {}

    stored = db.execute(_REVISIONS, execution_options={"yield_per": 200}).mappings()
    for _, group in groupby(stored, key=lambda row: (row["declaration_id"], row["number"])):
        rows = list(group)
        row = rows[0]
        reference = _reference(row["facility_id"], row["year"], row["number"])
        expected = logged[site_of(row["facility_id"]), row["year"], row["number"]]
        content = _intact_content(rows, site_of)
        if row["hash"] in expected:
            expected.remove(row["hash"])
        elif row["origin"] is Origin.IMPORTED:
            imported[row["signed_at"]].append(row["hash"])
        else:
            content = None
            del expected[:1]
        if content is None:
            yield msg("Revision {reference} has been altered.", reference=reference)
        elif any(each.sha256 not in files for each in content.attachments):
            yield msg("Revision {reference} has lost an attachment.", reference=reference)
        # The latest revision comes last, and so decides.
        miscopied.pop(site_year := (row["facility_id"], row["year"]), None)
        if content is not None and (faults := list(_miscopied(row, content))):
            miscopied[site_year] = faults

    for site_year in sorted(miscopied):
        yield from miscopied[site_year]
    for key in (key for key, unmatched in logged.items() if unmatched):
        yield msg("Revision {reference} is gone.", reference=_reference(*key))
    for imported_at, batch in imported.items():
        if batches.pop(batch_hash(batch), None) is None:
            yield msg("The revisions imported at {time} have been altered.", time=str(imported_at))
    for position in batches.values():
        yield msg("The import of audit entry {number} is no longer whole.", number=position)


def _miscopied(row: RowMapping, content: RevisionContent) -> Iterator[Message]:
    """What a declaration repeats of its latest revision."""
    site, year = row["facility_id"], row["year"]
    if content.assessment.emissions_g != row["copied_g"]:
        yield msg(
            "Site {site}, {year}: the emissions that lists show are not those of the latest "
            "revision.",
            site=site,
            year=year,
        )
    if (content.signed_at, content.late) != (row["submitted_at"], row["late"]):
        yield msg(
            "Site {site}, {year}: the day of filing, or whether it was late, was changed outside "
            "the portal.",
            site=site,
            year=year,
        )


def altered_standings(db: Transaction) -> Iterator[Message]:
    """The revision that counts is the last that the log approved or entered, unless set aside."""
    decided = logged_decisions(db)
    imported = select(Revision.declaration_id, func.max(Revision.number))
    imported = imported.where(Revision.origin == Origin.IMPORTED)
    last_imported = dict(db.execute(imported.group_by(Revision.declaration_id)).all())
    states = _states_moved_to(db)
    stored = select(
        Declaration.id,
        Declaration.facility_id,
        Declaration.year,
        Declaration.counted_number,
        Declaration.state,
        Declaration.accepted_number,
        Declaration.vouched,
    )
    for declaration_id, facility_id, year, counted, state, accepted, vouched in db.execute(stored):
        logged = decided[facility_id][year]
        due = max(logged.approved, last_imported.get(declaration_id, 0))
        is_set_aside = logged.gave_way or due in logged.set_aside
        # Nobody has accepted a revision that was imported.
        due_word = logged.acceptance if due == logged.approved else "none"
        if due and not is_set_aside and counted != due:
            reference = _reference(facility_id, year, due)
            yield msg("Revision {reference} was approved, but does not count.", reference=reference)
        elif counted and is_set_aside:
            reference = _reference(facility_id, year, counted)
            yield msg("Revision {reference} counts, but was set aside.", reference=reference)
        elif counted and not due:
            reference = _reference(facility_id, year, counted)
            yield msg("Revision {reference} counts, but nobody approved it.", reference=reference)
        elif state is not states.get(declaration_id, State.DRAFT) and not logged.gave_way:
            yield msg(
                "Site {site}, {year}: the declaration's state was changed outside the portal.",
                site=facility_id,
                year=year,
            )
        elif counted and acceptance_word(accepted == counted, is_vouched=vouched) != due_word:
            yield msg(
                "Site {site}, {year}: whether an inspector accepted the year was changed outside "
                "the portal.",
                site=facility_id,
                year=year,
            )


def _states_moved_to(db: Transaction) -> dict[int, State]:
    """By declaration. The state decides whether the inventory still waits for it."""
    leads_to = {action: state for (_, action), state in TRANSITIONS.items()}
    moves = select(Transition.declaration_id, Transition.action).order_by(Transition.id)
    moves = moves.where(Transition.action != Action.SET_ASIDE)
    return {declaration_id: leads_to[action] for declaration_id, action in db.execute(moves)}


def altered_files(db: Transaction) -> Iterator[Message]:
    files = select(StoredFile.sha256, StoredFile.content)
    for sha256, content in db.execute(files, execution_options={"yield_per": 4}):
        if hashlib.sha256(content).hexdigest() != sha256:
            yield msg("The attachment with checksum {checksum} has been altered.", checksum=sha256)


def _after_merges(merged: Mapping[str, str], facility_id: str) -> str:
    """Only a merge that the log records explains a revision under another id."""
    for _ in merged:
        if facility_id not in merged:
            break
        facility_id = merged[facility_id]
    return facility_id


def _intact_content(
    rows: Sequence[RowMapping], site_of: Callable[[str], str]
) -> RevisionContent | None:
    """The content, if it has its hash and every column that repeats it agrees."""
    row = rows[0]
    try:
        content = REVISION_JSON.validate_json(row["content_json"])
        summed = [
            {x.name: each[x.name] for x in _SUMMED}
            | {"balance": BALANCE_JSON.validate_json(each["balance"])}
            for each in rows
            if each["position"] is not None
        ]
    except ValidationError:
        return None
    frozen = [each | {"declaration_id": row["declaration_id"]} for each in balance_rows(content)]
    is_nil = content.assessment.nil_reason is not None
    repeated = (
        content.year,
        content.number,
        content.origin,
        content.signed_at,
        is_nil,
    )
    columns = ("year", "number", "origin", "signed_at", "is_nil")
    agrees = (
        hash_content(row["content_json"]) == row["hash"]
        and site_of(content.site.id) == site_of(row["facility_id"])
        and repeated == tuple(row[name] for name in columns)
        and summed == [{x.name: each[x.name] for x in _SUMMED} for each in frozen]
    )
    return content if agrees else None


def _reference(facility_id: str, year: Any, number: Any) -> str:
    return revision_reference(facility_id=facility_id, year=year, number=number)
