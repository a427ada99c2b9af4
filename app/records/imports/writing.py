"""Store imported revisions, a batch at a time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import func, select, update

from app.domain.declarations.revision import Origin, RevisionContent
from app.domain.declarations.workflow import Action, State
from app.domain.installation import Installation
from app.records.audit.log import record
from app.records.bulk_inserts import insert_rows
from app.records.database import Transaction
from app.records.declarations.revisions.writing import (
    Row,
    balance_rows,
    latest_summary,
    revision_row,
)
from app.records.imports.merging import StoredYear
from app.records.imports.stored import SiteYear
from app.records.kept_sums.keeping import count_again
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import (
    BALANCE_JSON,
    Declaration,
    Revision,
    RevisionBalance,
    Transition,
)


class ReadyRevision(NamedTuple):
    """A revision's rows, less its declaration's id. They are plain, and so cheap to hand over."""

    site_year: SiteYear
    declaration: Row
    revision: Row
    balances: list[Row]


def make_ready(content: RevisionContent, installation: Installation) -> ReadyRevision:
    balances = balance_rows(content)
    for row in balances:
        row["balance"] = BALANCE_JSON.dump_json(row["balance"]).decode()
    declaration = latest_summary(content) | {"counted_number": content.number}
    revision = revision_row(content, installation)
    return ReadyRevision((content.site.id, content.year), declaration, revision, balances)


def write_revisions(
    db: Transaction,
    actor: Actor | None,
    ready: Sequence[ReadyRevision],
    stored: Mapping[SiteYear, StoredYear],
) -> list[str]:
    """Returns their hashes. Each counts at once. The declarations that exist are locked."""
    ids: dict[SiteYear, int] = {}
    new, changed = [], []
    for key, declaration, revision, _ in ready:
        facility_id, year = key
        if earlier := stored.get(key):
            ids[key] = earlier.declaration_id
            changed.append(declaration | {"id": earlier.declaration_id, "saved_at": db.now})
            number = revision["number"]
            record(db, Event.IMPORTED, actor, facility_id=facility_id, year=year, revision=number)
        else:
            new.append(declaration | {"facility_id": facility_id, "year": year})
    if changed:
        db.execute(update(Declaration), changed)
    ids |= _add_declarations(db, new)
    count_again(db, (facility_id for facility_id, _ in ids))

    revisions: list[Row] = []
    balances: list[Row] = []
    for each in ready:
        owner = {"declaration_id": ids[each.site_year]}
        revisions.append(each.revision | owner)
        balances += [row | owner for row in each.balances]
    insert_rows(db, Revision, revisions, origin=Origin.IMPORTED, signed_at=db.now)
    insert_rows(db, RevisionBalance, balances, as_text=["balance"])
    insert_rows(
        db,
        Transition,
        [{"declaration_id": row["declaration_id"], "number": row["number"]} for row in revisions],
        action=Action.ENTER,
        account_id=actor.id if actor else None,
        account_name=actor.name if actor else None,
        at=db.now,
    )
    return [row["hash"] for row in revisions]


def _add_declarations(db: Transaction, rows: list[Row]) -> dict[SiteYear, int]:
    if not rows:
        return {}
    last_id = db.scalar(select(func.coalesce(func.max(Declaration.id), 0)))
    insert_rows(db, Declaration, rows, state=State.APPROVED, saved_at=db.now, submitted_at=db.now)
    later = select(Declaration.facility_id, Declaration.year, Declaration.id)
    found = db.execute(later.where(Declaration.id > last_id))
    return {(facility_id, year): declaration_id for facility_id, year, declaration_id in found}
