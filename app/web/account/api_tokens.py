"""One's own API tokens."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.accounts.api_tokens import create_token, list_tokens, revoke_token
from app.web.access import SignedIn
from app.web.forms import Line

router = APIRouter(prefix="/account/tokens")


class TokenForm(BaseModel):
    name: Line
    days: int


@router.get("")
def show_api_tokens(visit: SignedIn) -> Response:
    return visit.page("account/tokens.html", tokens=list_tokens(visit.db, visit.actor.id))


@router.post("")
def create_api_token(visit: SignedIn) -> Response:
    with visit.attempt():
        form = visit.read(TokenForm)
        token = create_token(visit.db, visit.actor, name=form.name, days=form.days)
        return visit.page("account/new_token.html", name=form.name, token=token)
    return show_api_tokens(visit)


@router.post("/{token_id:int}/revoke")
def revoke_api_token(visit: SignedIn, token_id: int) -> Response:
    revoke_token(visit.db, visit.actor, token_id)
    return visit.redirect(visit.url("show_api_tokens"), msg("The token no longer works."))
