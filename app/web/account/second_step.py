"""After the password: give a code, or set up the app if the role must have one."""

from fastapi import APIRouter, Response

from app.domain.messages import msg, plural
from app.records.accounts.sign_ins import account_awaiting_code, leave_first_step, start_sign_in
from app.records.accounts.throttle import Attempt
from app.records.accounts.two_step import check_code, count_recovery_codes
from app.web.access import Anyone
from app.web.account.admission import sign_in_token, with_sign_in
from app.web.account.attempts import counted
from app.web.account.enrolment import enrol, enrolment_page, typed_code
from app.web.redirects import local_path
from app.web.visit import OpenVisit

router = APIRouter()
_FEW_RECOVERY_CODES = 2


@router.get("/login/code")
def show_second_step(visit: Anyone, next: str = "") -> Response:
    account = account_awaiting_code(visit.db, sign_in_token(visit))
    if account is None:
        return _start_again(visit, next)
    action = visit.url("take_second_step", next=next)
    if account.has_two_step:
        return visit.page("account/code.html", action=action, email=account.email)
    return enrolment_page(visit, account, action=action, forced=True)


@router.post("/login/code")
def take_second_step(visit: Anyone, next: str = "") -> Response:
    db, token = visit.db, sign_in_token(visit)
    waiting = account_awaiting_code(db, token)
    if waiting is None:
        return _start_again(visit, next)
    with visit.attempt(), counted(visit, Attempt.CODE, waiting.email):
        account = leave_first_step(db, waiting.id, token)
        if not account.has_two_step:
            return enrol(visit, account, next=local_path(next))
        check_code(db, account, typed_code(visit))
        left = count_recovery_codes(db, account.actor)
        warning = plural(
            "You have {count} recovery code left. Make new ones on your account page.",
            "You have {count} recovery codes left. Make new ones on your account page.",
            left,
        )
        response = visit.redirect(
            local_path(next), warning if left <= _FEW_RECOVERY_CODES else None
        )
        return with_sign_in(visit, response, start_sign_in(db, account))
    return show_second_step(visit, next)


def _start_again(visit: OpenVisit, next: str) -> Response:
    if visit.person:
        return visit.redirect(local_path(next))
    message = msg("The time for the second step has run out. Sign in again.")
    return visit.redirect(visit.url("show_sign_in", next=next), message)
