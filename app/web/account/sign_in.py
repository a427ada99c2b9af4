"""Sign in and out."""

from fastapi import APIRouter, Response

from app.domain.messages import msg
from app.records.accounts.sign_ins import check_password, end_sign_in, start_sign_in
from app.web.access import Anyone
from app.web.cookies import SIGN_IN, clear_cookie, read_cookie, set_cookie
from app.web.forms import clean_text
from app.web.redirects import local_path

router = APIRouter()


@router.get("/")
def show_home(visit: Anyone) -> Response:
    return visit.redirect(visit.links[0].path if visit.person else visit.url("show_sign_in"))


@router.get("/login")
def show_sign_in(visit: Anyone, next: str = "") -> Response:
    return visit.page("account/sign_in.html", next=next)


@router.post("/login")
def sign_in(visit: Anyone, next: str = "") -> Response:
    with visit.attempt():
        account = check_password(
            visit.db,
            email=clean_text(str(visit.typed("email", ""))),
            password=str(visit.typed("password", "")),
        )
        response = visit.redirect(local_path(next))
        set_cookie(visit.request, response, SIGN_IN, start_sign_in(visit.db, account))
        return response
    return show_sign_in(visit, next)


@router.post("/logout")
def sign_out(visit: Anyone) -> Response:
    end_sign_in(visit.db, read_cookie(visit.request, SIGN_IN) or "")
    response = visit.redirect(visit.url("show_sign_in"), msg("You have signed out."))
    clear_cookie(visit.request, response, SIGN_IN)
    return response
