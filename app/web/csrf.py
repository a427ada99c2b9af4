"""Every form proves that it came from one of our pages.

The token is tied to the browser and not to the sign-in, so that a page left open still saves
after its owner has signed in again.
"""

from starlette.requests import Request

from app.records.accounts.tokens import new_token
from app.web.cookies import BROWSER, is_signed, read_cookie, signature

FIELD = "csrf_token"


class ForgedFormError(Exception):
    pass


def browser_id(request: Request) -> str:
    return read_cookie(request, BROWSER) or new_token()


def form_token(request: Request, browser: str) -> str:
    return signature(request, FIELD, browser)


def require_own_form(request: Request, token: str) -> None:
    browser = read_cookie(request, BROWSER)
    from_elsewhere = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    if from_elsewhere or not browser or not is_signed(request, FIELD, browser, token):
        raise ForgedFormError
