"""Ask for a link, to register or to reset a password, and use one."""

from http import HTTPStatus

from fastapi import APIRouter, Response

from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.accounts.accounts import find_account, read_email
from app.records.accounts.invitations import ask_for_link
from app.records.accounts.links import linked_email, use_link
from app.records.accounts.passwords import SHORTEST_PASSWORD
from app.records.accounts.throttle import Attempt
from app.records.mail.outbox import sends_mail
from app.web.access import Anyone
from app.web.account.admission import admit, counted
from app.web.visit import OpenVisit

router = APIRouter()


@router.get("/forgotten-password")
def show_forgotten_password(visit: Anyone) -> Response:
    return visit.page("account/forgotten.html", sends_mail=sends_mail(visit.db))


@router.post("/forgotten-password")
def ask_for_reset(visit: Anyone) -> Response:
    return _mail_link(visit) or show_forgotten_password(visit)


@router.get("/sign-up")
def show_sign_up(visit: Anyone) -> Response:
    return visit.page("account/sign_up.html", sends_mail=sends_mail(visit.db))


@router.post("/sign-up")
def sign_up(visit: Anyone) -> Response:
    return _mail_link(visit) or show_sign_up(visit)


@router.get("/password")
def show_password_link(visit: Anyone, token: str = "") -> Response:
    email = linked_email(visit.db, token)
    account = find_account(visit.db, email) if email else None
    if email is None or (account and not account.active):
        visit.status, visit.errors = HTTPStatus.GONE, {}
        return visit.page("account/spent_link.html")
    return visit.page(
        "account/choose_password.html",
        token=token,
        email=email,
        name=account.name if account else None,
        is_reset=account is not None and account.has_joined,
        shortest=SHORTEST_PASSWORD,
    )


@router.post("/password")
def use_password_link(visit: Anyone, token: str = "") -> Response:
    with visit.attempt():
        registers = find_account(visit.db, linked_email(visit.db, token) or "") is None
        account = use_link(
            visit.db,
            token,
            password=new_password(visit),
            name=visit.text("name"),
            language=visit.typed_language,
        )
        next = visit.url("show_access_requests") if registers else ""
        return admit(visit, visit.db, account, next, msg("Your password is saved."))
    return show_password_link(visit, token)


def new_password(visit: OpenVisit) -> str:
    password = str(visit.typed("password", ""))
    if password != visit.typed("password_again", ""):
        raise InputError(
            msg("The two passwords differ. Type the same one twice."), field="password_again"
        )
    return password


def _mail_link(visit: OpenVisit) -> Response | None:
    with visit.attempt():
        email = read_email(str(visit.typed("email", "")))
        with counted(visit, Attempt.LINK, email):
            ask_for_link(visit.db, email=email, language=visit.typed_language)
        sent = msg("A mail is on its way to {email}. Open its link within an hour.", email=email)
        return visit.go_to("show_sign_in", sent)
    return None
