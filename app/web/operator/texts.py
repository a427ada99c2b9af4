"""The description of the process, and the reply to the authority."""

from http import HTTPStatus

from fastapi import APIRouter, Response

from app.domain.declarations.editing import Entry, Unread
from app.domain.errors import RefusalError
from app.domain.messages import Message, Number, msg
from app.records.declarations.drafts.draft import open_draft
from app.records.declarations.drafts.narrative import PROCESS, asked_correction, save_texts
from app.records.declarations.lookup import get_declaration
from app.records.policy import Permission
from app.records.tables.declarations import Declaration
from app.web.access import Preparer
from app.web.forms import LONGEST_TEXT, clean_text
from app.web.operator.shared_form import SharedForm, after_edit, changed_meanwhile, read_edit
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}")


@router.get("/process")
def show_process(visit: Preparer, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    if not declaration.state.is_editable:
        return visit.go_to("show_declaration")
    return _page(visit, declaration, PROCESS, SharedForm(stored=declaration.texts.values))


@router.post("/process")
def save_process(visit: Preparer, declaration_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    return _save(visit, declaration, PROCESS, msg("The description of the process"))


@router.get("/reply")
def show_reply(visit: Preparer, declaration_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    if correction := asked_correction(visit.db, declaration):
        shared = SharedForm(stored=declaration.texts.values)
        return _page(visit, declaration, correction.reply_field, shared)
    return visit.go_to("show_declaration")


@router.post("/reply")
def save_reply(visit: Preparer, declaration_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    correction = asked_correction(visit.db, declaration)
    if correction is None or correction.reply_field not in visit.form:
        raise RefusalError(msg("That comment no longer waits for a reply."))
    return _save(visit, declaration, correction.reply_field, msg("The reply"))


def _save(visit: Visit, declaration: Declaration, name: str, label: Message) -> Response:
    typed = {name: _read(str(visit.form[name]), label)} if name in visit.form else {}
    edit = read_edit(visit, typed)
    conflicts = save_texts(visit.db, visit.actor, declaration, edit)
    if not visit.is_live:
        if isinstance(entry := declaration.texts.values.get(name), Unread):
            visit.errors[name] = entry.problem
        if conflicts:
            visit.errors[name] = changed_meanwhile(label)
        if not visit.errors:
            return visit.go_to("show_declaration")
        visit.status = HTTPStatus.UNPROCESSABLE_ENTITY
    shared = after_edit(declaration.texts.values, typed, edit, conflicts, lambda _: label)
    return _page(visit, declaration, name, shared)


def _read(typed: str, label: Message) -> Entry | None:
    text = clean_text(typed)
    if len(text) <= LONGEST_TEXT:
        return text or None
    problem = msg(
        "{text} is too long. Shorten it to {longest} characters, and attach the rest as a file.",
        text=label,
        longest=Number(LONGEST_TEXT, 0),
    )
    return Unread(text[: 4 * LONGEST_TEXT], problem)


def _page(visit: Visit, declaration: Declaration, name: str, shared: SharedForm) -> Response:
    return visit.page(
        "operator/text_live.html" if visit.is_live else "operator/text.html",
        declaration=declaration,
        name=name,
        shared=shared,
        correction=None if name == PROCESS else asked_correction(visit.db, declaration),
    )
