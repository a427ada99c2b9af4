"""A declaration's revisions, as they were frozen."""

from fastapi import Response

from app.api.access import DeclarationReader
from app.api.paging import Page, WantedPage
from app.api.routing import api_router, replies_with
from app.api.shapes.declarations import Revision, RevisionSummary
from app.exchange.copies_of_record import pdf_download, record_download
from app.records.declarations.attachments import read_filed_attachment
from app.records.declarations.lookup import get_declaration, readable_revision
from app.records.declarations.revisions.standings import revision_history
from app.records.policy import Permission
from app.serving.downloads import ANY_FILE, JSON, PDF, download

router = api_router("/declarations/{declaration_id:int}/revisions", tag="Revisions")


class RevisionPage(Page[RevisionSummary]):
    pass


@router.get("", summary="List the revisions, the newest first")
def list_revisions(
    call: DeclarationReader, declaration_id: int, wanted: WantedPage
) -> RevisionPage:
    declaration = get_declaration(call.db, call.actor, declaration_id, Permission.READ_DECLARATION)
    history = revision_history(call.db, declaration)
    return RevisionPage.of(wanted, wanted.cut(history), RevisionSummary.of)


@router.get("/{number:int}", summary="Read a revision")
def read_revision(call: DeclarationReader, declaration_id: int, number: int) -> Revision:
    _, revision = readable_revision(call.db, call.actor, declaration_id, number)
    return Revision.of(revision, call.wording)


@router.get("/{number:int}/pdf", summary="Download the copy of record", **replies_with(PDF))
def download_copy_of_record(call: DeclarationReader, declaration_id: int, number: int) -> Response:
    return pdf_download(call.db, call.actor, declaration_id, number, call.wording)


@router.get("/{number:int}/record", summary="Download the record", **replies_with(JSON))
def download_record(call: DeclarationReader, declaration_id: int, number: int) -> Response:
    """The very bytes that `hash` was taken of, worksheets included."""
    return record_download(call.db, call.actor, declaration_id, number)


@router.get(
    "/{number:int}/attachments/{position:int}",
    summary="Download a file that was signed",
    **replies_with(ANY_FILE),
)
def download_filed_attachment(
    call: DeclarationReader, declaration_id: int, number: int, position: int
) -> Response:
    """`position` is its place in the revision's `attachments`, from 0."""
    name, content = read_filed_attachment(
        call.db, call.actor, declaration_id, number=number, position=position
    )
    return download(content, name=name, ours=False)
