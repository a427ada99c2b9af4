"""Store imported revisions, a batch at a time."""

from collections.abc import Mapping, Sequence

from sqlalchemy import insert, update

from app.domain.revision import RevisionContent
from app.domain.workflow import Action, State
from app.records.accounts.roles import Actor
from app.records.audit.events import Event
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.declarations.revisions import balance_rows, latest_summary, revision_row
from app.records.declarations.tables import Declaration, Revision, RevisionBalance, Transition
from app.records.imports.merging import StoredYear
from app.records.imports.stored import SiteYear


def write_revisions(
    db: Transaction,
    by: Actor | None,
    contents: Sequence[RevisionContent],
    stored: Mapping[SiteYear, StoredYear],
) -> list[str]:
    """Returns their hashes. Each counts at once. The declarations that exist are locked."""
    ids: dict[SiteYear, int] = {}
    new, changed = [], []
    for content in contents:
        facility_id, year = content.site.id, content.year
        row = latest_summary(content) | {"counted_number": content.number, "saved_at": db.now}
        if earlier := stored.get((facility_id, year)):
            ids[facility_id, year] = earlier.declaration_id
            changed.append(row | {"id": earlier.declaration_id})
            record(
                db, Event.IMPORTED, by, facility_id=facility_id, year=year, revision=content.number
            )
        else:
            new.append(row | {"facility_id": facility_id, "year": year, "state": State.APPROVED})
    connection = db.connection()
    if new:
        adding = insert(Declaration).returning(
            Declaration.facility_id, Declaration.year, Declaration.id
        )
        ids |= {(site, year): new_id for site, year, new_id in connection.execute(adding, new)}
    if changed:
        db.execute(update(Declaration), changed)

    revisions = [(ids[content.site.id, content.year], content) for content in contents]
    frozen = [revision_row(*each) for each in revisions]
    connection.execute(insert(Revision), frozen)
    connection.execute(
        insert(RevisionBalance), [row for each in revisions for row in balance_rows(*each)]
    )
    move = {
        "action": Action.ENTER,
        "account_id": by.id if by else None,
        "account_name": by.name if by else None,
        "at": db.now,
    }
    connection.execute(
        insert(Transition),
        [{"declaration_id": key, "number": content.number, **move} for key, content in revisions],
    )
    return [row["hash"] for row in frozen]
