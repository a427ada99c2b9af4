"""Sign in through the organisation's OpenID Connect provider."""

import base64
import hmac

from fastapi import APIRouter, Response

from app.domain.messages import msg
from app.records.accounts.provider import (
    CALLBACK_PATH,
    Handshake,
    ProviderError,
    authorization_url,
    identify,
    offers_single_sign_on,
    sign_out_url,
)
from app.records.accounts.single_sign_on import account_for_identity
from app.records.accounts.tokens import new_token
from app.records.errors import ForbiddenError, NotFoundError
from app.web.access import AnyoneUnconnected
from app.web.account.admission import admit
from app.web.cookies import PROVIDER_TOKEN, clear_cookie, read_cookie, set_cookie, signature
from app.web.navigation import local_path
from app.web.visit import Reader

router = APIRouter()
_COOKIE = "single_sign_on"
_TIME_AT_PROVIDER_S = 900
_LONGEST_PATH = 1000
# A browser drops a cookie of more than 4,096 bytes.
_LONGEST_TOKEN, _NO_TOKEN = 3800, "-"


@router.get("/login/sso")
def start_single_sign_on(visit: AnyoneUnconnected, next: str = "") -> Response:
    if not offers_single_sign_on(visit.settings):
        raise NotFoundError
    path = local_path(next).encode()
    seed = f"{new_token()}.{base64.b16encode(path if len(path) < _LONGEST_PATH else b'/').decode()}"
    response = visit.redirect(authorization_url(visit.settings, _handshake(visit, seed)))
    set_cookie(visit.request, response, _COOKIE, seed, max_age_s=_TIME_AT_PROVIDER_S)
    return response


@router.get(CALLBACK_PATH)
def finish_single_sign_on(visit: AnyoneUnconnected, state: str = "", code: str = "") -> Response:
    """The one GET that writes, in a transaction of its own once the provider has answered."""
    if not offers_single_sign_on(visit.settings):
        raise NotFoundError
    seed = read_cookie(visit.request, _COOKIE) or ""
    handshake = _handshake(visit, seed)
    if not hmac.compare_digest(state.encode(), handshake.state.encode()):
        raise ForbiddenError(
            msg("This sign-in was not started in this browser, or took too long. Start it again.")
        )
    if not code:
        raise ForbiddenError(
            msg("Your organisation did not sign you in. Try again, or use your password.")
        )
    identity = identify(visit.settings, handshake, code=code)
    next = base64.b16decode(seed.partition(".")[2]).decode()
    with visit.database.writing() as db:
        response = admit(visit, db, account_for_identity(db, identity), next)
    clear_cookie(visit.request, response, _COOKIE)
    if visit.settings.oidc_sign_out:
        fits = len(identity.id_token) <= _LONGEST_TOKEN
        set_cookie(
            visit.request, response, PROVIDER_TOKEN, identity.id_token if fits else _NO_TOKEN
        )
    return response


@router.get("/logout/sso")
def end_single_sign_on(visit: AnyoneUnconnected) -> Response:
    """A page and not a redirection: the security policy lets no form lead to another host."""
    token = read_cookie(visit.request, PROVIDER_TOKEN)
    if not (token and offers_single_sign_on(visit.settings)):
        raise NotFoundError
    try:
        hint = "" if token == _NO_TOKEN else token
        address = sign_out_url(visit.settings, id_token=hint, state=new_token())
    except ProviderError:
        address = None
    if address:
        response = visit.page("account/signing_out.html", address=address)
        response.headers["Refresh"] = f"0; url={address}"
    else:
        text = msg(
            "You have signed out. To end your organisation's sign-in too, close the browser."
        )
        response = visit.go_to("show_sign_in", text)
    clear_cookie(visit.request, response, PROVIDER_TOKEN)
    return response


def _handshake(visit: Reader, seed: str) -> Handshake:
    """Derived from the browser's cookie, so that any worker can finish what another began."""
    return Handshake(
        state=signature(visit.request, "oidc-state", seed),
        nonce=signature(visit.request, "oidc-nonce", seed),
        code_verifier=signature(visit.request, "oidc-verifier", seed),
    )
