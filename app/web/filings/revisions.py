"""A declaration's revisions as they were frozen: their history, differences, pages and files."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.declarations.assessment import AssessedBalance
from app.exchange.copies_of_record import pdf_download, record_download
from app.records.declarations.attachments import read_filed_attachment
from app.records.declarations.comparing import compare_versions
from app.records.declarations.lookup import get_declaration, readable_revision
from app.records.declarations.revisions.standings import revision_history
from app.records.errors import NotFoundError
from app.records.policy import Permission
from app.records.publication.tracing import inventories_using
from app.records.tables.declarations import Revision
from app.records.timelines.timeline import timeline
from app.serving.downloads import download
from app.web.access import DeclarationReader
from app.web.operator.worksheet_view import shown_rows

router = APIRouter(prefix="/declarations/{declaration_id:int}")

VersionKey = Annotated[str | None, Query(max_length=20)]


@router.get("/history")
def show_history(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    return visit.page(
        "filings/history.html",
        declaration=declaration,
        history=revision_history(db, declaration),
        uses=inventories_using(db, declaration),
        happenings=timeline(db, actor, declaration.facility_id, year=declaration.year),
    )


@router.get("/compare")
def show_comparison(
    visit: DeclarationReader,
    declaration_id: int,
    before: VersionKey = None,
    after: VersionKey = None,
) -> Response:
    comparison = compare_versions(visit.db, visit.actor, declaration_id, before=before, after=after)
    return visit.page(
        "filings/compare.html", declaration=comparison.declaration, comparison=comparison
    )


@router.get("/revisions/{number:int}")
def show_revision(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    declaration, revision = readable_revision(visit.db, visit.actor, declaration_id, number)
    history = revision_history(visit.db, declaration)
    record = next(each for each in history if each.revision.number == number)
    return visit.page(
        "filings/revision.html", declaration=declaration, revision=revision, record=record
    )


@router.get("/revisions/{number:int}/pdf")
def download_revision_pdf(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    return pdf_download(visit.db, visit.actor, declaration_id, number, visit.wording)


@router.get("/revisions/{number:int}/json")
def download_revision_json(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    return record_download(visit.db, visit.actor, declaration_id, number)


@router.get("/revisions/{number:int}/attachments/{position:int}")
def download_filed_attachment(
    visit: DeclarationReader, declaration_id: int, number: int, position: int
) -> Response:
    name, content = read_filed_attachment(
        visit.db, visit.actor, declaration_id, number=number, position=position
    )
    return download(content, name=name, ours=False)


def filed_balance(revision: Revision, position: int) -> AssessedBalance:
    balances = revision.content.assessment.balances
    if position >= len(balances):
        raise NotFoundError
    return balances[position]


@router.get("/revisions/{number:int}/balances/{position:int}/worksheets")
def show_filed_worksheets(
    visit: DeclarationReader, declaration_id: int, number: int, position: int
) -> Response:
    """On one page, so that a link to any row finds it and the browser can search them all."""
    declaration, revision = readable_revision(visit.db, visit.actor, declaration_id, number)
    assessed = filed_balance(revision, position)
    worked, filled = assessed.worked, []
    for sheet in sheets().values():
        rows = enumerate(sheet.rows(assessed.worksheets or Worksheets()), 1)
        anchored = ((f"{sheet.name}-{n}", row) for n, row in rows)
        shown = shown_rows(sheet, anchored, worked, assessed.remarks)
        if shown := [each for each in shown if each.row and not sheet.is_blank(each.row)]:
            filled.append((sheet, shown))
    return visit.page(
        "operator/filed_worksheets.html",
        declaration=declaration,
        revision=revision,
        assessed=assessed,
        worked=worked,
        filled=filled,
    )
