"""One's own name, language, password, sign-ins and API tokens."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.accounts.api_tokens import create_token, list_tokens, revoke_token
from app.records.accounts.own_account import change_password, save_profile
from app.records.accounts.passwords import SHORTEST_PASSWORD
from app.records.accounts.sign_ins import count_sign_ins, end_sign_ins, start_sign_in
from app.records.accounts.throttle import Attempt
from app.records.tables.accounts import Account
from app.web.access import SignedIn
from app.web.account.admission import counted, sign_in_token, with_sign_in
from app.web.account.language import ChosenLanguage, remember_language
from app.web.account.password_links import new_password
from app.web.forms import Line

router = APIRouter(prefix="/account")


class ProfileForm(BaseModel):
    name: Line
    own_language: ChosenLanguage


@router.get("")
def show_own_account(visit: SignedIn) -> Response:
    return visit.page(
        "account/profile.html",
        has_password=visit.db.get_one(Account, visit.actor.id).password_hash is not None,
        elsewhere=count_sign_ins(visit.db, visit.actor) - 1,
        shortest=SHORTEST_PASSWORD,
    )


@router.post("")
def save_own_profile(visit: SignedIn) -> Response:
    with visit.attempt():
        form = visit.read(ProfileForm)
        save_profile(visit.db, visit.actor, name=form.name, language=form.own_language)
        visit.wording = replace(visit.wording, language=form.own_language)
        response = visit.go_to("show_own_account", msg("Your details are saved."))
        remember_language(visit.request, response, form.own_language)
        return response
    return show_own_account(visit)


@router.post("/password")
def change_own_password(visit: SignedIn) -> Response:
    with visit.attempt(), counted(visit, Attempt.PASSWORD, visit.actor.email):
        current = str(visit.typed("current_password", ""))
        account = change_password(visit.db, visit.actor, current=current, new=new_password(visit))
        done = msg("Your password is changed, and you are signed out everywhere else.")
        response = visit.go_to("show_own_account", done)
        return with_sign_in(visit, response, start_sign_in(visit.db, account))
    return show_own_account(visit)


@router.post("/sign-out-elsewhere")
def sign_out_elsewhere(visit: SignedIn) -> Response:
    end_sign_ins(visit.db, visit.actor.id, except_token=sign_in_token(visit))
    return visit.go_to("show_own_account", msg("You are signed out everywhere else."))


class TokenForm(BaseModel):
    name: Line
    days: int


@router.get("/tokens")
def show_api_tokens(visit: SignedIn) -> Response:
    return visit.page("account/tokens.html", tokens=list_tokens(visit.db, visit.actor.id))


@router.post("/tokens")
def create_api_token(visit: SignedIn) -> Response:
    with visit.attempt():
        form = visit.read(TokenForm)
        token = create_token(visit.db, visit.actor, name=form.name, days=form.days)
        return visit.page("account/new_token.html", name=form.name, token=token)
    return show_api_tokens(visit)


@router.post("/tokens/{token_id:int}/revoke")
def revoke_api_token(visit: SignedIn, token_id: int) -> Response:
    revoke_token(visit.db, visit.actor, token_id)
    return visit.go_to("show_api_tokens", msg("The token no longer works."))
