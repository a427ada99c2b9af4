"""The order of the filing pages."""

from app.records.declarations.drafts.draft import Draft, read_draft
from app.records.declarations.lookup import get_declaration
from app.records.policy import Permission
from app.web.visit import ElsewhereError, Visit


def find_draft(visit: Visit, declaration_id: int) -> Draft | None:
    """`None` once it is submitted."""
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return read_draft(visit.db, declaration) if declaration.state.is_editable else None


def draft_to_show(visit: Visit, declaration_id: int) -> Draft:
    """One who comes Back to a form after signing is sent to the declaration's own page."""
    if (draft := find_draft(visit, declaration_id)) is None:
        raise ElsewhereError(visit.url("show_declaration", declaration_id=declaration_id))
    return draft


def next_step(visit: Visit, draft: Draft) -> str:
    """The first page that still needs something, or else the one that signs."""
    here = {"declaration_id": draft.declaration.id}
    if not draft.parts and draft.assessment.nil_reason is None:
        return visit.url("show_new_activity", **here)
    for part in draft.parts:
        if part.assessed.errors:
            return visit.url("show_balance", **here, balance_id=part.row.id)
    return visit.url("show_reasons" if draft.assessment.unexplained else "show_answers", **here)
