"""Sign in and out."""

from fastapi import APIRouter, Response

from app.domain.messages import msg
from app.records.accounts.accounts import any_account_exists
from app.records.accounts.provider import offers_single_sign_on
from app.records.accounts.sign_ins import check_password, end_sign_in
from app.records.accounts.throttle import Attempt
from app.web.access import Anyone
from app.web.account.admission import admit, counted, sign_in_token
from app.web.cookies import PROVIDER_TOKEN, SIGN_IN, clear_cookie, read_cookie

router = APIRouter()


@router.get("/login")
def show_sign_in(visit: Anyone, next: str = "") -> Response:
    return visit.page(
        "account/sign_in.html",
        next=next,
        is_new=not any_account_exists(visit.db),
        single_sign_on=offers_single_sign_on(visit.settings),
    )


@router.post("/login")
def sign_in(visit: Anyone, next: str = "") -> Response:
    email = visit.text("email")
    with visit.attempt(), counted(visit, Attempt.PASSWORD, email):
        account = check_password(visit.db, email=email, password=str(visit.typed("password", "")))
        return admit(visit, visit.db, account, next)
    return show_sign_in(visit, next)


@router.post("/logout")
def sign_out(visit: Anyone) -> Response:
    end_sign_in(visit.db, sign_in_token(visit))
    if read_cookie(visit.request, PROVIDER_TOKEN) and offers_single_sign_on(visit.settings):
        response = visit.go_to("end_single_sign_on")
    else:
        response = visit.go_to("show_sign_in", msg("You have signed out."))
    clear_cookie(visit.request, response, SIGN_IN)
    # Unsaved figures must not stay behind on a shared computer.
    response.headers["Clear-Site-Data"] = '"storage"'
    return response
