"""One revision, as it was frozen: its page, its copy of record and its files."""

from fastapi import APIRouter, Response

from app.exchange.copies_of_record import revision_pdf
from app.records.declarations.attachments import read_filed_attachment
from app.records.declarations.lookup import get_declaration, get_revision
from app.records.declarations.revisions.standings import revision_history
from app.records.policy import Permission
from app.records.tables.declarations import Declaration, Revision
from app.serving.downloads import download
from app.web.access import DeclarationReader
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/revisions/{number:int}")


@router.get("")
def show_revision(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    declaration, revision = _find(visit, declaration_id, number)
    history = revision_history(visit.db, declaration)
    record = next(each for each in history if each.revision.number == number)
    return visit.page(
        "filings/revision.html", declaration=declaration, revision=revision, record=record
    )


@router.get("/pdf")
def download_revision_pdf(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    declaration, revision = _find(visit, declaration_id, number)
    pdf = revision_pdf(visit.db, declaration, revision, visit.wording)
    return download(pdf, name=f"{revision.content.reference}.pdf")


@router.get("/json")
def download_revision_json(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    """The very bytes that the fingerprint was taken of."""
    declaration, revision = _find(visit, declaration_id, number)
    return download(revision.content_json.encode(), name=f"{declaration.reference(number)}.json")


@router.get("/attachments/{position:int}")
def download_filed_attachment(
    visit: DeclarationReader, declaration_id: int, number: int, position: int
) -> Response:
    name, content = read_filed_attachment(
        visit.db, visit.actor, declaration_id, number=number, position=position
    )
    return download(content, name=name, ours=False)


def _find(visit: Visit, declaration_id: int, number: int) -> tuple[Declaration, Revision]:
    declaration = get_declaration(
        visit.db, visit.actor, declaration_id, Permission.READ_DECLARATION
    )
    return declaration, get_revision(visit.db, declaration, number)
