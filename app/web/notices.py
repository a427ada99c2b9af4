"""A person's notices, which opening the page does not mark as read, and the admin's outbox."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.mail.monitoring import count_outbox, retry_mail, unsent_mail
from app.records.mail.notices import count_unread, mark_all_read, mark_read, notices_of
from app.records.mail.pause import current_pause
from app.web.access import Manager, SignedIn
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
        return visit.go_to("show_notices")
    return show_notices(visit)


@router.post("/{notice_id:int}/open")
def open_notice(visit: SignedIn, notice_id: int) -> Response:
    return visit.redirect(mark_read(visit.db, visit.actor, notice_id).path)


@router.get("/outbox")
def show_outbox(visit: Manager, page: PageNumber = 1) -> Response:
    return visit.page(
        "notices/outbox.html",
        counts=count_outbox(visit.db, visit.actor),
        pause=current_pause(visit.db),
        page=page_of(visit.db, unsent_mail(visit.db, visit.actor), page),
    )


@router.post("/outbox/retry")
def retry_outbox(visit: Manager) -> Response:
    retry_mail(visit.db, visit.actor)
    return visit.go_to("show_outbox", msg("The mail will be tried again in a moment."))
