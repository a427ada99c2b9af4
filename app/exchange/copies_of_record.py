"""A revision's copy of record, for pages and the API."""

from fastapi import Response

from app.formats.filings.copy_of_record import Annulment, copy_of_record
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.declarations.lookup import readable_revision
from app.records.declarations.revisions.standings import revision_history
from app.records.installation import letterhead
from app.records.roles import Actor
from app.serving.downloads import download


def pdf_download(
    db: Transaction, actor: Actor, declaration_id: int, number: int, wording: Wording
) -> Response:
    declaration, revision = readable_revision(db, actor, declaration_id, number)
    history = revision_history(db, declaration)
    move = next(x.annulled_by for x in history if x.revision.number == number)
    pdf = copy_of_record(
        revision.content,
        wording,
        fingerprint=revision.hash,
        synthetic=db.settings.synthetic,
        letterhead=letterhead(db),
        annulment=Annulment(move.action, move.at) if move else None,
    )
    return download(pdf, name=f"{revision.content.reference}.pdf")


def record_download(db: Transaction, actor: Actor, declaration_id: int, number: int) -> Response:
    """The very bytes that the revision's hash was taken of."""
    _, revision = readable_revision(db, actor, declaration_id, number)
    return download(revision.content_json.encode(), name=f"{revision.content.reference}.json")
