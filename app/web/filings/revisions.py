"""One revision, as it was frozen."""

from fastapi import APIRouter, Response

from app.records.accounts.policy import Permission
from app.records.declarations.lookup import get_declaration, get_revision
from app.web.access import DeclarationReader

router = APIRouter(prefix="/declarations/{declaration_id:int}/revisions")


@router.get("/{number:int}")
def show_revision(visit: DeclarationReader, declaration_id: int, number: int) -> Response:
    declaration = get_declaration(
        visit.db, visit.actor, declaration_id, Permission.READ_DECLARATION
    )
    revision = get_revision(visit.db, declaration, number)
    return visit.page("filings/revision.html", declaration=declaration, revision=revision)
