"""The questions about a declaration, and for staff its internal notes."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.declarations.subjects import WHOLE_DECLARATION
from app.domain.messages import Message, msg
from app.records.review.questions import close_question, open_thread, read_discussion, reply
from app.web.access import DeclarationReader, Inspector, QueueReader
from app.web.forms import Line, Serial, Text
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/questions")


class ReplyForm(BaseModel):
    text: Text = ""


class ThreadForm(ReplyForm):
    number: Serial
    subject: Line = WHOLE_DECLARATION


@router.get("")
def show_questions(visit: DeclarationReader, declaration_id: int) -> Response:
    discussion = read_discussion(visit.db, visit.actor, declaration_id)
    return visit.page(
        "filings/questions.html", declaration=discussion.declaration, discussion=discussion
    )


@router.post("")
def ask_question(visit: Inspector, declaration_id: int) -> Response:
    return _open(visit, declaration_id, msg("Your question is sent."), internal=False)


@router.post("/notes")
def add_internal_note(visit: QueueReader, declaration_id: int) -> Response:
    return _open(visit, declaration_id, msg("Your note is saved."), internal=True)


@router.post("/{thread_id:int}")
def reply_to_thread(visit: DeclarationReader, declaration_id: int, thread_id: int) -> Response:
    with visit.attempt():
        text = visit.read(ReplyForm).text
        thread = reply(visit.db, visit.actor, declaration_id, thread_id, text=text)
        done = msg("Your note is saved.") if thread.internal else msg("Your reply is sent.")
        return visit.go_to("show_questions", done)
    return show_questions(visit, declaration_id)


@router.post("/{thread_id:int}/close")
def settle_question(visit: Inspector, declaration_id: int, thread_id: int) -> Response:
    close_question(visit.db, visit.actor, declaration_id, thread_id)
    return visit.go_to("show_questions", msg("The question is settled."))


def _open(visit: Visit, declaration_id: int, done: Message, *, internal: bool) -> Response:
    with visit.attempt():
        form = visit.read(ThreadForm)
        open_thread(visit.db, visit.actor, declaration_id, **form.model_dump(), internal=internal)
        return visit.go_to("show_questions", done)
    return show_questions(visit, declaration_id)
