"""A person's notices. Opening the page marks none as read."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.records.mail.inbox import count_unread, mark_all_read, mark_read, notices_of
from app.web.access import SignedIn
from app.web.forms import Serial
from app.web.paging import PageNumber, page_of

router = APIRouter(prefix="/notices")


class ReadForm(BaseModel):
    up_to_id: Serial


@router.get("")
def show_notices(visit: SignedIn, page: PageNumber = 1) -> Response:
    return visit.page(
        "notices/list.html",
        page=page_of(visit.db, notices_of(visit.actor), page),
        unread=count_unread(visit.db, visit.actor),
    )


@router.post("/read")
def mark_notices_read(visit: SignedIn) -> Response:
    with visit.attempt():
        mark_all_read(visit.db, visit.actor, up_to_id=visit.read(ReadForm).up_to_id)
        return visit.redirect(visit.url("show_notices"))
    return show_notices(visit)


@router.post("/{notice_id:int}/open")
def open_notice(visit: SignedIn, notice_id: int) -> Response:
    return visit.redirect(mark_read(visit.db, visit.actor, notice_id).path)
