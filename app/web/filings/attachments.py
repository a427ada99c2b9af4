"""The files attached to a draft."""

from fastapi import APIRouter, Response

from app.domain.messages import msg
from app.records.declarations import attachments
from app.records.declarations.drafts.narrative import list_attachments
from app.records.declarations.lookup import get_declaration
from app.records.policy import Permission
from app.serving.downloads import download
from app.web.access import Preparer

router = APIRouter(prefix="/declarations/{declaration_id:int}/attachments")


@router.get("")
def show_attachments(visit: Preparer, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return visit.page(
        "filings/attachments.html",
        declaration=declaration,
        attachments=list_attachments(visit.db, declaration),
        largest_mb=attachments.LARGEST_ATTACHMENT_MB,
        most=attachments.MOST_ATTACHMENTS,
        longest_name=attachments.LONGEST_ATTACHMENT_NAME,
    )


@router.post("")
def attach_file(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        name, content = visit.upload()
        attachments.add_attachment(
            visit.db, visit.actor, declaration_id, name=name, content=content
        )
        return visit.go_to("show_attachments", msg("The file is attached to the draft."))
    return show_attachments(visit, declaration_id)


@router.get("/{attachment_id:int}")
def download_draft_attachment(visit: Preparer, declaration_id: int, attachment_id: int) -> Response:
    name, content = attachments.read_draft_attachment(
        visit.db, visit.actor, declaration_id, attachment_id
    )
    return download(content, name=name, ours=False)


@router.post("/{attachment_id:int}/remove")
def detach_file(visit: Preparer, declaration_id: int, attachment_id: int) -> Response:
    with visit.attempt():
        attachments.remove_attachment(visit.db, visit.actor, declaration_id, attachment_id)
        return visit.go_to("show_attachments", msg("The file is removed from the draft."))
    return show_attachments(visit, declaration_id)
