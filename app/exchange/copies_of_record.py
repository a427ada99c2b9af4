"""A revision's copy of record, for pages and the API."""

from app.formats.filings.copy_of_record import Annulment, copy_of_record
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.declarations.revisions.standings import revision_history
from app.records.installation import letterhead
from app.records.tables.declarations import Declaration, Revision


def revision_pdf(
    db: Transaction, declaration: Declaration, revision: Revision, wording: Wording
) -> bytes:
    history = revision_history(db, declaration)
    move = next(x.annulled_by for x in history if x.revision.number == revision.number)
    return copy_of_record(
        revision.content,
        wording,
        fingerprint=revision.hash,
        synthetic=db.settings.synthetic,
        letterhead=letterhead(db),
        annulment=Annulment(move.action, move.at) if move else None,
    )
